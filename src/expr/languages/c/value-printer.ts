import { hex } from '../../../support/bytes.ts';
import { attempt, DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Output } from '../../../support/output.ts';
import { visible } from '../../../support/text.ts';
import { gapsWithin } from '../../../stack/storage.ts';
import {
  type ArrayType,
  bare,
  type IntegerType,
  type Member,
  type PointerType,
  type StructType,
  type Type,
} from '../../../symbols/types.ts';
import { internalFunction } from '../../convenience.ts';
import { canDereference, complexParts, isAggregate, pointee } from '../../operators/kinds.ts';
import { printAddress, printSymbolic } from '../../print/address.ts';
import { printError, printMarker } from '../../print/markers.ts';
import type { PrintOptions } from '../../print/options.ts';
import { formatEnum, formatFlags, formatFloat, printFormatted, type Spelling } from '../../print/scalars.ts';
import { terminatorIn } from '../../text/read-string.ts';
import type { Value } from '../../value.ts';
import { ContainerWriter } from './containers.ts';
import { isTextual, printString, printStringAt, quoteCharacter, widePrefix } from './strings.ts';
import { TypePrinter } from './type-printer.ts';

/** A damaged type can contain itself; this ends the descent even with `set print max-depth unlimited`. */
const DEEPEST = 200;

function unqualified(type: Type): Type {
  return type.kind === 'qualified' ? unqualified(type.target) : type;
}

/** clang gives a base by the typedef that the source has, but one class has one name. */
export function baseName({ type }: Member): string {
  return bare(type).name ?? type.name ?? '';
}

/** Prints values in C's syntax. */
export class ValuePrinter {
  /** How many anonymous members are open. Their own members count as the outer struct's, so they add no depth. */
  private anonymous = 0;
  protected readonly arrayBrackets: string = '{}';
  protected readonly digitSeparator: string = ' ';
  private containers: ContainerWriter | undefined;

  constructor(
    protected readonly options: PrintOptions,
    protected readonly out: Output,
  ) {}

  printResult(value: Value): void {
    const { shape, type } = value;
    if (
      shape.kind === 'pointer' &&
      shape.reference &&
      orUndefined(() => this.printContainer(pointee(value), 0))
    )
      return;
    if (shape.kind === 'pointer' && (!this.format || shape.reference) && !value.absence) {
      const own = unqualified(type);
      const target = unqualified(shape.target);
      // The quotes of a string already say what it is.
      const isString =
        own.kind === 'pointer' &&
        !own.reference &&
        (target.name === 'char' || (!!widePrefix(target) && /char/.test(target.name ?? '')));
      if (!isString) this.out.text(`(${this.typeName(value)}) `);
    }
    this.print(value, 0);
  }

  print(value: Value, depth: number): void {
    const { shape } = value;
    value.env.interrupt.poll();
    if (shape.kind === 'function') return this.printFunction(value);
    const internal = internalFunction(value);
    if (internal) return printMarker(`internal function ${internal.functionName}`, this.out);
    if (this.printContainer(value, depth)) return;
    if (
      this.options.summary &&
      shape.kind === 'pointer' &&
      shape.reference &&
      orUndefined(() => this.printContainer(pointee(value), depth))
    )
      return;
    if (
      this.options.summary &&
      isAggregate(shape.kind === 'pointer' && shape.reference ? value.env.space.resolve(shape.target) : shape)
    )
      return this.out.text('...');
    if ((shape.kind === 'struct' || shape.kind === 'enum') && shape.incomplete)
      return printMarker('incomplete type', this.out);
    const absence = isAggregate(shape) ? value.absence : value.contents.gaps?.[0].reason;
    // As in gdb, an inner struct or array that was not collected still shows its shape.
    const showsShape = absence === 'unavailable' && depth > 0 && isAggregate(shape);
    if (absence && !showsShape) return printMarker(absence, this.out);
    if (
      isAggregate(shape) &&
      depth >= Math.min(this.options.maxDepth + this.anonymous, DEEPEST) &&
      !this.isText(value)
    )
      return this.out.text('{...}');
    if (shape.kind === 'array') this.printArray(value, shape, depth);
    else if (shape.kind === 'struct') this.printStruct(value, shape, depth);
    else this.printScalar(value, depth);
  }

  /** False if the value has no printer. */
  protected printContainer(value: Value, depth: number): boolean {
    const { options, out } = this;
    const printer = options.rawValues ? undefined : value.env.printers.printerFor(value);
    if (!printer) return false;
    this.containers ??= new ContainerWriter(options, out, (child, inner) => this.print(child, inner));
    this.containers.print(value, printer, depth);
    return true;
  }

  protected typeName({ env, type }: Value): string {
    return new TypePrinter(env).declare(type, '', -1);
  }

  /** The format for numbers: /s only says that characters are text. */
  protected get format(): string | undefined {
    return this.options.format === 's' ? undefined : this.options.format;
  }

  protected isText({ shape }: Value): boolean {
    return shape.kind === 'array' && !shape.vector && isTextual(shape.element, this.options.format);
  }

  private get spelling(): Spelling {
    return { quoteCharacter, digitSeparator: this.digitSeparator };
  }

  private printFunction(value: Value): void {
    const { env, address = 0n } = value;
    if (this.format)
      return printFormatted(
        value.retyped(env.types.unsignedChar),
        this.format,
        this.options,
        this.out,
        this.spelling,
      );
    this.out.text(`{${this.typeName(value)}} `);
    if (this.options.address) printAddress(env, address, this.out);
    else printSymbolic(env, address, '', this.out);
  }

  protected printScalar(value: Value, depth: number): void {
    const { out, options } = this;
    const { shape } = value;
    if (shape.kind === 'void') return out.text('void');
    if (shape.kind === 'unknown') return printMarker(shape.name.replace(/^<|>$/g, ''), out);
    if (shape.kind === 'pointer' && shape.reference) return this.printReference(value, depth);
    if (shape.kind === 'complex') return this.printComplex(value, depth);
    const format =
      this.format ??
      (shape.kind === 'integer' && shape.meaning !== 'boolean' ? options.radixFormat : undefined);
    if (format) return printFormatted(value, format, options, out, this.spelling);
    if (shape.kind === 'pointer') this.printPointer(value, shape.target, value.toInteger());
    else if (shape.kind === 'float') out.field('value', formatFloat(value));
    else if (shape.kind === 'enum') out.field('value', visible(formatEnum(shape, value.toInteger())));
    else if (shape.kind === 'member-pointer') out.field('value', hex(value.toInteger()));
    else if (shape.kind === 'flags') out.field('value', formatFlags(shape, value.toInteger()));
    else out.field('value', this.formatInteger(value, shape as IntegerType));
  }

  private formatInteger(value: Value, shape: IntegerType): string {
    const integer = value.toInteger();
    if (shape.meaning === 'boolean' && (integer === 0n || integer === 1n)) return integer ? 'true' : 'false';
    return isTextual(value.type) ? `${integer} ${quoteCharacter(value)}` : integer.toString();
  }

  private printComplex(value: Value, depth: number): void {
    const [real, imaginary] = complexParts(value);
    this.print(real, depth);
    this.out.text(' + ');
    this.print(imaginary, depth);
    this.out.text('i');
  }

  private printReference(value: Value, depth: number): void {
    if (orUndefined(() => this.printContainer(pointee(value), depth))) return;
    if (this.options.address) {
      this.out.text('@');
      this.out.field('addr', hex(value.toInteger()), 'address');
      this.out.text(': ');
    }
    const fault = attempt(() => this.print(pointee(value), depth));
    if (fault instanceof DebuggerError) printError(fault, this.out);
  }

  private printPointer({ env }: Value, target: PointerType['target'], address: bigint): void {
    const { out, options } = this;
    if (options.address) out.field('addr', hex(address));
    const named = options.symbol || env.space.resolve(target).kind === 'function';
    const shown = (named && printSymbolic(env, address, options.address ? ' ' : '', out)) || options.address;
    if (address === 0n || !isTextual(target, options.format)) return;
    if (shown) out.text(' ');
    printStringAt(target, address, env, options, out);
  }

  protected printArray(value: Value, shape: ArrayType, depth: number): void {
    // An array of unknown length is shown as the pointer that it decays to.
    if (!shape.count || shape.size === 0) {
      return value.address === undefined
        ? this.out.text('{}')
        : this.printPointer(value, shape.element, value.address);
    }
    if (this.isText(value) && !value.contents.gaps) return this.printText(value, shape.element);
    const { out, options } = this;
    const size = shape.size / shape.count;
    let index = 0;
    const [open, close] = this.arrayBrackets;
    out.text(open);
    out.structure?.open({ kind: 'elements', arePointers: canDereference(value.env, shape.element) });
    for (let shown = 0; index < shape.count && shown < options.elements;) {
      this.separate(index === 0, options.array, depth);
      if (options.arrayIndexes) out.text(`[${index + shape.lowerBound}] = `);
      this.print(value.part(shape.element, index * size), depth + 1);
      const run = options.repeats === Infinity ? 1 : runLength(value, index, size);
      if (run > options.repeats) this.printRepeats(run);
      else out.structure?.mark({ kind: 'element-end' });
      index += run > options.repeats ? run : 1;
      shown += run > options.repeats ? options.repeats : 1;
    }
    out.structure?.close('elements');
    out.text(`${index < shape.count ? '...' : ''}${options.array ? `\n${'  '.repeat(depth)}` : ''}${close}`);
  }

  private printRepeats(count: number): void {
    const { out } = this;
    out.structure?.open({ kind: 'repeats', count });
    out.field('value', ` <repeats ${count} times>`, 'metadata');
    out.structure?.close('repeats');
  }

  private printText({ bytes, env }: Value, element: Type): void {
    const width = env.space.resolve(element).size;
    const last = bytes.length - width;
    const end = this.options.nullStop
      ? terminatorIn(bytes, width)
      : terminatorIn(bytes.subarray(last), width) === 0
        ? last
        : -1;
    const text = end < 0 ? bytes : bytes.subarray(0, end);
    // Stopping at a zero treats the array as a pointer's string is treated: the limit cuts into a run.
    const shown = this.options.nullStop ? text.subarray(0, this.options.elements * width) : text;
    printString(element, shown, shown.length < text.length, env, this.options, this.out);
  }

  protected printStruct(value: Value, shape: StructType, depth: number): void {
    const { out, options } = this;
    if (shape.keyword === 'union' && depth > 0 && !options.union) return out.text('{...}');
    out.text('{');
    if (shape.members.length === 0) printMarker('No data fields', out);
    shape.members.forEach((member, index) => {
      this.separate(index === 0, options.pretty, depth);
      this.printMember(value, member, depth);
    });
    out.text(options.pretty && shape.members.length > 0 ? `\n${'  '.repeat(depth)}}` : '}');
  }

  protected printMember(value: Value, member: Member, depth: number): void {
    const { out } = this;
    const structure = member.base ? undefined : out.structure;
    structure?.open({ kind: 'member', isPointer: canDereference(value.env, member.type) });
    if (member.name || structure) out.field('name', visible(member.name ?? ''), 'variable');
    if (member.name || member.base) out.text(member.base ? `<${visible(baseName(member))}> = ` : ' = ');
    structure?.mark({ kind: 'value' });
    const isAnonymous = !member.name && !member.base;
    if (isAnonymous) this.anonymous++;
    const fault = attempt(() => this.print(value.member(member), depth + 1));
    if (isAnonymous) this.anonymous--;
    if (fault instanceof DebuggerError) printError(fault, out);
    structure?.close('member');
  }

  protected separate(first: boolean, ownLine: boolean, depth: number): void {
    if (ownLine) return this.out.text(`${first ? '' : ','}\n${'  '.repeat(depth + 1)}`);
    if (!first) this.out.text(', ');
    this.out.wrapPoint(2 * depth + 2);
  }
}

/** How many elements, from the one at `index`, are equal to it. */
function runLength(array: Value, index: number, size: number): number {
  const { bytes, gaps } = array.contents;
  const start = index * size;
  let end = start + size;
  while (end < bytes.length && bytes[end] === bytes[end - size]) end++;
  const run = Math.floor((end - start) / size);
  if (!gaps) return run;
  const pattern = (at: number): string | undefined =>
    JSON.stringify(gapsWithin(gaps, at * size * 8, size * 8));
  let same = 1;
  while (same < run && pattern(index + same) === pattern(index)) same++;
  return same;
}
