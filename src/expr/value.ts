import { followDescriptor } from '../stack/descriptors.ts';
import { evaluateNumber, type Surroundings } from '../stack/dwarf/machine.ts';
import { readBits, writeBits } from '../support/bits.ts';
import { type ByteOrder, integerBytes, readUnsigned } from '../support/bytes.ts';
import { DebuggerError, OptimizedOutError, UnavailableError } from '../support/errors.ts';
import { type Decimal, decodeDecimalFloat, encodeDecimalFloat } from '../support/float/decimal.ts';
import { decodeFloat, encodeFloat } from '../support/float/encoding.ts';
import { type Real, realFromInteger, realToInteger } from '../support/float/real.ts';
import {
  type Absence,
  absentStorage,
  type Contents,
  gapsWithin,
  MemoryStorage,
  sliceContents,
  type Storage,
} from '../stack/storage.ts';
import type { DwarfExpression } from '../symbols/model.ts';
import { type BareType, type FloatType, type Member, type Type, VOID } from '../symbols/types.ts';
import type { Environment } from './context.ts';
import { MAX_VALUE_SIZE } from './settings.ts';

/** Where in a storage a value lies. */
export interface Home {
  readonly storage: Storage;
  readonly offset: number;
  /** Counted from `offset`. */
  readonly bitField?: { readonly offset: number; readonly size: number };
  /** A copy in the value history still has an address, but cannot be assigned to. */
  readonly frozen?: boolean;
}

export function isSigned(shape: BareType): boolean {
  return (shape.kind === 'integer' || shape.kind === 'enum') && shape.signed;
}

/** A typed value of the program or the debugger. Its bytes are read when first needed, and then kept. */
export class Value {
  /** The type without its typedefs and qualifiers. */
  readonly shape: BareType;

  private constructor(
    readonly env: Environment,
    readonly type: Type,
    readonly home: Home | undefined,
    private known: Contents | undefined,
    /** Arithmetic works on this alone, and bytes are made only if somebody asks. */
    private scalar?: bigint,
  ) {
    this.shape = env.space.resolve(type);
  }

  static in(env: Environment, type: Type, storage: Storage, offset = 0): Value {
    return new Value(env, type, { storage, offset }, undefined);
  }

  static at(env: Environment, type: Type, address: bigint): Value {
    return Value.in(
      env,
      type,
      new MemoryStorage(env.memory, BigInt.asUintN(env.arch.addressSize * 8, address)),
    );
  }

  static ofBytes(env: Environment, type: Type, bytes: Uint8Array, home?: Home): Value {
    return new Value(env, type, home, { bytes });
  }

  static ofContents(env: Environment, type: Type, contents: Contents): Value {
    return new Value(env, type, undefined, contents);
  }

  /** For any type that holds an integer: pointers and enums too. The number wraps to fit. */
  static ofInteger(env: Environment, type: Type, integer: bigint): Value {
    const value = new Value(env, type, undefined, undefined);
    value.scalar = value.fit(integer, value.size * 8);
    return value;
  }

  static ofReal(env: Environment, type: Type, real: Real): Value {
    const { format, size, byteOrder } = env.space.resolve(type) as FloatType;
    return Value.ofBytes(env, type, encodeFloat(real, format, size, byteOrder ?? env.arch.byteOrder));
  }

  /** For a decimal floating-point type, whose trailing zeros a Real would lose. */
  static ofDecimal(env: Environment, type: Type, decimal: Decimal): Value {
    const { size, byteOrder = env.arch.byteOrder } = env.space.resolve(type);
    return Value.ofBytes(env, type, encodeDecimalFloat(decimal, size, byteOrder));
  }

  static void(env: Environment): Value {
    return Value.ofBytes(env, VOID, new Uint8Array(1));
  }

  get size(): number {
    return this.shape.size;
  }

  get byteOrder(): ByteOrder {
    return this.shape.byteOrder ?? this.env.arch.byteOrder;
  }

  get address(): bigint | undefined {
    if (this.home?.storage.addressOf) return this.home.storage.addressOf(this.home.offset, this.size);
    const base = this.home?.storage.address;
    return base === undefined || !this.home?.offset ? base : base + BigInt(this.home.offset);
  }

  get isFetched(): boolean {
    return this.known !== undefined || this.scalar !== undefined;
  }

  /** The bytes, with the gaps among them. */
  get contents(): Contents {
    return (this.known ??= this.fetch());
  }

  /** The bytes; an error if any is missing. */
  get bytes(): Uint8Array {
    const { bytes, gaps } = this.contents;
    if (!gaps) return bytes;
    const reasons = gaps.map((gap) => gap.reason);
    if (reasons.includes('not saved')) throw new OptimizedOutError('register has not been saved in frame');
    if (reasons.includes('optimized out')) throw new OptimizedOutError();
    if (reasons.includes('unavailable')) throw new UnavailableError();
    return bytes;
  }

  /** Why the value has no bits at all, if that is so. */
  get absence(): Absence | undefined {
    const { gaps } = this.contents;
    const missing = gaps?.reduce((sum, gap) => sum + gap.end - gap.start, 0) ?? -1;
    return gaps && missing >= this.size * 8 && gaps.every((gap) => gap.reason === gaps[0].reason)
      ? gaps[0].reason
      : undefined;
  }

  toInteger(): bigint {
    if (this.scalar !== undefined) return this.scalar;
    const { kind } = this.shape;
    if (kind === 'float') return realToInteger(this.toReal());
    if (
      kind !== 'integer' &&
      kind !== 'pointer' &&
      kind !== 'member-pointer' &&
      kind !== 'enum' &&
      kind !== 'flags'
    ) {
      throw new DebuggerError("Value can't be converted to integer.");
    }
    return (this.scalar = this.fit(readUnsigned(this.bytes, this.byteOrder), this.size * 8));
  }

  toReal(): Real {
    if (this.shape.kind !== 'float') return realFromInteger(this.toInteger());
    return decodeFloat(this.bytes, this.shape.format, this.byteOrder);
  }

  toDecimal(): Decimal {
    return decodeDecimalFloat(this.bytes, this.byteOrder);
  }

  /** The same place seen as another type. */
  retyped(type: Type): Value {
    const sameSize = this.env.space.resolve(type).size === this.size;
    return new Value(this.env, type, this.home, sameSize && this.isFetched ? this.contents : undefined);
  }

  /** The same contents, as they are now, at another home or none. */
  movedTo(home: Home | undefined): Value {
    if (this.scalar !== undefined) return new Value(this.env, this.type, home, this.known, this.scalar);
    return new Value(
      this.env,
      this.type,
      home,
      this.shape.kind === 'function' && home ? undefined : this.contents,
    );
  }

  /** The value of another type at an offset. It is cut from the bytes already read, if they hold it. */
  part(type: Type, offset: number): Value {
    const home = this.home && {
      storage: this.home.storage,
      offset: this.home.offset + offset,
      frozen: this.home.frozen,
    };
    const part = new Value(this.env, type, home, undefined);
    const inside = offset >= 0 && offset + part.size <= this.size;
    if (inside && (this.isFetched || !home)) part.known = sliceContents(this.contents, offset, part.size);
    else if (!home) throw new DebuggerError('no such vector element');
    return part;
  }

  member({ type, bitOffset, bitSize, computedAddress, base }: Member): Value {
    if (computedAddress && base) return this.virtualBase(type, computedAddress);
    if (computedAddress) throw new DebuggerError("The member's place is known only while its function runs.");
    const offset = Math.floor(bitOffset / 8);
    if (!bitSize) return this.part(type, offset).described();
    const bitField = { offset: bitOffset % 8, size: bitSize };
    const home = this.home && { ...this.home, offset: this.home.offset + offset, bitField };
    const field = new Value(this.env, type, home, undefined);
    if (this.isFetched) field.known = field.extractBits(this.contents, bitOffset, bitSize);
    return field;
  }

  /** The array that this value is the descriptor of; any other value as it is. `element` may refine its type. */
  described(where?: Surroundings, element = (type: Type): Type => type): Value {
    const { env, shape } = this;
    if (shape.kind !== 'array' || !shape.descriptor) return this;
    const { descriptor } = shape;
    if (this.address === undefined) return Value.in(env, this.type, absentStorage('optimized out'));
    const home = new MemoryStorage(env.memory, this.address);
    const { type, storage } = followDescriptor(
      descriptor,
      element(descriptor.element),
      home,
      where ?? { program: env },
    );
    return Value.in(env, type, storage);
  }

  /** Writes new contents, of this value's own type, to its home, and returns the value as it then is. */
  store(source: Value): Value {
    const { home } = this;
    if (home?.frozen) throw new DebuggerError('Left operand of assignment is not a modifiable lvalue.');
    if (!home?.storage.write) throw new DebuggerError('Left operand of assignment is not an lvalue.');
    if (!home.bitField) {
      home.storage.write(home.offset, source.bytes);
      return source.movedTo(home);
    }
    const { offset, size } = home.bitField;
    const bytes = Uint8Array.from(home.storage.read(home.offset, Math.ceil((offset + size) / 8)).bytes);
    writeBits(bytes, offset, size, source.toInteger(), this.byteOrder);
    home.storage.write(home.offset, bytes);
    return new Value(this.env, this.type, home, this.extractBits({ bytes }, offset, size));
  }

  /** Where it lies depends on the whole object, whose virtual table says. */
  private virtualBase(type: Type, place: DwarfExpression): Value {
    const { address, env } = this;
    if (address === undefined)
      throw new DebuggerError('A virtual base can be found only in an object in memory.');
    return this.part(
      type,
      Number(BigInt.asIntN(64, evaluateNumber(place, { program: env }, address) - address)),
    );
  }

  private fit(integer: bigint, bits: number): bigint {
    // Most numbers fit as they are, and to cut one is a call into V8's runtime.
    if (bits >= 32 && integer >= 0n && integer <= 0x7fffffffn) return integer;
    return isSigned(this.shape) ? BigInt.asIntN(bits, integer) : BigInt.asUintN(bits, integer);
  }

  private extractBits(around: Contents, offset: number, size: number): Contents {
    const integer = this.fit(readBits(around.bytes, offset, size, this.byteOrder), size);
    const reason = gapsWithin(around.gaps, offset, size)?.[0].reason;
    return {
      bytes: integerBytes(integer, this.size, this.byteOrder),
      gaps: reason && [{ start: 0, end: this.size * 8, reason }],
    };
  }

  private fetch(): Contents {
    if (this.scalar !== undefined || !this.home)
      return { bytes: integerBytes(this.scalar ?? 0n, this.size, this.byteOrder) };
    const { storage, offset, bitField } = this.home;
    if (bitField) {
      const around = storage.read(offset, Math.ceil((bitField.offset + bitField.size) / 8));
      return this.extractBits(around, bitField.offset, bitField.size);
    }
    checkValueSize(this.env, this.type, this.size);
    return storage.read(offset, this.size);
  }
}

export function checkValueSize(env: Environment, type: Type, size: number): void {
  if (size <= 16 || size <= env.settings.get(MAX_VALUE_SIZE)) return;
  const named = type.name ? `of type \`${type.name}' ` : '';
  throw new DebuggerError(`value ${named}requires ${size} bytes, which is more than max-value-size`);
}
