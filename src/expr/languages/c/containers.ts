import { attempt, DebuggerError, MemoryError } from '../../../support/errors.ts';
import type { Output } from '../../../support/output.ts';
import { visible } from '../../../support/text.ts';
import { printError, printMarker } from '../../print/markers.ts';
import type { PrintOptions } from '../../print/options.ts';
import type { Child, Printer, Text } from '../../printers/printer.ts';
import type { Environment } from '../../context.ts';
import { MAX_VALUE_SIZE } from '../../settings.ts';
import type { Value } from '../../value.ts';
import { printString } from './strings.ts';

/** Nested containers together show at most this many times `print elements`, since damage multiplies. */
const NESTED_ALLOWANCE = 500;
const DEEPEST = 200;

/** Reads as much of a string as may be shown. */
export function readText({ element, address, length }: Text, env: Environment, limit: number): Uint8Array {
  const wanted = Math.min(length, limit) * element.size;
  const bytes = env.memory.readSome(address, Math.min(wanted, env.settings.get(MAX_VALUE_SIZE) * 256));
  if (bytes.length < wanted) throw new MemoryError(address + BigInt(bytes.length));
  return bytes;
}

/** Writes out the values that have printers, for the time of one value's printing. */
export class ContainerWriter {
  private readonly open = new Set<string>();
  private allowance: number;

  constructor(
    private readonly options: PrintOptions,
    private readonly out: Output,
    private readonly printChild: (value: Value, depth: number) => void,
  ) {
    this.allowance = options.elements * NESTED_ALLOWANCE;
  }

  print(value: Value, printer: Printer, depth: number): void {
    const identity = `${value.address ?? depth} ${value.shape.name}`;
    if (this.open.has(identity)) return printMarker('same as an enclosing container', this.out);
    this.open.add(identity);
    const fault = attempt(() => this.printWhole(value, printer, depth));
    this.open.delete(identity);
    if (fault instanceof DebuggerError) printError(fault, this.out);
  }

  private printWhole({ env }: Value, printer: Printer, depth: number): void {
    const { out, options } = this;
    const { text } = printer;
    if (text) {
      const bytes = readText(text, env, options.elements);
      return printString(text.element, bytes, text.length > options.elements, env, options, out);
    }
    const summary = printer.summary?.();
    const children = printer.children?.(0)[Symbol.iterator]();
    const first = children?.next();
    if (summary !== undefined) out.field('value', visible(summary));
    if (!children || !first || first.done) return summary === undefined ? out.text('{}') : undefined;
    if (summary !== undefined) out.text(' = ');
    if (options.summary || depth >= Math.min(options.maxDepth, DEEPEST)) return out.text('{...}');
    const ownLines = printer.hint === 'array' ? options.array : options.pretty;
    out.text('{');
    const fault = attempt(() => this.printChildren(first.value, children, printer.hint, ownLines, depth));
    if (fault instanceof DebuggerError) printError(fault, out);
    out.text(ownLines ? `\n${'  '.repeat(depth)}}` : '}');
  }

  private printChildren(
    first: Child,
    rest: Iterator<Child>,
    hint: Printer['hint'],
    ownLines: boolean,
    depth: number,
  ): void {
    const { out, options } = this;
    for (let child = first, shown = 0; ;) {
      if (ownLines) out.text(`\n${'  '.repeat(depth + 1)}`);
      else out.wrapPoint(2 * depth + 2);
      if (child.key) {
        out.text('[');
        this.printChild(child.key, depth + 1);
        out.text('] = ');
      } else if (hint !== 'array' || options.arrayIndexes) out.text(`${visible(child.name)} = `);
      this.printChild(child.value, depth + 1);
      // As in gdb, a key and its value count as two elements.
      shown += child.key ? 2 : 1;
      const next = attempt(() => rest.next());
      if (!(next instanceof DebuggerError) && next.done) return;
      if (shown >= options.elements || --this.allowance <= 0) return out.text('...');
      out.text(ownLines ? ',' : ', ');
      if (next instanceof DebuggerError) throw next;
      child = next.value;
    }
  }
}
