import { printStringAt, quoteCharacter } from '../c/strings.ts';
import type { Language } from '../language.ts';
import { applyOperator } from './calls.ts';
import { memberOf, objectOf } from './members.ts';
import { CxxParser } from './parser.ts';
import { BOOL } from './type-parser.ts';
import { CxxTypePrinter } from './type-printer.ts';
import { CxxValuePrinter, DIGIT_SEPARATOR } from './value-printer.ts';

export const CXX: Language = {
  name: 'c++',
  parse: (text, context, options) => new CxxParser(text, context, options?.stopAtComma ?? false).parse(),
  digitSeparator: DIGIT_SEPARATOR,
  booleanType: () => BOOL,
  applyOperator,
  selectMember: (operand, name, arrow, evaluation) =>
    memberOf(objectOf(operand, arrow, evaluation), name, evaluation),
  typeName: (type, env, declared) => new CxxTypePrinter(env).declare(type, declared ?? '', declared ? 0 : -1),
  describeType: (type, env, layout, flags) => new CxxTypePrinter(env, layout, flags).declare(type, '', 1),
  printValue: (value, options, out, depth) => new CxxValuePrinter(options, out).print(value, depth ?? 0),
  printResult: (value, options, out) => new CxxValuePrinter(options, out).printResult(value),
  quoteCharacter,
  printStringAt,
};
