import { attempt, DebuggerError } from '../../../support/errors.ts';
import type { Output } from '../../../support/output.ts';
import { visible } from '../../../support/text.ts';
import type { ArrayType, StructType, Type } from '../../../symbols/types.ts';
import { printAddress } from '../../print/address.ts';
import { printError } from '../../print/markers.ts';
import type { PrintOptions } from '../../print/options.ts';
import { Value } from '../../value.ts';
import { printString } from '../c/strings.ts';
import type { Language } from '../language.ts';
import { memberTypeOf, runsOf } from './sets.ts';
import { CHAR, declare, isCharacter, opened } from './types.ts';

/** A damaged type can contain itself; this ends the descent even with `set print max-depth unlimited`. */
const DEEPEST = 200;

/** The type with gm2's characters marked as such, so that C's printer shows them as text. */
function withCharacters(type: Type): Type {
  if (type.kind === 'array') return { ...type, element: withCharacters(type.element) };
  return isCharacter(type) && type.size === CHAR.size ? CHAR : type;
}

/** Prints values in Modula-2's syntax, which for numbers and the braces around aggregates is C's. */
export class ValuePrinter {
  constructor(
    private readonly options: PrintOptions,
    private readonly out: Output,
    private readonly c: Language,
  ) {}

  printResult(value: Value): void {
    const { shape } = value;
    if (shape.kind === 'pointer' && !this.options.format && !isCharacter(shape.target))
      this.out.text(`(${declare(value.type)}) `);
    this.print(value, 0);
  }

  print(declared: Value, depth: number): void {
    const { options, out } = this;
    const value = options.summary ? declared : opened(declared);
    const { shape, env } = value;
    const member = memberTypeOf(shape);
    const isPlain = !options.format && !options.summary;
    if (shape.kind === 'function' && isPlain) {
      out.text(`{${declare(shape)}} `);
      printAddress(env, value.address ?? 0n, out);
    } else if (member && !options.format) this.printSet(value, member);
    else if (shape.kind === 'struct' && isPlain && shape.members.length > 0 && !value.absence)
      this.printRecord(value, shape, depth);
    else if (
      shape.kind === 'array' &&
      isPlain &&
      isCharacter(shape.element) &&
      shape.count &&
      !value.contents.gaps
    )
      this.printText(value, shape);
    else if (
      shape.kind === 'integer' &&
      shape.meaning === 'boolean' &&
      !options.format &&
      !value.contents.gaps
    )
      out.field('value', value.toInteger() === 0n ? 'FALSE' : 'TRUE');
    else this.c.printValue(value.retyped(withCharacters(value.type)), options, out, depth);
  }

  private printText({ bytes, env }: Value, { element }: ArrayType): void {
    const end = this.options.nullStop ? bytes.indexOf(0) : -1;
    printString(
      withCharacters(element),
      end < 0 ? bytes : bytes.subarray(0, end),
      false,
      env,
      this.options,
      this.out,
    );
  }

  private printRecord(value: Value, { members }: StructType, depth: number): void {
    const { options, out } = this;
    if (depth >= Math.min(options.maxDepth, DEEPEST)) return out.text('{...}');
    const indent = (level: number): string => (options.pretty ? `\n${'  '.repeat(level)}` : '');
    members.forEach((member, index) => {
      out.text(`${index === 0 ? '{' : options.pretty ? ',' : ', '}${indent(depth + 1)}`);
      if (member.name) out.field('name', visible(member.name), 'variable');
      if (member.name) out.text(' = ');
      const fault = attempt(() => this.print(value.member(member), depth + 1));
      if (fault instanceof DebuggerError) printError(fault, out);
    });
    out.text(`${indent(depth)}}`);
  }

  private printSet(set: Value, type: Type): void {
    const { out } = this;
    const show = (number: number, lead: string): void => {
      const member = Value.ofInteger(set.env, withCharacters(type), BigInt(number));
      out.text(lead);
      if (isCharacter(type)) out.text(this.c.quoteCharacter(member));
      else this.print(member, 0);
    };
    out.text('{');
    runsOf(set).forEach(([first, last], index) => {
      show(first, index > 0 ? ', ' : '');
      if (last > first) show(last, last === first + 1 ? ', ' : '..');
    });
    out.text('}');
  }
}
