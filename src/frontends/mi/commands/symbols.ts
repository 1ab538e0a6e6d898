import { basicRegExp } from '../../../commands/arguments.ts';
import { modulesMatching } from '../../../commands/symbols/modules.ts';
import {
  homeOf,
  isStatic,
  searchLinkerSymbols,
  searchSymbols,
  type SymbolQuery,
} from '../../../control/files/symbol-search.ts';
import { paddedAddress } from '../../../expr/print/address.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { cached } from '../../../support/lazy.ts';
import type { ProgramSymbol } from '../../../symbols/model.ts';
import type { Call, MiCommand, MiCommands } from '../command.ts';
import type { Options } from '../input.ts';
import type { Tuple } from '../records.ts';

function queryOf(kind: SymbolQuery['kind'], given: Options['given']): SymbolQuery {
  const type = given.get('--type');
  return {
    kind,
    name: basicRegExp(given.get('--name') ?? ''),
    type: type === undefined ? undefined : basicRegExp(type),
  };
}

function byFile(call: Call, symbols: readonly ProgramSymbol[]): Tuple[] {
  const { sources } = call.debug;
  const files = new Map<string, { filename: string; fullname: string; symbols: Tuple[] }>();
  for (const symbol of symbols) {
    const file = homeOf(symbol);
    cached(files, file.path, () => ({
      filename: sources.displayName(file),
      fullname: sources.fullName(file),
      symbols: [],
    })).symbols.push(symbolTuple(call, symbol));
  }
  return [...files.values()];
}

function symbolTuple({ debug }: Call, symbol: ProgramSymbol): Tuple {
  const language = debug.languageOf(symbol.unit.scope);
  const head = {
    line: symbol.declaration?.line,
    name: symbol.kind === 'function' ? symbol.fullName : symbol.name,
  };
  if (symbol.kind !== 'function' && symbol.kind !== 'variable') return head;
  const description = `${isStatic(symbol) ? 'static ' : ''}${language.typeName(symbol.type, debug.inferior, symbol.name)};`;
  return { ...head, type: language.typeName(symbol.type, debug.inferior), description };
}

function symbolInfo(kind: SymbolQuery['kind']): MiCommand {
  return (call) => {
    const { inferior } = call.debug;
    const { given } = call.options('--include-nondebug --type: --name: --max-results:');
    const query = queryOf(kind, given);
    const most = Number(given.get('--max-results') ?? Infinity);
    if (!(most >= 0)) throw new DebuggerError('invalid value for --max-results argument');
    const symbols = searchSymbols(inferior, query).slice(0, most);
    const linked = given.has('--include-nondebug')
      ? searchLinkerSymbols(inferior, query).slice(0, most - symbols.length)
      : [];
    const nondebug = linked.map(({ address, fullName }) => ({
      address: paddedAddress(inferior, address),
      name: fullName,
    }));
    return {
      symbols: {
        debug: symbols.length > 0 ? byFile(call, symbols) : undefined,
        nondebug: nondebug.length > 0 ? nondebug : undefined,
      },
    };
  };
}

function listModules(call: Call): Tuple {
  const { given } = call.options('--name: --max-results:');
  const modules = modulesMatching(call.session, given.get('--name') ?? '').slice(
    0,
    Number(given.get('--max-results') ?? Infinity),
  );
  return { symbols: { debug: modules.length > 0 ? byFile(call, modules) : undefined } };
}

function moduleMembers(kind: 'function' | 'variable'): MiCommand {
  return (call) => {
    const { given } = call.options('--module: --type: --name:');
    const modules = modulesMatching(call.session, given.get('--module') ?? '');
    const all = modules.length > 0 ? searchSymbols(call.debug.inferior, queryOf(kind, given)) : [];
    const symbols = modules.flatMap(({ name }) => {
      const members = all.filter((symbol) => symbol.name.startsWith(`${name}::`));
      return members.length > 0 ? { module: name, files: byFile(call, members) } : [];
    });
    return { symbols };
  };
}

export const SYMBOL_COMMANDS: MiCommands = {
  'symbol-info-functions': symbolInfo('function'),
  'symbol-info-variables': symbolInfo('variable'),
  'symbol-info-types': symbolInfo('type'),
  'symbol-info-modules': listModules,
  'symbol-info-module-functions': moduleMembers('function'),
  'symbol-info-module-variables': moduleMembers('variable'),
};
