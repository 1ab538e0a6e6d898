import { instructionAt, instructionsBefore } from '../../../control/data/disassembly.ts';
import type { Environment } from '../../../expr/context.ts';
import { toAddress } from '../../../expr/operators/kinds.ts';
import { printAddress } from '../../../expr/print/address.ts';
import { printMarker } from '../../../expr/print/markers.ts';
import { printOptions } from '../../../expr/print/options.ts';
import { printFormatted } from '../../../expr/print/scalars.ts';
import { stringsBefore } from '../../../expr/text/read-string.ts';
import { Value } from '../../../expr/value.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { integerType, type Type } from '../../../symbols/types.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeExpression } from '../../table/completers.ts';
import { type Format, parseFormat } from '../format.ts';

export const UNIT_SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, w: 4, g: 8 };

/** The unit that goes with a format letter when the user names none. */
export function defaultSize(letter: string, last: string, { arch }: Environment): string {
  if (letter === 'a') return arch.addressSize === 8 ? 'g' : 'w';
  if (letter === 'f') return last === 'w' ? 'w' : 'g';
  return letter === 'c' || letter === 's' || letter === 'i' ? 'b' : last;
}

function unitType(letter: string, size: number, env: Environment): Type {
  if (letter !== 's') return integerType(`int${size * 8}_t`, size, true);
  return size === 2 || size === 4
    ? integerType(`char${size * 8}_t`, size, false, 'character')
    : env.types.char;
}

function unitsPerLine(letter: string, size: number): number {
  if (letter === 's' || letter === 'i') return 1;
  return letter === 'c' || size <= 2 ? 8 : size === 4 ? 4 : 2;
}

/** Shows memory, and remembers the place, format and unit for the next `x`. */
export class Examiner {
  next: bigint | undefined;
  letter = 'x';
  size = 'w';
  count = 1;

  constructor(private readonly session: Session) {}

  /** Makes an address the one that a bare `x` looks at, and that $_ holds. */
  pointAt(address: bigint): void {
    const { inferior, variables } = this.session.debug;
    this.next = address;
    variables.set('_', Value.ofInteger(inferior, inferior.types.dataPointer, address));
  }

  /** Returns the last unit shown. */
  examine(start: bigint, { count, letter, size }: Required<Omit<Format, 'raw'>>): Value | undefined {
    const { out, debug } = this.session;
    const env = debug.inferior;
    const type = unitType(letter, UNIT_SIZES[size], env);
    const perLine = unitsPerLine(letter, type.size);
    const { first, total } =
      count < 0 ? this.goBack(start, -count, letter, type.size) : { first: start, total: count };
    let last: Value | undefined;
    this.next = BigInt.asUintN(env.arch.addressSize * 8, first);
    for (let index = 0; index < total; index++) {
      debug.interrupt.poll();
      if (index % perLine === 0) this.printLabel(this.next, letter);
      out.text('\t');
      const address: bigint = this.next;
      last = Value.at(env, type, address);
      // A unit that cannot be read is passed over, so that Enter gets beyond it.
      this.next += BigInt(type.size);
      this.next = this.printUnit(last, address, letter);
      if ((index + 1) % perLine === 0 || index + 1 === total) out.text('\n');
    }
    // Going on backward, the next string is the one whose terminator comes before these.
    if (count < 0) this.next = letter === 's' ? first - BigInt(type.size) : first;
    return last;
  }

  /** Where the units before an address begin, and how many of those wanted there are. */
  private goBack(end: bigint, count: number, letter: string, size: number): { first: bigint; total: number } {
    const { out, debug, settings } = this.session;
    const env = debug.inferior;
    if (letter !== 'i' && letter !== 's') return { first: end - BigInt(count * size), total: count };
    if (letter === 's') {
      const { starts, error } = stringsBefore(env, end, size, count, printOptions(settings).elements);
      if (error) out.text(`${error.message}\n`);
      return { first: starts[0] ?? end, total: starts.length };
    }
    const starts = instructionsBefore(env, end, count);
    const first = starts[0] ?? end;
    if (starts.length < count) {
      out.text('No line number information available for address ');
      printAddress(env, BigInt.asUintN(env.arch.addressSize * 8, first - 1n), out, true);
      out.text('\n');
    }
    return { first, total: starts.length };
  }

  private printLabel(address: bigint, letter: string): void {
    const { out, debug } = this.session;
    if (letter === 'i') out.text(address === debug.frame?.pc ? '=> ' : '   ');
    printAddress(debug.inferior, address, out, true);
    out.text(':');
  }

  /** Returns the address after it. */
  private printUnit(unit: Value, address: bigint, letter: string): bigint {
    const { out, debug, settings } = this.session;
    const { language, env } = debug.context();
    const options = printOptions(settings);
    if (letter === 's') return language.printStringAt(unit.type, address, env, options, out);
    if (letter !== 'i') {
      if (unit.absence) printMarker(unit.absence, out);
      else printFormatted(unit, letter, options, out, language, true);
      return address + BigInt(unit.size);
    }
    const { text, bytes } = instructionAt(env, address);
    out.wrapPoint(4);
    out.field('inst', text);
    return address + BigInt(bytes.length);
  }
}

/** The address that an expression stands for: what it holds, or for an array or function where it is. */
export function evaluateAddress(session: Session, text: string): bigint {
  return toAddress(session.evaluate(text), session.debug.context());
}

function examine(session: Session, args: string): void {
  const { inferior, variables } = session.debug;
  const examiner = session.state(Examiner);
  const { format, rest } = parseFormat(args);
  const letter = format.letter ?? examiner.letter;
  const size = format.size ?? defaultSize(letter, examiner.size, inferior);
  const count = format.count ?? (args === '' ? Math.max(1, examiner.count) : 1);
  const start = rest ? evaluateAddress(session, rest) : examiner.next;
  if (start === undefined) throw new DebuggerError('Argument required (starting display address).');
  const last = examiner.examine(start, { count, letter, size });
  Object.assign(examiner, {
    letter,
    count,
    size: letter === 's' ? 'b' : letter === 'i' ? examiner.size : size,
  });
  if (last?.address === undefined) return;
  variables.set('_', Value.ofInteger(inferior, inferior.types.pointerTo(last.type), last.address));
  variables.set('__', last.isFetched ? last : Value.void(inferior));
}

export const EXAMINE_COMMAND: Command = {
  name: 'x',
  helpClass: 'data',
  help: `Show memory.
Usage: x[/COUNT FORMAT UNIT] [ADDRESS]
FORMAT is one of print's letters, or s for strings or i for instructions.
UNIT is b, h, w or g, for 1, 2, 4 or 8 bytes. A negative COUNT goes backward.
What is left out is as it was last time, and Enter shows what comes next.
$_ then holds the last address shown, and $__ what was there.`,
  repeat: '',
  complete: completeExpression,
  run: examine,
};
