import type { Program } from '../stack/context.ts';
import type { Frame } from '../stack/frame.ts';
import type { Scope } from '../symbols/model.ts';
import type { Type } from '../symbols/types.ts';
import type { BuiltinTypes } from './builtin-types.ts';
import type { ConvenienceVariables } from './convenience.ts';
import type { Expression } from './expression.ts';
import type { ValueHistory } from './history.ts';
import type { Language } from './languages/language.ts';
import type { MacroScope } from './macros/scope.ts';
import type { PrinterRegistry } from './printers/registry.ts';
import type { Value } from './value.ts';

/** The program that a value belongs to. */
export interface Environment extends Program {
  readonly types: BuiltinTypes;
  readonly printers: PrinterRegistry;
  /** AT_HWCAP, which the resolver of an indirect function takes. */
  readonly hardwareCapabilities: bigint;
}

/** Everything that parsing, evaluating and printing an expression depend on. */
export interface Context {
  readonly env: Environment;
  readonly language: Language;
  readonly frame: Frame | undefined;
  /** Where names are looked up. */
  readonly scope: Scope | undefined;
  readonly macros: MacroScope;
  readonly variables: ConvenienceVariables;
  readonly history: ValueHistory;
  /** Runs a function in the program. `returnType` stands in where it has no debug information. */
  callFunction(callee: Value, args: readonly Value[], returnType?: Type): Value;
  /** Takes memory from the program's heap. */
  allocate(size: number): bigint;
  /** Is shown the value of each part of an expression. */
  observe?(node: Expression, value: Value): void;
  /** Told of what an assignment has written to memory. */
  assigned?(address: bigint, length: number): void;
  warn(message: string): void;
  /** A line that a `set debug` setting asks for. */
  trace(line: string): void;
}

/** An evaluation under way, for the operators that evaluate their own operands. */
export interface Evaluation {
  readonly context: Context;
  /** False when only the result's type is wanted. */
  readonly live: boolean;
  /** `expected` is the type that the value is about to be converted to, which shapes a list in braces. */
  value(node: Expression, expected?: Type): Value;
  /** Stands in for a value when only its type is wanted. */
  placeholder(type: Type): Value;
}
