import { printStringAt } from '../c/strings.ts';
import type { Language } from '../language.ts';
import { applyOperator } from './access.ts';
import { RustParser } from './parser.ts';
import { passing } from './passing.ts';
import { Scanner } from './scanner.ts';
import { declaration, describeType, typeName } from './type-printer.ts';
import { BOOL } from './types.ts';
import { quoteCharacter, RustValuePrinter, DIGIT_SEPARATOR } from './value-printer.ts';

export const RUST: Language = {
  name: 'rust',
  parse: (text, context, options) =>
    new RustParser(new Scanner(text), context).parse(options?.stopAtComma ?? false),
  digitSeparator: DIGIT_SEPARATOR,
  booleanType: () => BOOL,
  applyOperator,
  passing,
  typeName: (type, env, declared) => (declared ? declaration(type, env, declared) : typeName(type, env)),
  describeType,
  printValue: (value, options, out, depth) => new RustValuePrinter(options, out).print(value, depth ?? 0),
  printResult: (value, options, out) => new RustValuePrinter(options, out).printResult(value),
  quoteCharacter,
  printStringAt,
};
