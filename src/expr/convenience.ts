import { DebuggerError } from '../support/errors.ts';
import { type Contents, sliceContents, type Storage } from '../stack/storage.ts';
import type { UnknownType } from '../symbols/types.ts';
import type { Context } from './context.ts';
import { Value } from './value.ts';

export type ConvenienceFunction = (context: Context, args: readonly Value[]) => Value;

/** The type of a convenience function, which carries the function itself. */
export interface InternalFunctionType extends UnknownType {
  readonly functionName: string;
  readonly invoke: ConvenienceFunction;
}

export function internalFunction(value: Value): InternalFunctionType | undefined {
  return 'invoke' in value.shape ? (value.shape as InternalFunctionType) : undefined;
}

/** A variable's cell. Assigning to a member or element writes through it. */
class Cell implements Storage {
  /** It has this cell for its home, unless it is a function, which keeps its own. */
  value: Value;

  constructor(value: Value) {
    this.value = value.movedTo(value.shape.kind === 'function' ? value.home : { storage: this, offset: 0 });
  }

  read(offset: number, size: number): Contents {
    if (offset < 0 || offset + size > this.value.size) throw new DebuggerError('no such vector element');
    return sliceContents(this.value.contents, offset, size);
  }

  write(offset: number, bytes: Uint8Array): void {
    this.read(offset, bytes.length);
    const whole = Uint8Array.from(this.value.bytes);
    whole.set(bytes, offset);
    this.value = Value.ofBytes(this.value.env, this.value.type, whole, this.value.home);
  }
}

/** The debugger's own variables and functions, whose names begin with $. */
export class ConvenienceVariables {
  private readonly entries = new Map<string, Cell | ((context: Context) => Value) | undefined>();
  private readonly functions = new Set<string>();

  /** The newest first. */
  names(): string[] {
    return [...this.entries.keys()].reverse();
  }

  has(name: string): boolean {
    return this.entries.get(name) !== undefined;
  }

  get(name: string, context: Context): Value {
    const entry = this.entries.get(name);
    if (entry instanceof Cell) return entry.value;
    if (entry) return entry(context);
    this.entries.set(name, undefined);
    return Value.void(context.env);
  }

  /** Gives the variable as it then is. */
  set(name: string, value: Value): Value {
    if (this.functions.has(name)) throw new DebuggerError(`Cannot overwrite convenience function ${name}`);
    const cell = new Cell(value);
    this.entries.set(name, cell);
    return cell.value;
  }

  /** Makes a variable void again. */
  clear(name: string): void {
    if (this.entries.has(name)) this.entries.set(name, undefined);
  }

  /** A variable whose value is worked out each time it is read. */
  define(name: string, compute: (context: Context) => Value): void {
    this.entries.set(name, compute);
  }

  /** Whether an assignment goes to the value that the variable stands for, rather than replacing it. */
  isComputed(name: string): boolean {
    return typeof this.entries.get(name) === 'function' && !this.functions.has(name);
  }

  defineFunction(name: string, invoke: ConvenienceFunction): void {
    const type: InternalFunctionType = {
      kind: 'unknown',
      name: '<internal function>',
      size: 0,
      functionName: name,
      invoke,
    };
    this.functions.add(name);
    this.define(name, ({ env }) => Value.ofBytes(env, type, new Uint8Array()));
  }
}
