import type { Output } from '../../support/output.ts';
import type { ProgramSpace } from '../../symbols/program-space.ts';
import type { BareType, Type } from '../../symbols/types.ts';
import type { Context, Environment, Evaluation } from '../context.ts';
import type { Expression } from '../expression.ts';
import type { PrintOptions } from '../print/options.ts';
import type { Value } from '../value.ts';

export interface Parsed {
  readonly expression: Expression;
  /** What follows the expression: nothing, or text from a stopping comma, `if` or `thread`. */
  readonly rest: string;
}

/** Asks for the offset and size of each member. */
export interface Layout {
  readonly inHex: boolean;
}

export interface Scalar {
  readonly type: BareType;
  readonly offset: number;
}

/** How a value goes into or out of a function: as in C, in a way that is not known, or as these, each in a register. */
export type Passing = 'usual' | 'unknown' | readonly Scalar[];

/** A source language: a parser, a value printer and a type printer over the shared evaluator. */
export interface Language {
  readonly name: string;
  /** What `set case-sensitive auto` and `set check range auto` follow. */
  readonly ignoresCase?: boolean;
  readonly checksRanges?: boolean;
  /** What `set print nibbles` puts between groups of digits, if not a space. */
  readonly digitSeparator?: string;
  /** For completion: a selector and the start of a member's name, if that is not written with `.` or `->`. */
  readonly memberAtEnd?: RegExp;
  /** For a language whose types depend on values, so that even `ptype` reads memory: a value's type as it is now. */
  actualType?(value: Value): Type;
  parse(text: string, context: Context, options?: { readonly stopAtComma?: boolean }): Parsed;
  /** For a language that has its own calling convention. */
  passing?(type: Type, way: 'argument' | 'result', space: ProgramSpace): Passing;
  /** The type of a comparison's result. */
  booleanType(env: Environment): Type;
  /** Applies an operator that the program defines, to operands of which one is a struct or an enum. */
  applyOperator?(operator: string, operands: readonly Value[], evaluation: Evaluation): Value | undefined;
  /** Takes over `.` and `->` where a struct has more than its fields. */
  selectMember?(operand: Value, name: string, arrow: boolean, evaluation: Evaluation): Value;
  /** A type as the source would name it; with a `name`, the declaration of something of that type. */
  typeName(type: Type, env: Environment, name?: string): string;
  /** A type with its typedefs undone and its members listed, as `ptype` shows it. */
  describeType(type: Type, env: Environment, layout?: Layout, flags?: string): string;
  /** A value as it appears inside another, or in a list of variables. */
  printValue(value: Value, options: PrintOptions, out: Output, depth?: number): void;
  /** A value on its own, as `print` shows it: a pointer also says its type. */
  printResult(value: Value, options: PrintOptions, out: Output): void;
  /** A character with its quotes. */
  quoteCharacter(value: Value): string;
  /** Prints the string at an address, and returns the address after what was printed. */
  printStringAt(element: Type, address: bigint, env: Environment, options: PrintOptions, out: Output): bigint;
}
