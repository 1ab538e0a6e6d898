import { Cursor } from '../../../support/cursor.ts';
import { cached } from '../../../support/lazy.ts';
import type { AddressRange } from '../../model.ts';
import { takeUnit } from '../forms.ts';
import { EH_PE, readEncodedNumber, readPointer } from './pointers.ts';

/** A common information entry (CIE): what the frames of many functions share. */
export interface CommonEntry {
  readonly codeAlignment: bigint;
  readonly dataAlignment: bigint;
  readonly returnAddressRegister: number;
  readonly addressSize: number;
  readonly pointerEncoding: number;
  readonly hasAugmentationData: boolean;
  readonly isSignalFrame: boolean;
  instructions(): Cursor;
  /** Reads a code address as this entry's functions store them. */
  readAddress(cursor: Cursor): bigint;
}

/** A frame description entry (FDE): the rules for one stretch of code, at its link-time address. */
export interface FrameEntry extends AddressRange {
  readonly common: CommonEntry;
  instructions(): Cursor;
}

function rest({ data, order, name, offset, end }: Cursor): () => Cursor {
  return () => new Cursor(data, order, name, offset, end);
}

/** Of the letters after "z", finds the data for "R". */
function readPointerEncoding(data: Cursor, letters: string, addressSize: number): number {
  for (const letter of letters) {
    if (letter === 'R') return data.u8();
    if (letter === 'L') data.u8();
    else if (letter === 'P') readEncodedNumber(data, data.u8(), addressSize);
  }
  return EH_PE.absptr;
}

/** Reads the entries of .eh_frame or .debug_frame, which differ in how an FDE names its CIE. */
export class EntryReader {
  private readonly commons = new Map<number, CommonEntry>();

  constructor(
    private readonly section: Cursor,
    private readonly address: bigint,
    private readonly addressSize: number,
  ) {}

  /** The FDE at `offset`, if that is what stands there, and where the next entry starts. */
  read(offset: number): { entry?: FrameEntry; next: number } {
    const { body, offsetSize } = takeUnit(this.section.seek(offset));
    const next = body.end;
    if (body.atEnd) return { next };
    const idOffset = body.offset;
    const id = body.bigSigned(offsetSize);
    const relative = this.section.name === '.eh_frame';
    if (id === (relative ? 0n : -1n)) return { next };
    const commonOffset = relative ? idOffset - Number(id) : Number(id);
    const common = cached(this.commons, commonOffset, () => this.readCommon(commonOffset));
    const start = common.readAddress(body);
    const end = start + readEncodedNumber(body, common.pointerEncoding, common.addressSize);
    if (common.hasAugmentationData) body.skip(body.uleb());
    return { entry: { start, end, common, instructions: rest(body) }, next };
  }

  private readCommon(offset: number): CommonEntry {
    const { body, offsetSize } = takeUnit(this.section.seek(offset));
    body.skip(offsetSize);
    const version = body.u8();
    const augmentation = body.string();
    const hasAugmentationData = augmentation.startsWith('z');
    if (![1, 3, 4].includes(version) || !(hasAugmentationData || /^S?$/.test(augmentation)))
      throw body.error('unsupported kind of call-frame information', offset);
    const addressSize = version === 4 ? body.bytes(2)[0] : this.addressSize;
    const codeAlignment = body.bigUleb();
    const dataAlignment = body.bigSleb();
    const returnAddressRegister = version === 1 ? body.u8() : body.uleb();
    const pointerEncoding = hasAugmentationData
      ? readPointerEncoding(body.take(body.uleb()), augmentation, addressSize)
      : EH_PE.absptr;
    return {
      codeAlignment,
      dataAlignment,
      returnAddressRegister,
      addressSize,
      pointerEncoding,
      hasAugmentationData,
      isSignalFrame: augmentation.includes('S'),
      instructions: rest(body),
      readAddress: (cursor) => readPointer(cursor, pointerEncoding, addressSize, this.address),
    };
  }
}
