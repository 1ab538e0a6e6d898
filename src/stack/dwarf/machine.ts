import { hex, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError, FormatError, OptimizedOutError, UnavailableError } from '../../support/errors.ts';
import type { DwarfExpression } from '../../symbols/model.ts';
import { bare } from '../../symbols/types.ts';
import { readMemory } from '../../target/memory.ts';
import type { Activation } from '../activation.ts';
import type { Program } from '../context.ts';
import {
  absentStorage,
  fixedStorage,
  MemoryStorage,
  type Piece,
  PiecedStorage,
  type Storage,
} from '../storage.ts';
import { expressionAt, locate } from '../variables.ts';
import {
  binary,
  type BinaryOperation,
  type Comparison,
  convert,
  holds,
  type Item,
  item,
  itemBytes,
  unary,
} from './arithmetic.ts';
import { passedValue } from './entry-values.ts';
import { type Operation, operationAt, soleOperation } from './operations.ts';

/** What a DWARF expression is evaluated in. */
export interface Surroundings {
  readonly program: Program;
  readonly activation?: Activation;
  /** The address of the descriptor whose bounds are being worked out. */
  readonly objectAddress?: bigint;
  /** How many expressions are waiting on this one. */
  readonly depth?: number;
}

/** A damaged expression can loop or call itself. */
const MOST_OPERATIONS = 100_000;
const DEEPEST = 200;
const BINARY = new Set('and div minus mod mul or plus shl shr shra xor'.split(' '));
const COMPARISONS = new Set('eq ge gt le lt ne'.split(' '));

export function deeper(where: Surroundings, activation = where.activation): Surroundings {
  const depth = (where.depth ?? 0) + 1;
  if (depth > DEEPEST) throw new OptimizedOutError('DWARF expressions refer to each other too deeply');
  return { program: where.program, activation, depth };
}

/** Where the object that an expression describes is. */
export function evaluateLocation(expression: DwarfExpression, size: number, where: Surroundings): Storage {
  return (
    frameSlot(expression, where) ??
    staticPlace(expression, where) ??
    new Machine(expression, where).run().location(size)
  );
}

/** Most locations are an offset from the canonical frame address, which needs no machine. */
function frameSlot(expression: DwarfExpression, { activation, program }: Surroundings): Storage | undefined {
  const operation = soleOperation(expression);
  const base = operation?.name === 'fbreg' ? activation?.code.function()?.frameBase : undefined;
  if (!activation || !operation || base?.kind !== 'expression') return undefined;
  if (soleOperation(base.expression)?.name !== 'call_frame_cfa') return undefined;
  const address = activation.cfa + operation.operands[0];
  return new MemoryStorage(program.memory, BigInt.asUintN(expression.context.addressSize * 8, address));
}

/** Most of the rest are one address. */
function staticPlace(expression: DwarfExpression, { program }: Surroundings): Storage | undefined {
  const operation = soleOperation(expression);
  if (operation?.name !== 'addr') return undefined;
  const { module, addressSize } = expression.context;
  return new MemoryStorage(
    program.memory,
    BigInt.asUintN(addressSize * 8, operation.operands[0] + module.bias),
  );
}

export function evaluateItem(expression: DwarfExpression, where: Surroundings, initial?: bigint): Item {
  return new Machine(expression, where, initial).run().result();
}

/** The number that an expression computes, or that is in the register it names. */
export function evaluateNumber(expression: DwarfExpression, where: Surroundings, initial?: bigint): bigint {
  return evaluateItem(expression, where, initial).bits;
}

class Machine {
  private readonly stack: Item[] = [];
  private readonly pieces: Piece[] = [];
  /** Set once an operation has said that the object is somewhere other than at the address on the stack. */
  private place: ((size: number) => Storage) | undefined;
  private readonly plain: Pick<Item, 'size'>;

  constructor(
    private expression: DwarfExpression,
    private readonly where: Surroundings,
    initial?: bigint,
  ) {
    this.plain = { size: expression.context.addressSize };
    if (initial !== undefined) this.push(initial);
  }

  run(depth = 0): this {
    for (let at = 0, count = 0; at < this.expression.code.length; count++) {
      if (count > MOST_OPERATIONS || depth > DEEPEST)
        throw new FormatError('A DWARF expression does not end');
      const operation = operationAt(this.expression, at);
      const { name, end, operands } = operation;
      const jumps = name === 'skip' || (name === 'bra' && this.pop().bits !== 0n);
      if (name === 'call' || name === 'call_ref') this.call(operation, depth);
      else if (name !== 'skip' && name !== 'bra') this.perform(operation);
      at = jumps ? end + Number(operands[0]) : end;
    }
    return this;
  }

  location(size: number): Storage {
    if (this.pieces.length > 0) return new PiecedStorage(this.pieces, this.order);
    if (this.place) return this.place(size);
    return this.stack.length > 0
      ? new MemoryStorage(this.where.program.memory, this.pop().bits)
      : absentStorage('optimized out');
  }

  result(): Item {
    return this.place && this.stack.length === 0
      ? this.read(this.place(this.plain.size), this.plain)
      : this.pop();
  }

  private get order(): 'little' | 'big' {
    return this.where.program.arch.byteOrder;
  }

  private get activation(): Activation {
    if (!this.where.activation) throw new DebuggerError('No frame selected.');
    return this.where.activation;
  }

  private push(value: bigint): void {
    this.stack.push(item(value, this.plain));
  }

  private pop(): Item {
    const top = this.peek(0);
    this.stack.pop();
    return top;
  }

  private peek(distance: number): Item {
    const found = this.stack.at(-1 - distance);
    if (!found) throw new FormatError('A DWARF expression has too little on its stack');
    return found;
  }

  private typeAt(unitOffset: bigint): Pick<Item, 'size' | 'type'> {
    if (unitOffset === 0n) return this.plain;
    const { context } = this.expression;
    const type = bare(context.typeAt(context.keyInUnit(Number(unitOffset))));
    return { type, size: type.size };
  }

  private read(storage: Storage, like: Pick<Item, 'size' | 'type'>): Item {
    const { bytes, gaps } = storage.read(0, like.size);
    if (gaps?.[0].reason === 'unavailable') throw new UnavailableError();
    if (gaps) throw new OptimizedOutError();
    return item(readUnsigned(bytes, this.order), like);
  }

  private register(number: bigint, size: number): Storage {
    const register = this.activation.dwarfRegister(Number(number));
    const storage = this.activation.storageOf(register);
    const skip = this.order === 'big' ? register.type.size - size : 0;
    return skip > 0
      ? new PiecedStorage([{ storage, bitOffset: skip * 8, bitSize: size * 8 }], this.order)
      : storage;
  }

  private perform(operation: Operation): void {
    const { name, operands } = operation;
    const { stack } = this;
    if (BINARY.has(name) || COMPARISONS.has(name)) {
      const [right, left] = [this.pop(), this.pop()];
      if (BINARY.has(name)) stack.push(binary(name as BinaryOperation, left, right));
      else this.push(holds(name as Comparison, left, right) ? 1n : 0n);
      return;
    }
    switch (name) {
      case 'nop':
        return;
      case 'const':
        return this.push(operands[0]);
      case 'abs':
      case 'neg':
      case 'not':
        return void stack.push(unary(name, this.pop()));
      case 'plus_uconst':
        return void stack.push(item(this.peek(0).bits + operands[0], this.pop()));
      case 'dup':
      case 'over':
      case 'pick':
        return void stack.push(this.peek(name === 'pick' ? Number(operands[0]) : Number(name === 'over')));
      case 'drop':
        return void this.pop();
      case 'swap':
        return void stack.push(this.pop(), this.pop());
      case 'rot': {
        const [first, second, third] = [this.pop(), this.pop(), this.pop()];
        return void stack.push(first, third, second);
      }
      case 'convert':
        return void stack.push(convert(this.pop(), this.typeAt(operands[0])));
      case 'reinterpret':
        return void stack.push(item(this.pop().bits, this.typeAt(operands[0])));
      default:
        if (!this.describe(operation)) stack.push(this.fetch(operation));
    }
  }

  /** The operations that get a value from the program or its debug information. */
  private fetch({ name, operands, block = new Uint8Array(), start }: Operation): Item {
    const { context } = this.expression;
    const { memory } = this.where.program;
    const plain = (value: bigint): Item => item(value, this.plain);
    const load = (size: number): bigint =>
      readUnsigned(readMemory(memory, this.pop().bits, size), this.order);
    switch (name) {
      case 'addr':
      case 'addrx': {
        const address = name === 'addr' ? operands[0] : context.indexedAddress(Number(operands[0]));
        // Before a thread-local look-up it is an offset, which does not move with the module.
        return plain(this.endsInThreadLocal() ? address : address + context.module.bias);
      }
      case 'constx':
        return plain(context.indexedAddress(Number(operands[0])));
      case 'const_type':
        return item(readUnsigned(block, this.order), this.typeAt(operands[0]));
      case 'breg':
        return plain(
          this.activation.readInteger(this.activation.dwarfRegister(Number(operands[0]))) + operands[1],
        );
      case 'regval_type':
        return this.read(this.register(operands[0], this.typeAt(operands[1]).size), this.typeAt(operands[1]));
      case 'fbreg':
        return plain(this.frameBase() + operands[0]);
      case 'push_object_address':
        if (this.where.objectAddress === undefined) throw new OptimizedOutError();
        return plain(this.where.objectAddress);
      case 'call_frame_cfa':
        return plain(this.activation.cfa);
      case 'deref':
      case 'deref_size':
        return plain(load(Number(operands[0] ?? this.plain.size)));
      case 'deref_type':
        return item(load(Number(operands[0])), this.typeAt(operands[1]));
      case 'form_tls_address':
        if (!this.where.activation)
          throw new DebuggerError('Cannot read a thread-local variable without registers');
        return plain(this.activation.thread.threadLocalAddress(context.module, this.pop().bits));
      case 'entry_value':
        return passedValue({ code: block, context }, this.activation, this.where);
      case 'parameter_ref':
        return passedValue(context.keyInUnit(Number(operands[0])), this.activation, this.where);
      case 'variable_value': {
        const { location, type } = context.objectAt(context.keyInSection(Number(operands[0])));
        return convert(
          this.read(locate(location, type, deeper(this.where)), { type: bare(type), size: type.size }),
          this.plain,
        );
      }
      default:
        throw new DebuggerError(`Unhandled DWARF expression opcode ${hex(this.expression.code[start])}`);
    }
  }

  private endsInThreadLocal(): boolean {
    const { expression } = this;
    const { end } = operationAt(expression, 0);
    return end === expression.code.length - 1 && operationAt(expression, end).name === 'form_tls_address';
  }

  /** The operations that say where the object, or a piece of it, is. */
  private describe({ name, operands, block = new Uint8Array() }: Operation): boolean {
    if (name === 'reg') {
      this.place = (size) => this.register(operands[0], size);
    } else if (name === 'implicit_value') {
      this.place = () => fixedStorage(block);
    } else if (name === 'stack_value') {
      const top = this.peek(0);
      this.place = (size) =>
        fixedStorage(itemBytes(item(this.pop().bits, { size: Math.min(size, top.size) }), this.order));
    } else if (name === 'implicit_pointer') {
      const { context } = this.expression;
      const { location, type } = context.objectAt(context.keyInSection(Number(operands[0])));
      const pointee = (): { storage: Storage; offset: number } => ({
        storage: locate(location, type, deeper(this.where)),
        offset: Number(operands[1]),
      });
      this.place = () => ({ ...absentStorage('synthetic pointer'), pointee });
    } else if (name === 'piece' || name === 'bit_piece') {
      this.addPiece(Number(operands[0]) * (name === 'piece' ? 8 : 1), Number(operands[1] ?? 0));
    } else {
      return false;
    }
    return true;
  }

  private addPiece(bitSize: number, bitOffset: number): void {
    const { place, stack } = this;
    const inMemory = (): Storage => new MemoryStorage(this.where.program.memory, this.pop().bits);
    const storage = place
      ? place(Math.ceil((bitOffset + bitSize) / 8))
      : stack.length > 0
        ? inMemory()
        : absentStorage('optimized out');
    this.pieces.push({ storage, bitOffset, bitSize });
    this.place = undefined;
  }

  private frameBase(): bigint {
    const { code } = this.activation;
    const base = code.function()?.frameBase;
    const expression = base && expressionAt(base, code.address);
    if (!expression)
      throw new DebuggerError(`Could not find the frame base for "${code.functionName() ?? '??'}".`);
    return evaluateNumber(expression, deeper(this.where));
  }

  private call({ name, operands }: Operation, depth: number): void {
    const caller = this.expression;
    const key = caller.context[name === 'call' ? 'keyInUnit' : 'keyInSection'](Number(operands[0]));
    const callee = expressionAt(caller.context.objectAt(key).location, this.where.activation?.code.address);
    if (!callee) return;
    this.expression = callee;
    this.run(depth + 1);
    this.expression = caller;
  }
}
