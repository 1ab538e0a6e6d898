import { searchMemory } from '../../../control/data/search.ts';
import { evaluate } from '../../../expr/evaluate.ts';
import { toAddress } from '../../../expr/operators/kinds.ts';
import { parseExpressionList } from '../../../expr/parse.ts';
import { printAddress } from '../../../expr/print/address.ts';
import { Value } from '../../../expr/value.ts';
import { hex, integerBytes } from '../../../support/bytes.ts';
import { DebuggerError, MemoryError } from '../../../support/errors.ts';
import { warn } from '../../../support/output.ts';
import type { AddressRange } from '../../../symbols/model.ts';
import { requireArgument } from '../../arguments.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeExpression } from '../../table/completers.ts';
import { UNIT_SIZES } from './examine.ts';

interface Search {
  readonly range: AddressRange;
  readonly pattern: Uint8Array;
  readonly most: number;
}

/** The value of the first expression in a list, and the rest of the list. */
function takeValue({ debug }: Session, text: string): [Value, string] {
  const context = debug.context();
  const { expression, rest } = context.language.parse(
    requireArgument(text, 'expression to compute'),
    context,
    { stopAtComma: true },
  );
  return [evaluate(expression, context), rest.replace(/^,\s*/, '')];
}

function takeRange(session: Session, text: string): [AddressRange, string] {
  const context = session.debug.context();
  const [first, afterStart] = takeValue(session, text);
  const [second, rest] = takeValue(session, afterStart.replace(/^\+/, ''));
  const start = toAddress(first, context);
  const isLength = afterStart[0] === '+';
  if (isLength && second.toInteger() < 0n) throw new DebuggerError('Invalid length.');
  const end = isLength ? start + second.toInteger() : toAddress(second, context) + 1n;
  if (!isLength && end <= start) throw new DebuggerError('Invalid search space, end precedes start.');
  if (end > 1n << 64n || end - start >= 1n << 64n)
    throw new DebuggerError('Overflow in address range computation, choose smaller range.');
  return [{ start, end }, rest];
}

function parseSearch(session: Session, args: string): Search {
  if (!args) throw new DebuggerError('Missing search parameters.');
  const [switches] = /^(?:\/\S*\s*)*/.exec(args) ?? [''];
  if (/[^/\s\dbhwg]/.test(switches)) throw new DebuggerError('Invalid size granularity.');
  const size = UNIT_SIZES[switches.match(/[bhwg]/g)?.at(-1) ?? ''] as number | undefined;
  const [range, rest] = takeRange(session, args.slice(switches.length));
  const context = session.debug.context();
  const parts = parseExpressionList(rest, context).map((expression) => {
    const value = evaluate(expression, context);
    return size ? integerBytes(value.toInteger(), size, context.env.arch.byteOrder) : value.bytes;
  });
  const pattern = Buffer.concat(parts);
  if (pattern.length === 0) throw new DebuggerError('Missing search pattern.');
  if (range.start === range.end) session.print('Empty search range.\n');
  else if (range.end - range.start < pattern.length)
    throw new DebuggerError('Search space too small to contain pattern.');
  return { range, pattern, most: Number(switches.match(/\d+/g)?.at(-1) ?? Infinity) };
}

function find(session: Session, args: string): void {
  const { debug, out } = session;
  const { inferior } = debug;
  const { range, pattern, most } = parseSearch(session, args);
  let count = 0;
  try {
    for (const address of most > 0 ? searchMemory(inferior, range, pattern) : []) {
      debug.interrupt.poll();
      printAddress(inferior, address, out);
      out.text('\n');
      debug.variables.set('_', Value.ofInteger(inferior, inferior.types.dataPointer, address));
      if (++count === most) break;
    }
  } catch (error) {
    if (!(error instanceof MemoryError)) throw error;
    const { address } = error;
    warn(
      out,
      `Unable to access ${range.end - address} bytes of target memory at ${hex(address)}, halting search.`,
    );
  }
  debug.setIntegerVariable('numfound', count);
  out.text(count === 0 ? 'Pattern not found.\n' : `${count} pattern${count > 1 ? 's' : ''} found.\n`);
}

export const FIND_COMMAND: Command = {
  name: 'find',
  helpClass: 'data',
  help: `Search memory for a sequence of values.
Usage: find [/UNIT] [/MOST] START, END|+LENGTH, VALUE...
END is the last byte searched. Each value has the size of its type, or else of UNIT: b, h, w or g.
A string includes its final zero. $_ then holds the last address found, and $numfound how many were.`,
  complete: completeExpression,
  run: find,
};
