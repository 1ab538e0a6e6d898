import { equalBytes } from '../../../support/bytes.ts';
import { attempt, DebuggerError } from '../../../support/errors.ts';
import type { Output } from '../../../support/output.ts';
import { visible } from '../../../support/text.ts';
import { type ArrayType, integerType, type StructType } from '../../../symbols/types.ts';
import { complexParts, isAggregate, pointerTo } from '../../operators/kinds.ts';
import { printError, printMarker } from '../../print/markers.ts';
import type { PrintOptions } from '../../print/options.ts';
import type { Value } from '../../value.ts';
import { printString } from '../c/strings.ts';
import type { Language } from '../language.ts';
import { declare, ownName } from './type-printer.ts';
import { isCharacter, isText } from './types.ts';

/** Allocatable components can form a cycle; this ends the descent even with `set print max-depth unlimited`. */
const DEEPEST = 200;
const WIDE = integerType('char32_t', 4, false, 'character');

/** Prints values in Fortran's syntax. Plain numbers and addresses look as they do in C. */
export class ValuePrinter {
  constructor(
    private readonly options: PrintOptions,
    private readonly out: Output,
    private readonly c: Language,
  ) {}

  printResult(value: Value): void {
    if (value.shape.kind === 'pointer' && !this.options.format && !value.absence)
      this.out.text(`(${declare(value.type)}) `);
    this.print(value, 0);
  }

  print(value: Value, depth: number): void {
    const { options, out } = this;
    const { shape } = value;
    value.env.interrupt.poll();
    if (shape.kind === 'array' && shape.absent) return printMarker(shape.absent, out);
    if (isAggregate(shape)) return this.printAggregate(value, depth);
    if (shape.kind === 'function' && !options.format) {
      out.text(`{${declare(shape)}} `);
      return this.c.printValue(pointerTo(value, value.address ?? 0n), options, out, depth);
    }
    if (shape.kind === 'function' || value.contents.gaps)
      return this.c.printValue(value, options, out, depth);
    if (shape.kind === 'complex') return this.printComplex(value, depth);
    if (shape.kind !== 'integer' || options.format) return this.c.printValue(value, options, out, depth);
    if (shape.meaning === 'boolean')
      return out.field('value', value.toInteger() === 0n ? '.FALSE.' : '.TRUE.');
    const number = isCharacter(shape) ? value : value.retyped({ ...shape, meaning: 'number' });
    this.c.printValue(number, options, out, depth);
  }

  private printAggregate(value: Value, depth: number): void {
    const { options, out } = this;
    const { shape } = value;
    if (options.summary) return out.text('...');
    if (value.size > 0 && value.absence) return printMarker(value.absence, out);
    if (shape.kind === 'array' && isText(shape) && (!options.format || options.format === 's'))
      return this.printText(value, shape);
    if (depth >= Math.min(options.maxDepth, DEEPEST)) return out.text('(...)');
    if (shape.kind === 'array') this.printDimension(value, shape, depth, { left: options.elements });
    else if (shape.kind === 'struct') this.printDerived(value, shape, depth);
  }

  private printText({ bytes, env }: Value, { element }: ArrayType): void {
    const wide = element.size === WIDE.size;
    printString(wide ? WIDE : element, bytes, false, env, this.options, this.out, {
      quote: "'",
      prefix: wide ? '4_' : '',
    });
  }

  private printComplex(value: Value, depth: number): void {
    complexParts(value).forEach((part, index) => {
      this.out.text(index === 0 ? '(' : ',');
      this.print(part, depth);
    });
    this.out.text(')');
  }

  /** `budget` counts the elements that may still be shown, over all dimensions. */
  private printDimension(array: Value, shape: ArrayType, depth: number, budget: { left: number }): void {
    const { options, out } = this;
    const { element, count = 0, lowerBound } = shape;
    const inner = array.env.space.resolve(element);
    const rows = inner.kind === 'array' && !isText(inner) ? inner : undefined;
    const at = (index: number): Value => array.part(element, index * inner.size);
    out.text('(');
    for (let index = 0; index < count; index++) {
      if (index > 0) out.text(rows ? ' ' : ', ');
      if (budget.left <= 0) return out.text('...)');
      if (options.arrayIndexes) out.text(`(${index + lowerBound}) = `);
      const before = budget.left;
      if (rows) this.printDimension(at(index), rows, depth, budget);
      else this.guarded(() => this.print(at(index), depth + 1));
      if (!rows) budget.left--;
      const cost = before === Infinity ? 0 : before - budget.left;
      const longest = Math.min(count - index, cost > 0 ? Math.floor(before / cost) : Infinity);
      const run = options.repeats === Infinity ? 1 : runLength(at, index, longest);
      if (run <= options.repeats) continue;
      out.text(rows ? ' ' : ', ');
      printMarker(`repeats ${run} times`, out);
      index += run - 1;
      budget.left -= cost * (run - 1);
    }
    out.text(')');
  }

  private printDerived(value: Value, { members }: StructType, depth: number): void {
    const { out } = this;
    out.text('( ');
    members.forEach((member, index) => {
      if (index > 0) out.text(', ');
      out.field('name', member.name ? visible(member.name) : ownName(member.type.name ?? ''), 'variable');
      out.text(' = ');
      this.guarded(() => this.print(value.member(member), depth + 1));
    });
    out.text(' )');
  }

  private guarded(print: () => void): void {
    const fault = attempt(print);
    if (fault instanceof DebuggerError) printError(fault, this.out);
  }
}

function runLength(at: (index: number) => Value, start: number, longest: number): number {
  const first = at(start).contents;
  let run = 1;
  for (; run < longest && !first.gaps; run++) {
    const { bytes, gaps } = at(start + run).contents;
    if (gaps || !equalBytes(bytes, first.bytes)) break;
  }
  return run;
}
