import { DebuggerError, MemoryError } from '../../support/errors.ts';
import { booleanSetting, type Setting, type Settings } from '../../support/settings.ts';
import { inRange } from '../../symbols/code.ts';
import type { AddressRange } from '../../symbols/model.ts';
import type { MappedMemory } from '../../target/remote/memory-map.ts';

const INACCESSIBLE_BY_DEFAULT = booleanSetting(
  'mem inaccessible-by-default',
  true,
  'Whether memory outside all regions is off limits, once there is a region.',
  (_text, value) => `Unknown memory addresses will be treated as ${value ? 'inaccessible' : 'RAM'}.`,
);

export const MAY_WRITE_MEMORY = booleanSetting(
  'may-write-memory',
  true,
  "Whether assignments and calls may change the program's memory.",
  'Permission to write into target memory is %s.',
);

export const MAY_WRITE_REGISTERS = booleanSetting(
  'may-write-registers',
  true,
  "Whether assignments, calls and jumps may change the program's registers.",
  'Permission to write into registers is %s.',
);

export const ACCESS_SETTINGS: readonly Setting[] = [
  INACCESSIBLE_BY_DEFAULT,
  MAY_WRITE_MEMORY,
  MAY_WRITE_REGISTERS,
];

/** Where a region with no upper bound ends. */
export const END_OF_MEMORY = 1n << 64n;

export interface RegionAttributes {
  readonly access: 'rw' | 'ro' | 'wo';
  /** The size in bytes of each access, for a device that cares. */
  readonly width?: number;
  readonly cache: boolean;
  /** For flash, which only `load` can write: the size of what is erased at once. */
  readonly blockSize?: bigint;
}

export interface Region extends AddressRange, RegionAttributes {
  readonly number: number;
  enabled: boolean;
}

/** One transfer to or from the target. */
export interface Access {
  readonly address: bigint;
  readonly length: number;
  readonly cache: boolean;
}

/** What the user has said about how parts of memory may be touched. */
export class MemoryRegions {
  /** In address order. */
  list: readonly Region[] = [];
  userDefined = false;
  private lastNumber = 0;
  private mapped: readonly Region[] = [];

  constructor(private readonly settings: Settings) {}

  add({ start, end }: AddressRange, attributes: RegionAttributes): void {
    const width = BigInt(attributes.width ?? 1);
    if (start % width || end % width) throw new DebuggerError(`region bounds not ${width * 8n} bit aligned`);
    if (start >= end) throw new DebuggerError('invalid memory region: low >= high');
    if (this.list.some((other) => start < other.end && other.start < end))
      throw new DebuggerError('overlapping memory region');
    const region = { ...attributes, start, end, number: ++this.lastNumber, enabled: true };
    this.list = [...this.list, region].sort((left, right) => (left.start < right.start ? -1 : 1));
    this.userDefined = true;
  }

  delete(regions: readonly Region[]): void {
    this.list = this.list.filter((region) => !regions.includes(region));
  }

  reset(): void {
    this.list = this.mapped;
    this.userDefined = false;
  }

  /** Takes the target's own map, which holds unless the user has made one. */
  useMap(map: readonly MappedMemory[]): void {
    this.mapped = map.map(({ start, end, type, blockSize }, number) => {
      return {
        start,
        end,
        blockSize,
        number,
        enabled: true,
        access: type === 'ram' ? 'rw' : 'ro',
        cache: false,
      };
    });
    if (!this.userDefined) this.reset();
  }

  /** Reads as far as the regions, and the memory itself, allow. */
  read(address: bigint, length: number, fetch: (access: Access) => Uint8Array): Uint8Array {
    const parts: Uint8Array[] = [];
    for (const access of this.accesses(address, length, 'wo')) {
      const part = fetch(access);
      parts.push(part);
      if (part.length < access.length) break;
    }
    return Buffer.concat(parts);
  }

  /** Writes nothing unless all of it is allowed. */
  write(address: bigint, bytes: Uint8Array, store: (address: bigint, bytes: Uint8Array) => void): void {
    const accesses = [...this.accesses(address, bytes.length, 'ro')];
    const allowed = accesses.reduce((sum, { length }) => sum + length, 0);
    if (this.list.some((region) => region.blockSize && inRange(region, address)))
      throw new DebuggerError('Writing to flash memory forbidden in this context');
    if (allowed < bytes.length) throw new MemoryError(address + BigInt(allowed));
    for (const access of accesses) {
      const offset = Number(access.address - address);
      store(access.address, bytes.subarray(offset, offset + access.length));
    }
  }

  /** The transfers that cover a range, up to the first byte that is forbidden. */
  private *accesses(start: bigint, length: number, forbidden: Region['access']): Generator<Access> {
    const enabled = this.list.filter((region) => region.enabled);
    const end = start + BigInt(length);
    for (let address = start; address < end;) {
      const region = enabled.find((each) => inRange(each, address));
      if (
        region
          ? region.access === forbidden
          : this.list.length > 0 && this.settings.get(INACCESSIBLE_BY_DEFAULT)
      )
        return;
      const width = BigInt(region?.width ?? 0);
      const boundary = width
        ? address - (address % width) + width
        : (region?.end ?? enabled.find((each) => each.start > address)?.start ?? end);
      const next = boundary < end ? boundary : end;
      yield {
        address,
        length: Number(next - address),
        cache: !region || region.cache || this.mapped.includes(region),
      };
      address = next;
    }
  }
}
