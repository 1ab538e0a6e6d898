import { resolveCode } from '../../control/locations/resolve.ts';
import { parseLocation } from '../../control/locations/spec.ts';
import { toAddress } from '../../expr/operators/kinds.ts';
import { shownName } from '../../expr/print/address.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { LinkerSymbol, ProgramSymbol, Scope } from '../../symbols/model.ts';
import { requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { completeExpression } from '../table/completers.ts';
import { describeVariable } from './describe-location.ts';

function describeSymbol({ debug }: Session, symbol: ProgramSymbol): string {
  switch (symbol.kind) {
    case 'variable': {
      const linked = symbol.location.kind === 'external' && debug.inferior.space.linkerSymbol(symbol.name);
      return linked ? describeStorage(linked) : describeVariable(symbol, debug.inferior.arch);
    }
    case 'function':
      return `a function at address ${hex(symbol.entry)}`;
    case 'label':
      return symbol.address === undefined ? 'optimized out' : `a label at address ${hex(symbol.address)}`;
    case 'constant':
      return 'constant';
    default:
      return 'a typedef';
  }
}

function describeStorage({ kind, address, module }: LinkerSymbol): string {
  return kind === 'thread-local'
    ? `a thread-local variable at offset ${hex(address)} in the thread-local storage for \`${module.path}'`
    : `static storage at address ${hex(address)}`;
}

function infoAddress(session: Session, name: string): void {
  if (!name) throw new DebuggerError('Argument required.');
  const { env, scope } = session.debug.context();
  const symbol = env.space.lookUp(name, scope) ?? env.space.overloadsOf(name).at(0);
  const linked = symbol ? undefined : env.space.linkerSymbol(name);
  const text = symbol
    ? describeSymbol(session, symbol)
    : linked && `at ${hex(linked.address)} in a file compiled without debugging`;
  if (!text) throw new DebuggerError(`No symbol "${name}" in current context.`);
  session.print(
    `Symbol "${visible(symbol?.kind === 'function' && symbol.unit.language === 'c++' ? symbol.fullName : name)}" is ${text}.\n`,
  );
}

function describeInScope(session: Session, symbol: ProgramSymbol): string {
  const { space, arch } = session.debug.inferior;
  if (symbol.kind === 'typedef' || symbol.kind === 'tag') return 'a typedef.';
  const location = symbol.kind === 'variable' ? symbol.location : undefined;
  if (location?.kind === 'optimized-out') return 'optimized out.';
  const value =
    symbol.kind === 'constant' ? symbol.value : location?.kind === 'constant' ? location.value : undefined;
  let text = describeSymbol(session, symbol).replace(/^static/, 'in static');
  if (typeof value === 'bigint') text = `a constant with value ${value} (${hex(BigInt.asUintN(64, value))})`;
  else if (value) text = `constant bytes: ${[...value].map((byte) => ` ${hex(byte, 2).slice(2)}`).join('')}`;
  return `${text}, length ${symbol.kind === 'label' ? arch.addressSize : space.resolve(symbol.type).size}.`;
}

function infoScope(session: Session, args: string): void {
  const { debug } = session;
  const { spec } = parseLocation(args, debug.context());
  if (!spec) throw new DebuggerError('requires an argument (function, line or *addr) to define a scope');
  const place = resolveCode(debug.inferior, spec).at(0);
  const symbols: ProgramSymbol[] = [];
  let scope: Scope | undefined = place && debug.inferior.space.codeAt(place.address).scope();
  for (; scope?.parent; scope = scope.function ? undefined : scope.parent) symbols.push(...scope.symbols);
  session.print(`Scope for ${args}${symbols.length > 0 ? ':' : ' contains no locals or arguments.'}\n`);
  for (const symbol of symbols)
    session.print(`Symbol ${visible(symbol.name)} is ${describeInScope(session, symbol)}\n`);
}

function infoSymbol(session: Session, args: string): void {
  const { space, libraries } = session.debug.inferior;
  const address = toAddress(session.evaluate(requireArgument(args, 'address')), session.debug.context());
  const symbol = space.codeAt(address).linkerSymbol();
  const section = symbol?.module.sectionAt(address);
  if (!symbol || !section) return session.print(`No symbol matches ${args}.\n`);
  const offset = address - symbol.address;
  const path = libraries.list.find(({ module }) => module === symbol.module)?.name ?? symbol.module.path;
  const where = `in section ${section.name}${space.modules.length > 1 ? ` of ${path}` : ''}`;
  session.print(
    `${visible(`${shownName(session.settings, symbol)}${offset ? ` + ${offset}` : ''} ${where}`)}\n`,
  );
}

export const WHEREABOUTS_COMMANDS: readonly Command[] = [
  {
    name: 'info address',
    help: 'Show where a symbol is kept.\nUsage: info address NAME',
    complete: completeExpression,
    run: infoAddress,
  },
  {
    name: 'info scope',
    help: 'Show where each variable that is local to a place is kept.\nUsage: info scope LOCATION',
    complete: completeLocation,
    run: infoScope,
  },
  {
    name: 'info symbol',
    help: 'Show which symbol an address is in.\nUsage: info symbol ADDRESS',
    complete: completeExpression,
    run: infoSymbol,
  },
];
