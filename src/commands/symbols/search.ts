import {
  homeOf,
  isStatic,
  type SearchKind,
  searchLinkerSymbols,
  searchSymbols,
} from '../../control/files/symbol-search.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { visible } from '../../support/text.ts';
import type { LinkerSymbol, ProgramSymbol } from '../../symbols/model.ts';
import { splitFunctionName } from '../../symbols/names/parts.ts';
import type { Type } from '../../symbols/types.ts';
import { basicRegExp } from '../arguments.ts';
import { NewestBreakpoints, setBreakpoint } from '../breakpoints/create.ts';
import { printFileName } from '../files/source-lines.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';

const TYPE_OPTIONS: OptionTable = { q: 'flag' };
const SYMBOL_OPTIONS: OptionTable = { q: 'flag', n: 'flag', t: 'text' };

function withoutTypedefs(type: Type): Type {
  if (type.kind === 'typedef') return withoutTypedefs(type.target);
  if (type.kind !== 'qualified') return type;
  return {
    kind: 'qualified',
    qualifier: type.qualifier,
    target: withoutTypedefs(type.target),
    size: type.size,
  };
}

function declaration({ debug }: Session, symbol: ProgramSymbol): string {
  if (symbol.kind === 'label') return symbol.name;
  const { inferior } = debug;
  const language = debug.languageOf(symbol.unit.scope);
  const { type, name } = symbol;
  if (symbol.kind === 'tag') return `${language.typeName(type, inferior)};`;
  // A full name that has the parameters says more than the type does, such as that a method is const.
  const signed =
    symbol.kind === 'function' && splitFunctionName(symbol.fullName).parameters ? symbol : undefined;
  const declared = (): string =>
    signed
      ? language.typeName(signed.type.returns, inferior, signed.fullName)
      : language.typeName(type, inferior, name);
  if (symbol.kind !== 'typedef') return `${isStatic(symbol) ? 'static ' : ''}${declared()};`;
  return visible(
    type.kind === 'typedef' ? `typedef ${language.typeName(withoutTypedefs(type), inferior)} ${name};` : name,
  );
}

function heading(kind: SearchKind, name: string, type: string | undefined): string {
  const ofType = type === undefined ? '' : ` with type matching regular expression "${type}"`;
  return name
    ? `All ${kind}s matching regular expression "${name}"${ofType}:\n`
    : `All defined ${kind}s${ofType && `${ofType} `}:\n`;
}

export function printDescribed(session: Session, symbols: readonly ProgramSymbol[]): void {
  symbols.forEach((symbol, index) => {
    session.debug.interrupt.poll();
    const file = homeOf(symbol);
    if (index === 0 || homeOf(symbols[index - 1]).name !== file.name) {
      session.print('\nFile ');
      printFileName(session, file);
      session.print(':\n');
    }
    session.print(
      `${symbol.declaration ? `${symbol.declaration.line}:` : ''}\t${declaration(session, symbol)}\n`,
    );
  });
}

function printLinked({ out, debug }: Session, symbols: readonly LinkerSymbol[]): void {
  if (symbols.length > 0) out.text('\nNon-debugging symbols:\n');
  for (const { address, fullName: name, section } of symbols) {
    debug.interrupt.poll();
    out.field('address', paddedAddress(debug.inferior, address), 'address');
    out.text('  ');
    out.field('name', visible(name), section?.executable ? 'function' : undefined);
    out.text('\n');
  }
}

function searching(kind: SearchKind, table: OptionTable): Pick<Command, 'run' | 'complete'> {
  return {
    complete: completeOptions(table, completeExpression),
    run(session, args) {
      const { inferior } = session.debug;
      const options = parseOptions(session, args, table);
      const type = options.text('t');
      const query = {
        kind,
        name: basicRegExp(options.rest),
        type: type === undefined ? type : basicRegExp(type),
      };
      const symbols = searchSymbols(inferior, query);
      if (!options.has('q')) session.print(heading(kind, options.rest, type));
      printDescribed(session, symbols);
      if (!options.has('n')) printLinked(session, searchLinkerSymbols(inferior, query));
    },
  };
}

function rbreak(session: Session, args: string): void {
  const { inferior } = session.debug;
  const parts: (string | undefined)[] = /^([^:]*?)\s*:(?!:)\s*(.*)$/s.exec(args) ?? [];
  const [, fileName, pattern = args] = parts;
  const files = fileName === undefined ? undefined : inferior.space.sourceFilesNamed(fileName);
  const query = { kind: 'function', name: basicRegExp(pattern) } as const;
  const described = searchSymbols(inferior, query)
    .filter((symbol) => files?.some(({ path }) => path === homeOf(symbol).path) ?? true)
    .map((symbol) => [
      `'${homeOf(symbol).path}':'${symbol.kind === 'function' ? symbol.fullName : symbol.name}'`,
      declaration(session, symbol),
    ]);
  const linked = (files ? [] : searchLinkerSymbols(inferior, query)).map(({ fullName: name }) => [
    `'${name}'`,
    `<function, no debug info> ${visible(name)};`,
  ]);
  session.state(NewestBreakpoints).list = [...described, ...linked].flatMap(([location, text]) => {
    session.debug.interrupt.poll();
    const breakpoint = setBreakpoint(session, location);
    session.print(`${text}\n`);
    return breakpoint ?? [];
  });
}

function usage(kind: SearchKind): string {
  return `List the ${kind}s whose names match.
Usage: info ${kind}s [-q] [-n] [-t TYPEREGEXP] [REGEXP]
-q leaves out the heading, and -n the symbols that have no debug information.
-t keeps only those whose type matches too.`;
}

export const SEARCH_COMMANDS: readonly Command[] = [
  { name: 'info functions', help: usage('function'), ...searching('function', SYMBOL_OPTIONS) },
  { name: 'info variables', help: usage('variable'), ...searching('variable', SYMBOL_OPTIONS) },
  {
    name: 'info types',
    help: 'List the types whose names match.\nUsage: info types [-q] [REGEXP]\n-q leaves out the heading.',
    ...searching('type', TYPE_OPTIONS),
  },
  {
    name: 'rbreak',
    helpClass: 'breakpoints',
    help: 'Set a breakpoint on every function whose name matches.\nUsage: rbreak [FILE:]REGEXP\nA "commands" that follows applies to them all.',
    run: rbreak,
  },
];
