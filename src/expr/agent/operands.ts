import { DebuggerError } from '../../support/errors.ts';
import type { BareType, IntegerType, Type } from '../../symbols/types.ts';
import type { ArithmeticOperator, ComparisonOperator } from '../expression.ts';
import { isIntegral } from '../operators/kinds.ts';
import { isSigned } from '../value.ts';
import { type Code, constant, extend, offsetBy } from './code.ts';
import { load, type Place, type Site } from './places.ts';

export interface Operand {
  readonly type: Type;
  readonly place: Place;
  /** Counted from the place's first byte. */
  readonly bitField?: { readonly offset: number; readonly size: number };
}

/** An integer or pointer on the stack, extended to 64 bits as its type says. */
export interface Scalar {
  readonly shape: BareType;
  readonly code: Code;
}

export function unsupported(what: string): DebuggerError {
  return new DebuggerError(`An agent expression cannot ${what}.`);
}

export function fit(shape: BareType): Code {
  return extend(shape.size * 8, isSigned(shape));
}

export function isScalar(shape: BareType): boolean {
  return (
    (isIntegral(shape) || shape.kind === 'pointer') && shape.size > 0 && shape.size <= 8 && !shape.byteOrder
  );
}

/** C's operators on operands, by the same rules as src/expr/operators. */
export class Operators {
  constructor(protected readonly site: Site) {}

  protected resolve(type: Type): BareType {
    return this.site.context.env.space.resolve(type);
  }

  /** What a C++ reference refers to; any other operand as it is. */
  protected referent(operand: Operand): Operand {
    const shape = this.resolve(operand.type);
    if (shape.kind !== 'pointer' || !shape.reference) return operand;
    return { type: shape.target, place: { kind: 'memory', code: this.fetch(operand, shape) } };
  }

  scalar(given: Operand): Scalar {
    const operand = this.referent(given);
    const { type, place } = operand;
    const shape = this.resolve(type);
    const target =
      shape.kind === 'function' ? type : shape.kind === 'array' && !shape.vector ? shape.element : undefined;
    if (target && place.kind === 'memory')
      return { shape: this.resolve(this.site.context.env.types.pointerTo(target)), code: place.code };
    if (!isScalar(shape)) throw unsupported('compute with anything but integers and pointers');
    return { shape, code: this.fetch(operand, shape) };
  }

  private fetch({ place, bitField }: Operand, shape: BareType): Code {
    if (place.kind === 'scattered')
      throw unsupported('compute with a value that is optimized out, or in pieces');
    if (place.kind === 'value') return [...place.code, ...fit(shape)];
    if (this.site.ignoresFaults && !place.mapped) throw unsupported('follow a pointer on this target');
    if (!bitField)
      return [...place.code, ...load(this.site, shape.size), ...(isSigned(shape) ? fit(shape) : [])];
    const { offset, size } = bitField;
    const count = Math.ceil((offset + size) / 8);
    if (count > 8) throw unsupported('read a bit-field that spans nine bytes');
    const little = this.site.context.env.arch.byteOrder === 'little';
    // Byte by byte, since a wider read could reach past the object.
    const bytes = Array.from({ length: count }, (_, index): Code => [
      ...place.code,
      ...offsetBy(index),
      ...load(this.site, 1),
      ...constant(8 * (little ? index : count - 1 - index)),
      'lsh',
      ...(index > 0 ? ['bit_or' as const] : []),
    ]);
    return [
      ...bytes.flat(),
      ...constant(little ? offset : count * 8 - offset - size),
      'rsh_unsigned',
      ...extend(size, isSigned(shape)),
    ];
  }

  protected promoted({ shape }: Scalar): IntegerType {
    if (!isIntegral(shape))
      throw new DebuggerError('Argument to arithmetic operation not a number or boolean.');
    return this.site.context.env.types.promoted(shape.size, shape.size < 4 || isSigned(shape));
  }

  private common(left: Scalar, right: Scalar): IntegerType {
    const [one, other] = [this.promoted(left), this.promoted(right)];
    if (one.size !== other.size) return one.size > other.size ? one : other;
    return one.signed ? other : one;
  }

  private both(left: Scalar, right: Scalar, shape: BareType): Code {
    return [left, right].flatMap(({ code }) => (isSigned(shape) ? code : [...code, ...fit(shape)]));
  }

  private stride({ shape }: Scalar): number {
    const target = shape.kind === 'pointer' ? this.resolve(shape.target) : undefined;
    if (!target?.size || target.kind === 'unknown') throw unsupported('step through objects of unknown size');
    return target.size;
  }

  private movePointer(operator: ArithmeticOperator, left: Scalar, right: Scalar): Scalar {
    const stride = constant(this.stride(left));
    const { shape } = left;
    if (operator === '-' && right.shape.kind === 'pointer' && this.stride(right) === this.stride(left)) {
      const code: Code = [
        ...left.code,
        ...right.code,
        'sub',
        ...extend(shape.size * 8, true),
        ...stride,
        'div_signed',
      ];
      return { shape: this.site.context.env.types.long, code };
    }
    if ((operator !== '+' && operator !== '-') || !isIntegral(right.shape))
      throw new DebuggerError('Argument to arithmetic operation not a number or boolean.');
    return {
      shape,
      code: [...left.code, ...right.code, ...stride, 'mul', operator === '+' ? 'add' : 'sub', ...fit(shape)],
    };
  }

  private shift(operator: '<<' | '>>', left: Scalar, right: Scalar): Scalar {
    const shape = this.promoted(left);
    this.promoted(right);
    // The engine warns of a count that is out of range, so a condition then fails, by a division by zero.
    const check: Code =
      this.site.purpose === 'condition'
        ? ['dup', ...constant(shape.size * 8), 'less_unsigned', ...constant(1), 'swap', 'div_unsigned', 'pop']
        : [];
    const operation = operator === '<<' ? 'lsh' : shape.signed ? 'rsh_signed' : 'rsh_unsigned';
    return { shape, code: [...left.code, ...right.code, ...check, operation, ...fit(shape)] };
  }

  protected arithmetic(operator: ArithmeticOperator, left: Scalar, right: Scalar): Scalar {
    if (left.shape.kind === 'pointer') return this.movePointer(operator, left, right);
    if (right.shape.kind === 'pointer' && operator === '+') return this.movePointer(operator, right, left);
    if (operator === '<<' || operator === '>>') return this.shift(operator, left, right);
    const shape = this.common(left, right);
    const sign = shape.signed ? 'signed' : 'unsigned';
    if ((operator === '/' || operator === '%') && this.site.ignoresFaults && shape.signed && shape.size === 8)
      throw unsupported('divide signed 64-bit numbers safely on this target');
    const names = {
      '+': 'add',
      '-': 'sub',
      '*': 'mul',
      '&': 'bit_and',
      '|': 'bit_or',
      '^': 'bit_xor',
      '/': `div_${sign}`,
      '%': `rem_${sign}`,
    } as const;
    return { shape, code: [...this.both(left, right, shape), names[operator], ...fit(shape)] };
  }

  protected comparison(operator: ComparisonOperator, left: Scalar, right: Scalar): Code {
    const numbers = isIntegral(left.shape) && isIntegral(right.shape);
    const shape = numbers ? this.common(left, right) : this.resolve(this.site.context.env.types.dataPointer);
    const less = isSigned(shape) ? 'less_signed' : 'less_unsigned';
    const tests: Record<ComparisonOperator, Code> = {
      '==': ['equal'],
      '!=': ['equal', 'log_not'],
      '<': [less],
      '>': ['swap', less],
      '<=': ['swap', less, 'log_not'],
      '>=': [less, 'log_not'],
    };
    return [...this.both(left, right, shape), ...tests[operator]];
  }
}
