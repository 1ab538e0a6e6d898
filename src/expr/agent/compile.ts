import { DebuggerError } from '../../support/errors.ts';
import type { ProgramSymbol } from '../../symbols/model.ts';
import { arrayOf, integerType, type Type } from '../../symbols/types.ts';
import { evaluate, typeOf } from '../evaluate.ts';
import { type Expression, subexpressions } from '../expression.ts';
import { findMember } from '../operators/access.ts';
import { isIntegral } from '../operators/kinds.ts';
import { linkerSymbolType, symbolValue } from '../symbol-values.ts';
import type { Value } from '../value.ts';
import { choose, type Code, constant, offsetBy } from './code.ts';
import { fit, isScalar, type Operand, Operators, type Scalar, unsupported } from './operands.ts';
import { record, registerPlace, type Site, variablePlace } from './places.ts';

type Node<Op extends Expression['op']> = Extract<Expression, { op: Op }>;

const STATE_VARIABLE_TYPE = integerType('long long', 8, true);
const AS_TRUTH: Code = ['log_not', 'log_not'];

/** Code that leaves an expression's value on the stack. Throws if bytecode cannot give it. */
export function compileValue(expression: Expression, site: Site): Code {
  return new Compiler(site).value(expression).code;
}

/** The same, with the value's type. */
export function compileScalar(expression: Expression, site: Site): Scalar {
  return new Compiler(site).value(expression);
}

/** Code that records all that it takes to print an expression, with so many characters of a string that it points to. */
export function compileCollection(expression: Expression, site: Site, stringLimit = 0): Code {
  return new Compiler(site).collection(expression, stringLimit);
}

function operandOf({ shape, code }: Scalar): Operand {
  return { type: shape, place: { kind: 'value', code } };
}

function inMemory(type: Type, code: Code, mapped = false): Operand {
  return { type, place: { kind: 'memory', code, mapped } };
}

class Compiler extends Operators {
  value(node: Expression): Scalar {
    return this.scalar(this.operand(node));
  }

  collection(node: Expression, stringLimit: number): Code {
    const operand = this.referent(this.operand(node));
    const { place, bitField } = operand;
    const shape = this.resolve(operand.type);
    const target = shape.kind === 'pointer' ? this.resolve(shape.target) : undefined;
    if (
      stringLimit > 0 &&
      target?.kind === 'integer' &&
      target.meaning === 'character' &&
      place.kind !== 'scattered'
    )
      return [...this.scalar(operand).code, ...constant(stringLimit), 'tracenz'];
    return record(place, bitField ? Math.ceil((bitField.offset + bitField.size) / 8) : shape.size);
  }

  private operand(node: Expression): Operand {
    const { env } = this.site.context;
    switch (node.op) {
      case 'constant':
        return this.known(node.value);
      case 'symbol':
        return this.symbol(node.symbol);
      case 'linker-symbol':
        return this.linkerSymbol(node, linkerSymbolType(node.symbol));
      case 'register': {
        const register = env.arch.registerNamed(node.name);
        if (!register || (node.name === 'fp' && register.name !== 'fp'))
          throw unsupported(`read $${node.name}`);
        return { type: register.type, place: registerPlace(this.site, register) };
      }
      case 'convenience':
        return this.stateVariable(node.name, 'getv', []);
      case 'assign':
        return this.assign(node);
      case 'unary':
        return this.unary(node);
      case 'binary':
        return this.binary(node);
      case 'conditional':
        return this.conditional(node);
      case 'member':
        return this.member(node);
      case 'cast':
        return this.cast(node);
      case 'at-address':
        return inMemory(node.type, this.value(node.operand).code);
      default:
        throw new DebuggerError(`Unsupported operator "${node.op}" in an agent expression.`);
    }
  }

  private known(value: Value): Operand {
    if (value.shape.kind === 'function' && value.address !== undefined)
      return inMemory(value.type, constant(value.address));
    if (!isScalar(value.shape)) throw unsupported('compute with anything but integers and pointers');
    return { type: value.type, place: { kind: 'value', code: constant(value.toInteger()) } };
  }

  private symbol(symbol: ProgramSymbol): Operand {
    if (symbol.kind !== 'variable') return this.known(symbolValue(this.site.context.env, symbol, undefined));
    return { type: symbol.type, place: variablePlace(this.site, symbol) };
  }

  private linkerSymbol({ symbol }: Node<'linker-symbol'>, type: Type): Operand {
    if (symbol.kind === 'thread-local') throw unsupported('find a thread-local variable');
    if (type.kind === 'unknown')
      throw new DebuggerError(`'${symbol.name}' has unknown type; cast it to its declared type`);
    return inMemory(type, constant(symbol.address));
  }

  private stateVariable(name: string, operation: 'getv' | 'setv', before: Code): Operand {
    const number = this.site.stateVariable(name);
    if (number === undefined)
      throw new DebuggerError(
        `$${name} is not a trace state variable${operation === 'setv' ? ', may not assign to it' : '; GDB agent expressions cannot use convenience variables.'}`,
      );
    const recording: Code = this.site.purpose === 'collect' ? [['tracev', number]] : [];
    return operandOf({ shape: STATE_VARIABLE_TYPE, code: [...before, [operation, number], ...recording] });
  }

  private assign({ operator, left, right }: Node<'assign'>): Operand {
    if (left.op !== 'convenience') throw new DebuggerError('May only assign to trace state variables');
    const source = operator
      ? this.arithmetic(operator, this.value(left), this.value(right))
      : this.value(right);
    return this.stateVariable(left.name, 'setv', source.code);
  }

  private truth(code: Code): Operand {
    const { env, language } = this.site.context;
    return { type: language.booleanType(env), place: { kind: 'value', code } };
  }

  private pointee({ shape, code }: Scalar): Operand {
    const type =
      shape.kind === 'pointer'
        ? shape.target
        : shape.kind === 'integer'
          ? this.site.context.env.types.int
          : undefined;
    if (!type || this.resolve(type).kind === 'void')
      throw new DebuggerError('Attempt to dereference a generic pointer.');
    return inMemory(type, code);
  }

  private unary(node: Node<'unary'>): Operand {
    const { operator, operand } = node;
    const { context } = this.site;
    if (operator === 'sizeof' || operator === 'alignof') {
      if (this.resolve(typeOf(operand, context)).size === 0)
        throw unsupported('measure an object of unknown size');
      return this.known(evaluate(node, context));
    }
    if (operator === '&') {
      const { type, place, bitField } = this.referent(this.operand(operand));
      if (place.kind !== 'memory' || bitField)
        throw new DebuggerError('Attempt to take address of value not located in memory.');
      return { type: context.env.types.pointerTo(type), place: { kind: 'value', code: place.code } };
    }
    if (operator === 'real' || operator === 'imaginary') throw unsupported('compute with complex numbers');
    const value = this.value(operand);
    if (operator === '*') return this.pointee(value);
    if (operator === '!') return this.truth([...value.code, 'log_not']);
    const code: Record<typeof operator, Code> = {
      '+': value.code,
      '-': [...constant(0), ...value.code, 'sub'],
      '~': [...value.code, 'bit_not'],
    };
    return operandOf({ shape: this.promoted(value), code: code[operator] });
  }

  private binary({ operator, left, right }: Node<'binary'>): Operand {
    if (operator === '@') return this.repeat(left, right);
    if (operator === ',') {
      const last = this.operand(right);
      return {
        ...last,
        place: { ...last.place, code: [...this.value(left).code, 'pop', ...last.place.code] },
      };
    }
    const [first, second] = [this.value(left), this.value(right)];
    switch (operator) {
      case '&&':
        return this.truth([...first.code, ...choose([...second.code, ...AS_TRUTH], constant(0))]);
      case '||':
        return this.truth([...first.code, ...choose(constant(1), [...second.code, ...AS_TRUTH])]);
      case '[]': {
        const address = this.arithmetic('+', first, second);
        const array = this.resolve(this.operand(left).type);
        if (address.shape.kind !== 'pointer' || (array.kind === 'array' && array.lowerBound !== 0))
          throw new DebuggerError('cannot subscript requested type');
        return this.pointee(address);
      }
      case '==':
      case '!=':
      case '<':
      case '>':
      case '<=':
      case '>=':
        return this.truth(this.comparison(operator, first, second));
      default:
        return operandOf(this.arithmetic(operator, first, second));
    }
  }

  private repeat(left: Expression, right: Expression): Operand {
    const { type, place } = this.referent(this.operand(left));
    const varies = (part: Expression): boolean =>
      part.op === 'symbol'
        ? part.symbol.kind === 'variable'
        : !['constant', 'binary', 'unary', 'type'].includes(part.op);
    const isSize = right.op === 'unary' && right.operator === 'sizeof';
    if (!isSize && [...subexpressions(right)].some(varies))
      throw new DebuggerError("Right operand of `@' must be a constant, in agent expressions.");
    if (place.kind !== 'memory') throw new DebuggerError("Left operand of `@' must be an object in memory.");
    const count = Number(evaluate(right, this.site.context).toInteger());
    if (count < 1) throw new DebuggerError("Right operand of `@' must be positive.");
    return inMemory(arrayOf(this.resolve(type), count), place.code);
  }

  /** The engine gives the chosen branch its own type, which bytecode must know beforehand. */
  private conditional({ test, yes, no }: Node<'conditional'>): Operand {
    const branches = [this.value(yes), this.value(no)];
    const [one, other] = branches.map((each) => (isIntegral(each.shape) ? this.promoted(each) : each.shape));
    if (one !== other) throw unsupported('choose between values of different types');
    return operandOf({
      shape: one,
      code: [...this.value(test).code, ...choose(branches[0].code, branches[1].code)],
    });
  }

  private member({ operand, name }: Node<'member'>): Operand {
    let outer = this.referent(this.operand(operand));
    for (let depth = 0; depth < 100 && ['pointer', 'array'].includes(this.resolve(outer.type).kind); depth++)
      outer = this.pointee(this.scalar(outer));
    const shape = this.resolve(outer.type);
    if (shape.kind !== 'struct')
      throw new DebuggerError('Attempt to extract a component of a value that is not a structure.');
    const path = findMember(shape, name, this.site.context.env.space);
    if (!path) throw new DebuggerError(`There is no member named ${name}.`);
    if (shape.size === 0 || path.some((each) => each.computedAddress))
      throw unsupported('find a member whose place varies');
    const { type, bitSize } = path[path.length - 1];
    const { place } = outer;
    if (place.kind !== 'memory') return { type, place: { kind: 'scattered', code: record(place, 0) } };
    const bits = path.reduce((sum, each) => sum + each.bitOffset, 0);
    return {
      ...inMemory(type, [...place.code, ...offsetBy(Math.floor(bits / 8))], place.mapped),
      bitField: bitSize ? { offset: bits % 8, size: bitSize } : undefined,
    };
  }

  private cast({ type, operand }: Node<'cast'>): Operand {
    if (operand.op === 'linker-symbol' && linkerSymbolType(operand.symbol).kind === 'unknown')
      return this.linkerSymbol(operand, type);
    const shape = this.resolve(type);
    if (!isScalar(shape) || (shape.kind === 'pointer' && shape.reference))
      throw unsupported('cast to anything but integers and pointers');
    const isBoolean = shape.kind === 'integer' && shape.meaning === 'boolean';
    return operandOf({ shape, code: [...this.value(operand).code, ...(isBoolean ? AS_TRUTH : fit(shape))] });
  }
}
