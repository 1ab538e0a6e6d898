import type { Cursor } from '../../../support/cursor.ts';
import { AT, FORM } from '../constants.ts';
import { skipForm, type Encoding } from '../forms.ts';
import type { DwarfSections } from '../sections.ts';
import type { DwarfUnit } from '../unit.ts';

export type Directive =
  | { readonly kind: 'define' | 'undefine'; readonly line: number; readonly text: string }
  | { readonly kind: 'enter'; readonly line: number; readonly file: number }
  | { readonly kind: 'leave' };

/** DW_MACRO_*. The first four are also those of .debug_macinfo. */
const MACRO = {
  define: 0x01,
  undef: 0x02,
  start_file: 0x03,
  end_file: 0x04,
  define_strp: 0x05,
  undef_strp: 0x06,
  import: 0x07,
  define_sup: 0x08,
  undef_sup: 0x09,
  import_sup: 0x0a,
  define_strx: 0x0b,
  undef_strx: 0x0c,
} as const;
const MACINFO_VENDOR_EXT = 0xff;
const FLAG = { wideOffsets: 1, lineOffset: 2, operandTable: 4 } as const;

const TEXT_OPCODES = new Map<number, readonly ['define' | 'undefine', number]>([
  [MACRO.define, ['define', FORM.string]],
  [MACRO.undef, ['undefine', FORM.string]],
  [MACRO.define_strp, ['define', FORM.strp]],
  [MACRO.undef_strp, ['undefine', FORM.strp]],
  [MACRO.define_sup, ['define', FORM.strp_sup]],
  [MACRO.undef_sup, ['undefine', FORM.strp_sup]],
  [MACRO.define_strx, ['define', FORM.strx]],
  [MACRO.undef_strx, ['undefine', FORM.strx]],
]);

/** Imports can multiply, so a damaged file could otherwise go on for ever. */
const MOST_DIRECTIVES = 5_000_000;
const DEEPEST_IMPORT = 200;

interface Header {
  readonly encoding: Encoding;
  /** The forms of the operands of the opcodes that are only skipped. */
  readonly operands: ReadonlyMap<number, Iterable<number>>;
}

function readHeader(cursor: Cursor, { addressSize }: Encoding): Header {
  const version = cursor.u16();
  if (version !== 4 && version !== 5) throw cursor.error(`macro table of unknown version ${version}`);
  const flags = cursor.u8();
  const offsetSize = flags & FLAG.wideOffsets ? 8 : 4;
  if (flags & FLAG.lineOffset) cursor.skip(offsetSize);
  const operands = new Map<number, Iterable<number>>();
  for (let count = flags & FLAG.operandTable ? cursor.u8() : 0; count > 0; count--)
    operands.set(cursor.u8(), cursor.bytes(cursor.uleb()));
  return { encoding: { version, addressSize, offsetSize }, operands };
}

class DirectiveReader {
  readonly directives: Directive[] = [];
  private readonly importing: { offset: number; sections: DwarfSections }[] = [];
  private count = 0;

  constructor(private readonly unit: DwarfUnit) {}

  readMacinfo(offset: number): void {
    const { encoding, sections } = this.unit;
    const operands = new Map([[MACINFO_VENDOR_EXT, [FORM.udata, FORM.string]]]);
    this.readList(sections.cursor('.debug_macinfo').seek(offset), { encoding, operands }, sections);
  }

  readTable(offset: number, sections = this.unit.sections): void {
    const { importing, unit } = this;
    const cursor = sections.cursor('.debug_macro').seek(offset);
    if (importing.some((each) => each.offset === offset && each.sections === sections))
      return unit.info.quibble('a macro table imports itself');
    if (importing.push({ offset, sections }) > DEEPEST_IMPORT)
      throw cursor.error('macro tables nested too deeply');
    unit.info.interrupt.poll();
    this.readList(cursor, readHeader(cursor, unit.encoding), sections);
    importing.pop();
  }

  private readList(cursor: Cursor, header: Header, sections: DwarfSections): void {
    for (let opcode = cursor.u8(); opcode !== 0; opcode = cursor.u8()) {
      if (++this.count > MOST_DIRECTIVES) throw cursor.error('too many macros');
      this.readEntry(cursor, opcode, header, sections);
    }
  }

  private readEntry(
    cursor: Cursor,
    opcode: number,
    { encoding, operands }: Header,
    sections: DwarfSections,
  ): void {
    const { directives } = this;
    const textual = TEXT_OPCODES.get(opcode);
    if (textual) {
      const line = cursor.uleb();
      // In a table that dwz moved, a plain offset is one into that file's own strings.
      const form = textual[1] === FORM.strp && sections !== this.unit.sections ? FORM.strp_sup : textual[1];
      const text = this.unit.findString(cursor, form, encoding)?.string() ?? '';
      directives.push({ kind: textual[0], line, text });
    } else if (opcode === MACRO.start_file) {
      directives.push({ kind: 'enter', line: cursor.uleb(), file: cursor.uleb() });
    } else if (opcode === MACRO.end_file) {
      directives.push({ kind: 'leave' });
    } else if (opcode === MACRO.import) {
      this.readTable(cursor.unsigned(encoding.offsetSize), sections);
    } else if (opcode === MACRO.import_sup) {
      const [offset, supplement] = [cursor.unsigned(encoding.offsetSize), this.unit.info.supplement()];
      if (supplement) this.readTable(offset, supplement.sections);
    } else {
      const forms = operands.get(opcode);
      if (!forms) throw cursor.error(`unknown macro opcode ${opcode}`);
      for (const form of forms) skipForm(cursor, form, encoding);
    }
  }
}

/** What the preprocessor did in a unit, in order, with imports spelled out. Undefined without -g3. */
export function readDirectives(unit: DwarfUnit): readonly Directive[] | undefined {
  const { root } = unit;
  const table = (root.own(AT.macros) ?? root.own(AT.GNU_macros))?.number();
  const macinfo = root.own(AT.macro_info)?.number();
  const reader = new DirectiveReader(unit);
  if (table !== undefined) reader.readTable(table);
  else if (macinfo !== undefined) reader.readMacinfo(macinfo);
  else return undefined;
  return reader.directives;
}
