import { inspect } from 'node:util';
import type { Context } from '../expr/context.ts';
import { stringValue } from '../expr/functions.ts';
import { dereference, selectMember, subscript } from '../expr/operators/access.ts';
import { pointee, referent } from '../expr/operators/kinds.ts';
import { printOptions } from '../expr/print/options.ts';
import { Value as EngineValue } from '../expr/value.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import { decodeFloat } from '../support/float/encoding.ts';
import { textOf } from '../support/output.ts';
import { requireCount, requireText } from './errors.ts';
import type * as Public from './gander.d.ts';
import type { Host } from './host.ts';
import { Conversion, numberOf, textIn } from './plain.ts';

function elementOf(value: EngineValue, index: number, context: Context): EngineValue {
  const { shape, env } = value;
  const outOfRange = (): DebuggerError => new DebuggerError(`Index ${index} is out of range.`);
  if (shape.kind === 'struct') {
    const printer = env.printers.printerFor(value) ?? env.printers.layoutOf(value);
    if (!printer?.children) throw new DebuggerError('The value has no elements.');
    const [child] = printer.children(index);
    if (!child) throw outOfRange();
    return child.value;
  }
  if (shape.kind === 'array' && shape.count && index >= shape.count) throw outOfRange();
  const position = index + (shape.kind === 'array' ? shape.lowerBound : 0);
  return subscript(value, EngineValue.ofInteger(env, env.types.longLong, BigInt(position)), context);
}

function fromInteger(integer: bigint, { env }: Context): EngineValue {
  const { int, longLong, unsignedLongLong } = env.types;
  const type = [int, longLong, unsignedLongLong].find(
    ({ size, signed }) =>
      (signed ? BigInt.asIntN(size * 8, integer) : BigInt.asUintN(size * 8, integer)) === integer,
  );
  if (!type) throw new RangeError(`${integer} does not fit in 64 bits.`);
  return EngineValue.ofInteger(env, type, integer);
}

function fromPrimitive(given: unknown, context: Context): EngineValue {
  const { env, language } = context;
  if (given === undefined) return EngineValue.void(env);
  if (typeof given === 'string') return stringValue(given, context);
  if (typeof given === 'boolean') return EngineValue.ofInteger(env, language.booleanType(env), BigInt(given));
  if (typeof given === 'bigint') return fromInteger(given, context);
  if (typeof given !== 'number')
    throw new TypeError(`${inspect(given)} cannot be made a value of the program's.`);
  if (Number.isSafeInteger(given)) return fromInteger(BigInt(given), context);
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleLE(given);
  return EngineValue.ofReal(env, env.types.double, decodeFloat(bytes, 'double', 'little'));
}

/** Kept off the class, where a user could reach it. */
let unwrap: (value: Value) => EngineValue;

export function toEngine(given: unknown, context: Context): EngineValue {
  return given instanceof Value ? unwrap(given) : fromPrimitive(given, context);
}

export class Value implements Public.Value {
  readonly #host: Host;
  readonly #value: EngineValue;
  readonly #context: Context;

  static {
    unwrap = (value) => value.#value;
  }

  constructor(host: Host, value: EngineValue, context: Context) {
    this.#host = host;
    this.#value = value;
    this.#context = context;
    // The engine reads on first use, by when the program may have run on.
    if (value.shape.kind !== 'function') orUndefined(() => value.contents);
  }

  get type(): string {
    return this.#host.call(() => this.#context.language.typeName(this.#value.type, this.#value.env));
  }

  get address(): bigint | undefined {
    return this.#host.call(() => this.#value.address);
  }

  get isAvailable(): boolean {
    const value = this.#value;
    return this.#host.call(
      () => value.shape.kind === 'function' || (orUndefined(() => !value.contents.gaps) ?? false),
    );
  }

  member(name: string): Value {
    return this.#derive((value) => selectMember(value, requireText(name, 'A name'), false, pointee));
  }

  element(index: number): Value {
    return this.#derive((value) => elementOf(value, requireCount(index, 'An index'), this.#context));
  }

  dereference(): Value {
    return this.#derive((value) => {
      if (value.shape.kind === 'pointer') return dereference(value, this.#context);
      const target = value.shape.kind === 'struct' ? value.env.printers.layoutOf(value)?.target : undefined;
      return target ?? pointee(value);
    });
  }

  toBigInt(): bigint {
    return this.#read((value) => value.toInteger());
  }

  toNumber(): number {
    return this.#read(numberOf);
  }

  toText(): string {
    return this.#read(textIn);
  }

  toJS(): Public.Plain {
    return this.#host.call(() => new Conversion(this.#context).convert(this.#value));
  }

  toString(): string {
    const value = this.#value;
    return this.#host.call(() =>
      textOf((out) => this.#context.language.printResult(value, printOptions(value.env.settings), out)),
    );
  }

  [inspect.custom](): string {
    try {
      return this.toString();
    } catch (error) {
      return `<error: ${(error as Error).message}>`;
    }
  }

  #read<T>(read: (value: EngineValue) => T): T {
    return this.#host.call(() => read(referent(this.#value)));
  }

  #derive(find: (value: EngineValue) => EngineValue): Value {
    return this.#read((value) => new Value(this.#host, find(value), this.#context));
  }
}
