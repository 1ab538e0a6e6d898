import { visible } from '../../../support/text.ts';
import { C_LANGUAGES } from '../c/index.ts';
import type { Language } from '../language.ts';
import { Parser } from './parser.ts';
import { actualType, declare } from './type-printer.ts';
import { LOGICAL } from './types.ts';
import { ValuePrinter } from './value-printer.ts';

const [C] = C_LANGUAGES;

export const FORTRAN: Language = {
  name: 'fortran',
  ignoresCase: true,
  memberAtEnd: /\s*%\s*\w*$/,
  actualType,
  parse: (text, context, options) => new Parser(text, context).parse(options?.stopAtComma),
  booleanType: () => LOGICAL,
  typeName: (type, _env, name) => declare(type, visible(name ?? '')),
  describeType: (type) => declare(type, '', true),
  printValue: (value, options, out, depth) => new ValuePrinter(options, out, C).print(value, depth ?? 0),
  printResult: (value, options, out) => new ValuePrinter(options, out, C).printResult(value),
  quoteCharacter: C.quoteCharacter,
  printStringAt: C.printStringAt,
};
