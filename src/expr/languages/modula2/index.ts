import { visible } from '../../../support/text.ts';
import { C_LANGUAGES } from '../c/index.ts';
import type { Language } from '../language.ts';
import { Parser } from './parser.ts';
import { BOOLEAN, declare } from './types.ts';
import { ValuePrinter } from './value-printer.ts';

const [C] = C_LANGUAGES;

export const MODULA_2: Language = {
  name: 'modula-2',
  checksRanges: true,
  parse: (text, context, options) => new Parser(text, context).parse(options?.stopAtComma),
  booleanType: () => BOOLEAN,
  typeName: (type, _env, name) => (name ? `${visible(name)} : ${declare(type)}` : declare(type)),
  describeType: (type) => declare(type, true),
  printValue: (value, options, out, depth) => new ValuePrinter(options, out, C).print(value, depth ?? 0),
  printResult: (value, options, out) => new ValuePrinter(options, out, C).printResult(value),
  quoteCharacter: C.quoteCharacter,
  printStringAt: C.printStringAt,
};
