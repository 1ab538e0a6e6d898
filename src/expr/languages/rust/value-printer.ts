import { hex } from '../../../support/bytes.ts';
import { attempt, DebuggerError } from '../../../support/errors.ts';
import { visible } from '../../../support/text.ts';
import { type ArrayType, arrayOf, type StructType } from '../../../symbols/types.ts';
import { pointee } from '../../operators/kinds.ts';
import { printError } from '../../print/markers.ts';
import { field } from '../../printers/layout.ts';
import { isSlice } from '../../printers/rust.ts';
import { MAX_VALUE_SIZE } from '../../settings.ts';
import type { Value } from '../../value.ts';
import { readText } from '../c/containers.ts';
import { printString } from '../c/strings.ts';
import { ValuePrinter } from '../c/value-printer.ts';
import { typeName } from './type-printer.ts';
import { activeVariant, hasNumberedFields, isTuple, STR, TEXT_BYTE, U8, UNIT } from './types.ts';

const ESCAPES: Readonly<Record<number, string | undefined>> = {
  0: '0',
  9: 't',
  10: 'n',
  13: 'r',
  39: "'",
  92: '\\',
};

export function quoteCharacter(value: Value): string {
  const code = Number(BigInt.asUintN(value.size * 8, value.toInteger()));
  const digits = (count: number): string => code.toString(16).padStart(count, '0');
  if (ESCAPES[code]) return `'\\${ESCAPES[code]}'`;
  if (code >= 32 && code < 127) return `'${String.fromCharCode(code)}'`;
  return code <= 255 ? `'\\x${digits(2)}'` : `'\\u{${digits(6)}}'`;
}

export const DIGIT_SEPARATOR = '_';

/** Prints values in Rust's syntax. */
export class RustValuePrinter extends ValuePrinter {
  protected override readonly digitSeparator = DIGIT_SEPARATOR;
  protected override readonly arrayBrackets = '[]';

  override printResult(value: Value): void {
    if (value.shape.kind === 'pointer' && !this.format && !value.absence)
      this.out.text(`(${this.typeName(value)}) `);
    this.print(value, 0);
  }

  override print(value: Value, depth: number): void {
    const { shape } = value;
    if (shape.kind === 'void' || shape.name === UNIT.name) return this.out.text(UNIT.name);
    if (shape.kind !== 'array' || shape.element !== TEXT_BYTE) return super.print(value, depth);
    this.printBytes(shape.name === STR ? '' : 'b', value);
  }

  protected override typeName({ type, env }: Value): string {
    return typeName(type, env);
  }

  /** A slice is part of the language, so it reads the same with the printers off. */
  protected override printContainer(value: Value, depth: number): boolean {
    if (!isSlice(value.shape) || value.contents.gaps) return super.printContainer(value, depth);
    const fault = attempt(() => this.printSlice(value, depth));
    if (fault instanceof DebuggerError) printError(fault, this.out);
    return true;
  }

  protected override printScalar(value: Value, depth: number): void {
    const { shape } = value;
    if (shape.kind === 'integer' && shape.meaning === 'character' && !this.format)
      return this.out.field('value', `${value.toInteger()} ${quoteCharacter(value)}`);
    const target = shape.kind === 'pointer' && !this.format ? shape.target : undefined;
    if (target?.kind !== 'array' || target.element.name !== U8.name || value.toInteger() === 0n)
      return super.printScalar(value, depth);
    if (this.options.address) this.out.field('addr', `${hex(value.toInteger())} `);
    const fault = attempt(() => this.printBytes('b', pointee(value)));
    if (fault instanceof DebuggerError) printError(fault, this.out);
  }

  protected override printArray(value: Value, shape: ArrayType, depth: number): void {
    if (shape.size > 0) return super.printArray(value, shape, depth);
    const element = shape.count ? `${typeName(shape.element, value.env)}; ${shape.count}` : '';
    this.out.text(`[${element}]`);
  }

  protected override isText(): boolean {
    return false;
  }

  protected override printStruct(value: Value, shape: StructType, depth: number): void {
    const variant = attempt(() => activeVariant(value));
    if (variant instanceof DebuggerError) return printError(variant, this.out);
    if (variant?.shape.kind === 'struct') return this.printFields(variant, variant.shape, '', depth, false);
    this.printFields(value, shape, isTuple(shape) ? undefined : ' ', depth, this.options.pretty);
  }

  /** `gap` stands between the type's name and its fields; without one the name is left out. */
  private printFields(
    value: Value,
    shape: StructType,
    gap: string | undefined,
    depth: number,
    ownLines: boolean,
  ): void {
    const { out } = this;
    if (gap !== undefined) out.text(visible(shape.name ?? ''));
    if (shape.members.length === 0) return;
    const isNumbered = hasNumberedFields(shape);
    out.text(`${gap ?? ''}${isNumbered ? '(' : '{'}`);
    shape.members.forEach((member, index) => {
      this.separate(index === 0, ownLines, depth);
      if (!isNumbered) {
        out.field('name', visible(member.name ?? ''), 'variable');
        out.text(': ');
      }
      const fault = attempt(() => this.print(value.member(member), depth + 1));
      if (fault instanceof DebuggerError) printError(fault, out);
    });
    out.text(`${ownLines ? `\n${'  '.repeat(depth)}` : ''}${isNumbered ? ')' : '}'}`);
  }

  private printBytes(prefix: string, { bytes, env }: Value): void {
    this.out.text(prefix);
    printString(TEXT_BYTE, bytes, false, env, this.options, this.out);
  }

  private printSlice(value: Value, depth: number): void {
    const { options, out } = this;
    const { env } = value;
    const text = env.printers.layoutOf(value)?.text;
    if (text) {
      const bytes = readText(text, env, options.elements);
      return printString(text.element, bytes, text.length > options.elements, env, options, out);
    }
    if (options.summary) return out.text('...');
    const first = pointee(field(value, 'data_ptr'));
    const length = Number(field(value, 'length').toInteger());
    out.text(`${this.typeName(value)} `);
    if (length * first.size <= env.settings.get(MAX_VALUE_SIZE))
      return this.print(first.retyped(arrayOf(first.type, length)), depth);
    // Too long to read whole: its beginning is read an element at a time.
    const shown = Math.min(length, options.elements);
    out.text('[');
    for (let index = 0; index < shown; index++) {
      this.separate(index === 0, false, depth);
      this.print(first.part(first.type, index * first.size), depth + 1);
    }
    out.text(shown < length ? '...]' : ']');
  }
}
