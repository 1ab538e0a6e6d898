import type { Frame } from '../stack/frame.ts';
import { equalBytes } from '../support/bytes.ts';
import { DebuggerError } from '../support/errors.ts';
import { textOf } from '../support/output.ts';
import { decodeText, encodeText } from '../support/text.ts';
import { arrayOf } from '../symbols/types.ts';
import { readMemory } from '../target/memory.ts';
import type { Context } from './context.ts';
import type { ConvenienceFunction } from './convenience.ts';
import { complexParts, toAddress } from './operators/kinds.ts';
import { printOptions } from './print/options.ts';
import { stringBytes } from './print/printf.ts';
import { checkValueSize, Value } from './value.ts';

export interface FunctionDefinition {
  readonly name: string;
  readonly help: string;
  readonly invoke: ConvenienceFunction;
}

function bytesIn(value: Value, context: Context): Uint8Array {
  const { kind } = value.shape;
  if (kind !== 'array' && kind !== 'pointer') throw new DebuggerError('The argument is not a string.');
  const bytes = stringBytes(value, 1, context);
  if (!bytes) throw new DebuggerError('Cannot access memory at address 0x0');
  return bytes;
}

export function textIn(value: Value, context: Context): string {
  return decodeText(bytesIn(value, context));
}

export function stringValue(text: string, { env }: Context): Value {
  const bytes = encodeText(`${text}\0`);
  return Value.ofBytes(env, arrayOf(env.types.char, bytes.length), bytes);
}

function truth(holds: boolean, { env, language }: Context): Value {
  return Value.ofInteger(env, language.booleanType(env), BigInt(holds));
}

function matchesStart(pattern: string, text: string): boolean {
  try {
    return new RegExp(pattern, 'y').test(text);
  } catch (error) {
    throw new DebuggerError(`Invalid regexp: ${(error as Error).message.replace(/^.*: /s, '')}`);
  }
}

function memoryAt(value: Value, length: number, context: Context): Uint8Array {
  if (value.shape.kind === 'array' && value.address === undefined) return value.bytes.subarray(0, length);
  checkValueSize(context.env, context.env.types.char, length);
  return readMemory(context.env.memory, toAddress(value, context), length);
}

function complexPart(index: 0 | 1): ConvenienceFunction {
  return (_context, [value]) => {
    if (value.shape.kind !== 'complex') throw new DebuggerError('expected a complex number');
    return complexParts(value)[index].movedTo(undefined);
  };
}

function callerTest(anyUpTo: boolean, test: (wanted: string, name: string) => boolean): ConvenienceFunction {
  return (context, [name, distance]) => {
    const levels = Number(distance?.toInteger() ?? 1);
    if (levels < 0) throw new DebuggerError('nframes must be >= 0');
    if (!context.frame) throw new DebuggerError('No frame is currently selected.');
    const wanted = textIn(name, context);
    let frame: Frame | undefined = context.frame;
    for (let level = 0; frame && level <= levels; level++, frame = frame.caller)
      if ((anyUpTo || level === levels) && test(wanted, frame.functionName ?? ''))
        return truth(true, context);
    return truth(false, context);
  };
}

/** A parameter in brackets may be left out. */
function define(
  name: string,
  parameters: string,
  help: string,
  invoke: ConvenienceFunction,
): FunctionDefinition {
  const most = parameters.split(',').length;
  const least = parameters.includes('[') ? most - 1 : most;
  const wanted = `${least < most ? 'one or ' : ''}${['one argument', 'two arguments', 'three arguments'][most - 1]}`;
  return {
    name,
    help: `${help}\nUsage: $${name} (${parameters})`,
    invoke(context, args) {
      if (args.length < least || args.length > most)
        throw new DebuggerError(`You must provide ${wanted} for $${name}.`);
      return invoke(context, args);
    },
  };
}

const isSame = (wanted: string, name: string): boolean => wanted === name;

/** None of them runs the program, so they work in conditions and on cores. */
export const CONVENIENCE_FUNCTIONS: readonly FunctionDefinition[] = [
  define('_isvoid', 'VALUE', 'Tell whether a value is void, as an unset variable is.', (context, [value]) =>
    Value.ofInteger(context.env, context.env.types.int, BigInt(value.shape.kind === 'void')),
  ),
  define('_creal', 'COMPLEX', 'Give the real part of a complex number.', complexPart(0)),
  define('_cimag', 'COMPLEX', 'Give the imaginary part of a complex number.', complexPart(1)),
  define(
    '_memeq',
    'ADDRESS, ADDRESS, LENGTH',
    'Tell whether two blocks of memory hold the same bytes.',
    (context, [left, right, size]) => {
      const length = Number(size.toInteger());
      if (length < 0) throw new DebuggerError('length must be non-negative');
      return truth(equalBytes(memoryAt(left, length, context), memoryAt(right, length, context)), context);
    },
  ),
  define('_strlen', 'STRING', 'Give the length of a string.', (context, [string]) =>
    Value.ofInteger(context.env, context.env.types.longLong, BigInt(bytesIn(string, context).length)),
  ),
  define('_streq', 'STRING, STRING', 'Tell whether two strings are equal.', (context, [left, right]) =>
    truth(equalBytes(bytesIn(left, context), bytesIn(right, context)), context),
  ),
  define(
    '_regex',
    'STRING, REGEXP',
    "Tell whether a string begins with a match for a regular expression, in JavaScript's syntax.",
    (context, [string, pattern]) =>
      truth(matchesStart(textIn(pattern, context), textIn(string, context)), context),
  ),
  define('_as_string', 'VALUE', 'Give the text that a value prints as.', (context, [value]) =>
    stringValue(
      textOf((out) => context.language.printValue(value, printOptions(context.env.settings), out)),
      context,
    ),
  ),
  define(
    '_caller_is',
    'NAME[, LEVELS]',
    'Tell whether the function some frames up, by default one, has a name.',
    callerTest(false, isSame),
  ),
  define(
    '_caller_matches',
    'REGEXP[, LEVELS]',
    'Tell whether the name of the function some frames up, by default one, matches.',
    callerTest(false, matchesStart),
  ),
  define(
    '_any_caller_is',
    'NAME[, LEVELS]',
    'Tell whether any function from here to some frames up has a name.',
    callerTest(true, isSame),
  ),
  define(
    '_any_caller_matches',
    'REGEXP[, LEVELS]',
    'Tell whether the name of any function from here to some frames up matches.',
    callerTest(true, matchesStart),
  ),
];
