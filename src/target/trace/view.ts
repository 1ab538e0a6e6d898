import { DebuggerError } from '../../support/errors.ts';
import type { MappedSection } from '../executable.ts';
import type { PartialMemory } from '../memory.ts';
import type { RegisterLayout } from '../protocol/description.ts';
import { NAMELESS_PROCESS, type Process, type Target, type ThreadId, type ThreadListing } from '../target.ts';
import type { TraceFrame } from './frames.ts';

function refuseChange(): never {
  throw new DebuggerError('Cannot change the program while looking at a trace frame.');
}

/** The program as a trace frame has it. It stands over a live process, or in place of one that has gone. */
export class TraceView implements Target, Process {
  readonly kind = 'tfile';
  readonly process = this;
  readonly pid = NAMELESS_PROCESS;
  readonly attached = false;
  readonly registerNames: ReadonlySet<string>;
  readonly writeMemory = refuseChange;
  readonly writeRegister = refuseChange;
  readonly writeSignalInfo = refuseChange;
  readonly auxiliaryVector = (): undefined => undefined;
  readonly executablePath = (): undefined => undefined;
  readonly readSignalInfo = (): undefined => undefined;

  /** `implied` has the registers that are known though none was collected. */
  constructor(
    readonly frame: TraceFrame,
    private readonly layout: RegisterLayout,
    private readonly implied: ReadonlyMap<string, Uint8Array>,
    private readonly programFiles: Target & { sections(): readonly MappedSection[] },
  ) {
    this.registerNames = new Set(layout.keys());
  }

  threads(): ThreadListing[] {
    return [{ id: { pid: this.pid, tid: this.pid } }];
  }

  readRegister(_thread: ThreadId | undefined, name: string): Uint8Array | undefined {
    const { registers } = this.frame;
    const place = this.layout.get(name);
    if (!registers || !place || place.offset + place.size > registers.length) return this.implied.get(name);
    return registers.subarray(place.offset, place.offset + place.size);
  }

  /** What cannot have changed comes from the program's files. */
  readPartial(address: bigint, length: number): PartialMemory {
    const [bytes, known] = [new Uint8Array(length), new Uint8Array(length)];
    const put = (start: bigint, size: bigint, read: (skip: bigint, count: number) => Uint8Array): void => {
      const from = start > address ? start : address;
      const count = Math.min(Number(start + size - from), length - Number(from - address));
      if (count <= 0) return;
      const part = read(from - start, count);
      bytes.set(part, Number(from - address));
      known.fill(1, Number(from - address), Number(from - address) + part.length);
    };
    for (const { start, end, section } of this.programFiles.sections())
      if (!section.writable)
        put(start, end - start, (skip, count) => this.programFiles.readMemory(start + skip, count));
    for (const block of this.frame.memory)
      put(block.start, BigInt(block.bytes.length), (skip, count) =>
        block.bytes.subarray(Number(skip), Number(skip) + count),
      );
    const missing: [number, number][] = [];
    for (let start = known.indexOf(0), end; start >= 0; start = known.indexOf(0, end)) {
      end = known.indexOf(1, start);
      missing.push([start, (end = end < 0 ? length : end)]);
    }
    return { bytes, missing };
  }

  readMemory(address: bigint, length: number): Uint8Array {
    const { bytes, missing } = this.readPartial(address, length);
    return bytes.subarray(0, missing.at(0)?.[0]);
  }
}
