import { DebuggerError, orUndefined } from '../support/errors.ts';
import { MemoryStorage } from '../stack/storage.ts';
import type { Type } from '../symbols/types.ts';
import type { Context, Evaluation } from './context.ts';
import type { Expression } from './expression.ts';
import { addressOf, artificialArray, dereference, selectMember, subscript } from './operators/access.ts';
import { arithmetic, compare, unaryArithmetic } from './operators/arithmetic.ts';
import { evaluateCall } from './operators/call.ts';
import { cast } from './operators/cast.ts';
import { complexParts, decay, isTrue, pointee, referent, toAddress } from './operators/kinds.ts';
import { evaluateList } from './operators/list.ts';
import {
  entryValue,
  frameHolding,
  linkerSymbolType,
  linkerSymbolValue,
  registerValue,
  symbolValue,
} from './symbol-values.ts';
import { Value } from './value.ts';

type Node<Op extends Expression['op']> = Extract<Expression, { op: Op }>;

/** Evaluates with all its effects. The result may still be unread. */
export function evaluate(expression: Expression, context: Context): Value {
  return new Evaluator(context, true).value(expression);
}

/** The type that an expression would have. Nothing is changed or called, and no memory need be readable. */
export function typeOf(expression: Expression, context: Context): Type {
  if (expression.op === 'type') return expression.type;
  if (expression.op === 'linker-symbol') return linkerSymbolType(expression.symbol);
  const value = new Evaluator(context, false).value(expression);
  return context.language.actualType?.(value) ?? value.type;
}

/** Memory that holds ones everywhere, so that no division by it fails. It stands in when only types matter. */
const PLACEHOLDER_MEMORY = {
  readSome: (_address: bigint, length: number): Uint8Array => new Uint8Array(length).fill(1),
  write: (): void => undefined,
};

function mayHaveOperators({ shape, env }: Value): boolean {
  const { kind } = shape.kind === 'pointer' && shape.reference ? env.space.resolve(shape.target) : shape;
  return kind === 'struct' || kind === 'enum';
}

class Evaluator implements Evaluation {
  constructor(
    readonly context: Context,
    readonly live: boolean,
  ) {}

  value(node: Expression, expected?: Type): Value {
    const value = this.compute(node, expected);
    if (this.live) this.context.observe?.(node, value);
    return value;
  }

  private compute(node: Expression, expected?: Type): Value {
    const { context } = this;
    switch (node.op) {
      case 'constant':
        // A placeholder has an address, so that a string need not be copied into the program.
        return node.value.shape.kind === 'array' ? this.guarded(node.value) : node.value;
      case 'symbol':
        return this.symbol(node);
      case 'entry-value':
        return this.entryValue(node);
      case 'linker-symbol':
        return this.linkerSymbol(node);
      case 'register':
        return this.register(node.name);
      case 'convenience':
        return context.variables.get(node.name, context);
      case 'history':
        return context.history.get(node.index);
      case 'type':
        throw new DebuggerError('Attempt to use a type name as an expression');
      case 'unary':
        return this.unary(node);
      case 'binary':
        return this.binary(node);
      case 'assign':
        return this.assign(node);
      case 'increment':
        return this.increment(node);
      case 'conditional':
        return this.value(isTrue(this.value(node.test)) ? node.yes : node.no, expected);
      case 'special':
        return node.evaluate(this, expected);
      case 'member':
        return this.member(node);
      case 'call':
        return evaluateCall(this, node);
      case 'cast':
        return this.cast(node);
      case 'at-address':
        return this.guarded(Value.at(context.env, node.type, toAddress(this.value(node.operand), context)));
      case 'array':
        return evaluateList(this, node.elements, expected);
    }
  }

  placeholder(type: Type): Value {
    return Value.in(this.context.env, type, new MemoryStorage(PLACEHOLDER_MEMORY, 0n));
  }

  /** Keeps an evaluation for the type alone from reading through a pointer. */
  private guarded(value: Value): Value {
    return this.live || this.context.language.actualType ? value : this.placeholder(value.type);
  }

  private overloaded(operator: string, ...operands: Value[]): Value | undefined {
    const { language } = this.context;
    return language.applyOperator && operands.some(mayHaveOperators)
      ? language.applyOperator(operator, operands, this)
      : undefined;
  }

  private truth(holds: boolean): Value {
    const { env, language } = this.context;
    return Value.ofInteger(env, language.booleanType(env), holds ? 1n : 0n);
  }

  private symbol({ symbol }: Node<'symbol'>): Value {
    const read = (): Value => symbolValue(this.context.env, symbol, this.context.frame);
    if (this.live || symbol.kind !== 'variable') return read();
    const value = orUndefined(read);
    return value ? this.guarded(value) : this.placeholder(symbol.type);
  }

  private member({ operand, name, arrow }: Node<'member'>): Value {
    const { language } = this.context;
    if (language.selectMember) return language.selectMember(this.value(operand), name, arrow, this);
    return selectMember(this.value(operand), name, arrow, (pointer) => this.guarded(pointee(pointer)));
  }

  private entryValue({ variable }: Node<'entry-value'>): Value {
    if (!this.live) return this.placeholder(variable.type);
    const frame = frameHolding(variable, this.context.frame);
    if (!frame) throw new DebuggerError('No frame.');
    return entryValue(this.context.env, variable, frame);
  }

  private linkerSymbol({ symbol }: Node<'linker-symbol'>): Value {
    if (linkerSymbolType(symbol).kind === 'unknown') {
      throw new DebuggerError(`'${symbol.name}' has unknown type; cast it to its declared type`);
    }
    return linkerSymbolValue(this.context.env, symbol, this.context.frame);
  }

  private register(name: string): Value {
    const { env, frame } = this.context;
    const register = env.arch.registerNamed(name);
    if (!register) throw new DebuggerError(`Register $${name} not available.`);
    if (!this.live) return this.placeholder(register.type);
    if (!frame) throw new DebuggerError('No registers.');
    const { frameBaseOffset } = env.arch;
    if (name !== 'fp' || frameBaseOffset === undefined) return registerValue(env, register, frame);
    return Value.ofInteger(env, env.types.dataPointer, frame.activation.cfa - BigInt(frameBaseOffset));
  }

  private unary({ operator, operand }: Node<'unary'>): Value {
    const { context } = this;
    switch (operator) {
      case '&':
        return this.addressOf(operand);
      case 'sizeof':
      case 'alignof':
        return this.measure(operator, operand);
      case 'real':
      case 'imaginary': {
        const value = this.value(operand);
        if (value.shape.kind !== 'complex') throw new DebuggerError('expected a complex number');
        return complexParts(value)[operator === 'real' ? 0 : 1];
      }
      default: {
        const value = this.value(operand);
        const own = this.overloaded(operator, value);
        if (own || operator === '!') return own ?? this.truth(!isTrue(value));
        return operator === '*'
          ? this.guarded(dereference(value, context))
          : unaryArithmetic(operator, value, context);
      }
    }
  }

  private addressOf(operand: Expression): Value {
    const { context } = this;
    if (operand.op === 'linker-symbol')
      return addressOf(linkerSymbolValue(context.env, operand.symbol, context.frame), context);
    if (operand.op === 'unary' && operand.operator === '*') {
      const inner = this.value(operand.operand);
      const own = this.overloaded('*', inner);
      if (own) return addressOf(own, context);
      const pointer = decay(inner, context);
      if (pointer.shape.kind === 'pointer') return pointer.movedTo(undefined);
      return addressOf(dereference(pointer, context), context);
    }
    if (operand.op === 'cast' && operand.operand.op === 'linker-symbol')
      throw new DebuggerError('Attempt to take address of value not located in memory.');
    const value = this.value(operand);
    if (operand.op === 'symbol' && referent(value).address === undefined)
      this.explainNoAddress(operand, value);
    return this.live || value.address !== undefined
      ? addressOf(value, context)
      : addressOf(this.placeholder(value.type), context);
  }

  private explainNoAddress({ symbol }: Node<'symbol'>, value: Value): never {
    const register = value.home?.storage.registerName;
    if (register)
      throw new DebuggerError(
        `Address requested for identifier "${symbol.name}" which is in register $${register}`,
      );
    if (symbol.kind === 'constant')
      throw new DebuggerError('Attempt to take address of value not located in memory.');
    throw new DebuggerError(`Can't take address of "${symbol.name}" which isn't an lvalue.`);
  }

  private measure(operator: 'sizeof' | 'alignof', operand: Expression): Value {
    const { env } = this.context;
    const declared =
      operand.op === 'type' ? operand.type : new Evaluator(this.context, false).value(operand).type;
    let type = env.space.resolve(declared);
    if (type.kind === 'pointer' && type.reference) type = env.space.resolve(type.target);
    // As in C, the operand is evaluated if it is a variable-length array.
    if (this.live && operand.op === 'binary' && type.kind === 'array' && type.dynamicBound)
      this.value(operand);
    if (operator === 'sizeof') return Value.ofInteger(env, env.types.unsignedLong, BigInt(type.size));
    return Value.ofInteger(env, env.types.int, BigInt(declared.alignment ?? env.arch.alignmentOf(type)));
  }

  private binary({ operator, left, right }: Node<'binary'>): Value {
    const { context } = this;
    const first = this.value(left);
    if (operator === ',') return this.value(right);
    if (operator === '@')
      return this.guarded(artificialArray(first, new Evaluator(context, true).value(right)));
    const isSettled =
      (operator === '&&' || operator === '||') &&
      referent(first).shape.kind !== 'struct' &&
      isTrue(first) === (operator === '||');
    if (isSettled) return this.truth(operator === '||');
    const second = this.value(right);
    const own = this.overloaded(operator, first, second);
    if (own) return own;
    switch (operator) {
      case '&&':
        return this.truth(isTrue(first) && isTrue(second));
      case '||':
        return this.truth(isTrue(first) || isTrue(second));
      case '[]':
        return this.guarded(subscript(first, second, context));
      case '==':
      case '!=':
      case '<':
      case '>':
      case '<=':
      case '>=':
        return this.truth(compare(operator, first, second, context));
      default: {
        const dividesForType = !this.live && (operator === '/' || operator === '%');
        return arithmetic(operator, first, dividesForType ? this.placeholder(second.type) : second, context);
      }
    }
  }

  private assign({ operator, left, right }: Node<'assign'>): Value {
    const target = this.value(left);
    const source = this.value(right, left.op === 'convenience' ? undefined : target.type);
    const own = left.op === 'convenience' ? undefined : this.overloaded(`${operator ?? ''}=`, target, source);
    if (own) return own;
    if (!this.live) return left.op === 'convenience' && !operator ? source : target;
    return this.store(left, target, operator ? arithmetic(operator, target, source, this.context) : source);
  }

  private increment({ operand, by, postfix }: Node<'increment'>): Value {
    const { context } = this;
    const target = this.value(operand);
    const zero = Value.ofInteger(context.env, context.env.types.int, 0n);
    const own = this.overloaded(by > 0 ? '++' : '--', target, ...(postfix ? [zero] : []));
    if (own || !this.live) return own ?? target;
    const before = referent(target).movedTo(undefined);
    const one = Value.ofInteger(context.env, context.env.types.int, BigInt(by));
    const after = this.store(operand, target, arithmetic('+', before, one, context));
    return postfix ? before : after;
  }

  private store(node: Expression, place: Value, source: Value): Value {
    const { context } = this;
    if (node.op === 'convenience' && !context.variables.isComputed(node.name))
      return context.variables.set(node.name, source);
    const target = referent(place);
    const converted = cast(source, target.type, context);
    const bits = target.home?.bitField?.size;
    if (
      bits &&
      converted.toInteger() >> BigInt(bits) !== 0n &&
      converted.toInteger() >> BigInt(bits - 1) !== -1n
    ) {
      context.warn(`Value does not fit in ${bits} bits.`);
    }
    const stored = target.store(converted);
    if (target.address !== undefined) context.assigned?.(target.address, target.size);
    return stored;
  }

  private cast({ type, operand }: Node<'cast'>): Value {
    const { context } = this;
    // The cast says what a symbol without debug information is, or returns.
    if (operand.op === 'linker-symbol' && linkerSymbolType(operand.symbol).kind === 'unknown') {
      return this.guarded(linkerSymbolValue(context.env, operand.symbol, context.frame).retyped(type));
    }
    const value = operand.op === 'call' ? evaluateCall(this, operand, type) : this.value(operand, type);
    // A list in braces would have to be copied into the program to be cast.
    if (
      !this.live &&
      ((value.shape.kind === 'array' && value.address === undefined) || value.shape.kind === 'pointer')
    )
      return this.placeholder(type);
    return this.guarded(cast(value, type, context));
  }
}
