import type { Register } from '../../../arch/architecture.ts';
import { toAddress } from '../../../expr/operators/kinds.ts';
import { paddedAddress } from '../../../expr/print/address.ts';
import { printOptions } from '../../../expr/print/options.ts';
import { registerValue } from '../../../expr/symbol-values.ts';
import { Value } from '../../../expr/value.ts';
import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import { textOf } from '../../../support/output.ts';
import { integerType } from '../../../symbols/types.ts';
import { bytesToHex } from '../../../target/protocol/packets.ts';
import type { Call, MiCommands } from '../command.ts';
import { valueText } from '../frames.ts';
import type { Tuple } from '../records.ts';

const PAGE = 4096n;
/** A client asks for a screenful. This keeps a wrong count from filling our memory. */
const MOST_BYTES = 1 << 26;

/** The registers as `-data-list-changed-registers` last saw them. */
class SeenRegisters {
  contents = new Map<string, string>();
}

export function addressIn({ session, debug }: Call, text: string): bigint {
  return toAddress(session.evaluate(text), debug.context());
}

function evaluateExpression(call: Call): Tuple {
  const { session, debug } = call;
  if (call.words.length !== 1) throw call.fault('Usage: -data-evaluate-expression expression');
  const value = session.evaluate(call.words[0]);
  return {
    value: textOf((out) =>
      debug
        .context()
        .language.printValue(value, printOptions(session.settings, { pretty: false, array: false }), out),
    ),
  };
}

/** A register's number is its place in the architecture's list. */
function registersIn({ debug }: Call, words: readonly string[]): (readonly [number, Register])[] {
  const { registers } = debug.inferior.arch;
  if (words.length === 0) return [...registers.entries()];
  return words.map((word) => {
    const register = /^\d+$/.test(word) ? registers.at(Number(word)) : undefined;
    if (!register) throw new DebuggerError('bad register number');
    return [Number(word), register];
  });
}

export function registerTuples(
  call: Call,
  letter: string,
  numbers: readonly string[],
  skipsAbsent: boolean,
): Tuple[] {
  const { session, debug } = call;
  const frame = debug.requireFrame('No registers.');
  const format = letter === 'N' ? undefined : letter === 'r' ? 'z' : letter;
  return registersIn(call, numbers).flatMap(([number, register]) => {
    const value = registerValue(debug.inferior, register, frame);
    return skipsAbsent && value.absence ? [] : { number, value: valueText(session, value, { format }) };
  });
}

function registerValues(call: Call): Tuple {
  const { given, rest } = call.options('--skip-unavailable');
  const [letter, ...numbers] = call.expect('FORMAT [REGISTER...]', rest);
  return { 'register-values': registerTuples(call, letter, numbers, given.has('--skip-unavailable')) };
}

function changedRegisters(call: Call): Tuple {
  const { debug, session } = call;
  const frame = debug.requireFrame('No registers.');
  const seen = session.state(SeenRegisters);
  const before = seen.contents;
  const contentsOf = (register: Register): string =>
    orUndefined(() => bytesToHex(registerValue(debug.inferior, register, frame).bytes)) ?? '';
  seen.contents = new Map(debug.inferior.arch.registers.map((each) => [each.name, contentsOf(each)]));
  const changed = registersIn(call, call.words).filter(
    ([, { name }]) => before.get(name) !== seen.contents.get(name),
  );
  return { 'changed-registers': changed.map(([number]) => number) };
}

function writeRegisters(call: Call): void {
  const [, ...pairs] = call.expect('FORMAT REGISTER VALUE...');
  if (pairs.length % 2 !== 0) throw call.fault('Regs and vals are not in pairs.');
  for (let at = 0; at < pairs.length; at += 2)
    call.session.evaluate(`$${registersIn(call, [pairs[at]])[0][1].name} = (${pairs[at + 1]})`);
}

function checkedCount(call: Call, count: number): number {
  if (!(count >= 0 && count <= MOST_BYTES))
    throw call.fault('The number of bytes must be between 0 and 64 MiB.');
  return count;
}

/** Gives each stretch that can be read. */
function offsetIn(call: Call, word = '0'): bigint {
  const offset = Number(word) || 0;
  if (!Number.isInteger(offset)) throw call.fault(`Invalid offset: ${word}`);
  return BigInt(offset);
}

function readBytes(call: Call): Tuple {
  const { inferior } = call.debug;
  const { given, rest } = call.options('-o:');
  const [address, count] = call.expect('ADDRESS COUNT', rest);
  const start = addressIn(call, address) + offsetIn(call, given.get('-o'));
  const end = start + BigInt(checkedCount(call, Number(count)));
  const memory: Tuple[] = [];
  for (let at = start; at < end;) {
    const bytes = inferior.memory.readSome(at, Number(end - at));
    const next = at + BigInt(bytes.length);
    const [begin, offset, past] = [at, at - start, next].map((each) => paddedAddress(inferior, each));
    if (bytes.length > 0) memory.push({ begin, offset, end: past, contents: bytesToHex(bytes) });
    at = bytes.length > 0 ? next : at - (at % PAGE) + PAGE;
  }
  if (memory.length === 0) throw new DebuggerError('Unable to read memory.');
  return { memory };
}

function readTable(call: Call): Tuple {
  const { session, debug } = call;
  const { inferior } = debug;
  const { given, rest } = call.options('-o:');
  const [place, format, ...more] = call.expect('ADDR WORD-FORMAT WORD-SIZE NR-ROWS NR-COLS [ASCHAR]', rest);
  const [size, rows, columns] = more.map(Number);
  if (!(rows > 0 && columns > 0 && size > 0))
    throw call.fault(`invalid number of ${rows > 0 ? 'columns' : 'rows'}.`);
  const start = addressIn(call, place) + offsetIn(call, given.get('-o'));
  const [width, total] = [size * columns, checkedCount(call, size * columns * rows)];
  const bytes = inferior.memory.readSome(start, total);
  if (bytes.length === 0) throw new DebuggerError('Unable to read memory.');
  const at = (offset: number): string => paddedAddress(inferior, BigInt.asUintN(64, start + BigInt(offset)));
  const word = (offset: number): string => {
    if (offset + size > bytes.length) return 'N/A';
    const value = Value.ofBytes(
      inferior,
      integerType('word', size, true),
      bytes.subarray(offset, offset + size),
    );
    return valueText(session, value, { format: format === 'x' ? 'z' : format });
  };
  const character = (byte: number | undefined): string =>
    byte === undefined ? 'X' : byte < 32 || byte > 126 ? more[3][0] : String.fromCharCode(byte);
  const memory = Array.from({ length: rows }, (_, row) => ({
    addr: at(row * width),
    data: Array.from({ length: columns }, (_, column) => word(row * width + column * size)),
    ascii:
      more[3] && Array.from({ length: width }, (_, index) => character(bytes[row * width + index])).join(''),
  }));
  const around = {
    'next-row': at(width),
    'prev-row': at(-width),
    'next-page': at(total),
    'prev-page': at(-total),
  };
  return { addr: at(0), 'nr-bytes': bytes.length, 'total-bytes': total, ...around, memory };
}

/** The contents are repeated to fill a larger count. */
function writeBytes(call: Call): void {
  if (call.words.length < 2 || call.words.length > 3) throw new DebuggerError('Usage: ADDR DATA [COUNT].');
  const [address, digits, count] = call.words;
  if (!/^([\da-f]{2})+$/i.test(digits))
    throw new DebuggerError(
      `Hex-encoded '${digits}' must represent an integral number of addressable memory units.`,
    );
  const size = checkedCount(call, count === undefined ? digits.length / 2 : Number(count));
  call.debug.inferior.memory.write(addressIn(call, address), Buffer.alloc(size, digits, 'hex'));
}

function writeWord(call: Call): void {
  const { given, rest } = call.options('-o:');
  const [address, , size, text] = call.expect('ADDRESS FORMAT WORD-SIZE VALUE', rest);
  const { inferior } = call.debug;
  const value = Value.ofInteger(
    inferior,
    integerType('word', checkedCount(call, Number(size)), false),
    call.session.evaluate(text).toInteger(),
  );
  inferior.memory.write(
    addressIn(call, address) + offsetIn(call, given.get('-o')) * BigInt(Number(size)),
    value.bytes,
  );
}

export const DATA_COMMANDS: MiCommands = {
  'data-evaluate-expression': evaluateExpression,
  'data-list-register-names': (call) => ({
    'register-names': registersIn(call, call.words).map(([, { name }]) => name),
  }),
  'data-list-register-values': registerValues,
  'data-list-changed-registers': changedRegisters,
  'data-write-register-values': writeRegisters,
  'data-read-memory-bytes': readBytes,
  'data-read-memory': readTable,
  'data-write-memory-bytes': writeBytes,
  'data-write-memory': writeWord,
};
