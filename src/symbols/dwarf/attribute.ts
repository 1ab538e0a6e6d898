import type { Cursor } from '../../support/cursor.ts';
import { FORM } from './constants.ts';
import type { Die } from './die.ts';
import { formSize, isConstant, isIndexedAddress, readBlockLength, readRaw } from './forms.ts';
import type { DwarfUnit } from './unit.ts';

/** One attribute of an entry. A reader that does not suit its form gives undefined. */
export class Attribute {
  constructor(
    readonly unit: DwarfUnit,
    readonly form: number,
    private readonly offset: number,
    private readonly implicit?: bigint,
  ) {}

  private get cursor(): Cursor {
    return this.unit.cursor.seek(this.offset);
  }

  /** A small constant, an offset or an index. Any other form is a FormatError. */
  number(): number {
    return this.implicit === undefined
      ? readRaw(this.cursor, this.form, this.unit.encoding)
      : Number(this.implicit);
  }

  flag(): boolean {
    return this.form === FORM.flag_present || this.number() !== 0;
  }

  /** Fixed-size forms carry no sign, and are read as unsigned. */
  constant(): bigint | undefined {
    const { form } = this;
    if (!isConstant(form) && form !== FORM.data16) return undefined;
    if (form === FORM.implicit_const) return this.implicit;
    if (form === FORM.sdata) return this.cursor.bigSleb();
    if (form === FORM.udata) return this.cursor.bigUleb();
    return this.cursor.bigUnsigned(formSize(form, this.unit.encoding));
  }

  address(): bigint | undefined {
    if (this.form === FORM.addr) return this.cursor.bigUnsigned(this.unit.encoding.addressSize);
    return isIndexedAddress(this.form) ? this.unit.indexedAddress(this.number()) : undefined;
  }

  block(): Uint8Array | undefined {
    const { cursor } = this;
    const length = readBlockLength(cursor, this.form);
    return length === undefined ? undefined : cursor.bytes(length);
  }

  string(): string | undefined {
    return this.unit.findString(this.cursor, this.form)?.string();
  }

  stringBytes(): Uint8Array | undefined {
    return this.unit.findString(this.cursor, this.form)?.stringBytes();
  }

  /** The key of the entry referred to. */
  referenceKey(): number | undefined {
    const key = this.unit.readReference(this.cursor, this.form);
    return key < 0 ? undefined : key;
  }

  reference(): Die | undefined {
    const { unit, form } = this;
    const key = this.referenceKey();
    if (key === undefined) return undefined;
    return form >= FORM.ref1 && form <= FORM.ref_udata ? unit.dieAt(key - unit.base) : unit.info.dieAt(key);
  }
}
