import type { Language } from '../language.ts';
import { Lexer } from './lexer.ts';
import { Parser } from './parser.ts';
import { printStringAt, quoteCharacter } from './strings.ts';
import { TypePrinter } from './type-printer.ts';
import { ValuePrinter } from './value-printer.ts';

function cLike(name: string): Language {
  return {
    name,
    parse: (text, context, options) =>
      new Parser(new Lexer(text, options?.stopAtComma ?? false, context.macros), context).parse(),
    booleanType: (env) => env.types.int,
    typeName: (type, env, declared) => new TypePrinter(env).declare(type, declared ?? '', declared ? 0 : -1),
    describeType: (type, env, layout) => new TypePrinter(env, layout).declare(type, '', 1),
    printValue: (value, options, out, depth) => new ValuePrinter(options, out).print(value, depth ?? 0),
    printResult: (value, options, out) => new ValuePrinter(options, out).printResult(value),
    quoteCharacter,
    printStringAt,
  };
}

export const C_LANGUAGES: readonly Language[] = ['c', 'asm', 'minimal'].map(cLike);
