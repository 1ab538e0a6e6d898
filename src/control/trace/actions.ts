import { assemble, type Code, usesRegisters } from '../../expr/agent/code.ts';
import { compileCollection, compileValue } from '../../expr/agent/compile.ts';
import { recordReturnAddress, type Site } from '../../expr/agent/places.ts';
import { evaluateText, parseExpression } from '../../expr/parse.ts';
import { PRINT } from '../../expr/settings.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Script } from '../../support/script.ts';
import type { Variable } from '../../symbols/model.ts';
import { layoutOf, type RegisterLayout } from '../../target/protocol/description.ts';
import type { CompiledActions, CompiledTracepoint } from '../../target/trace/agent.ts';
import type { BreakpointLocation } from '../breakpoints/code-breakpoint.ts';
import type { Inferior } from '../inferior.ts';
import { DEFAULT_COLLECT } from './settings.ts';
import type { Tracepoint } from './tracepoint.ts';

/** One thing that an action names. */
export type Item =
  | { readonly kind: 'registers' | 'arguments' | 'locals' | 'return-address' }
  | { readonly kind: 'collect' | 'evaluate'; readonly text: string };

interface Action {
  readonly items: readonly Item[];
  /** How many characters of each string to collect. */
  readonly stringLimit?: number;
  readonly stepCount?: number;
}

const GROUPS = { $reg: 'registers', $arg: 'arguments', $loc: 'locals', $_ret: 'return-address' } as const;
const LONGEST_STRING = 0xffff;

export function usualLayout({ arch }: Inferior): RegisterLayout {
  return layoutOf(arch.packetRegisters.map(([name, size], number) => ({ name, size, number })));
}

export function siteAt(inferior: Inferior, address: bigint, purpose: Site['purpose']): Site {
  const { debug, target } = inferior;
  const layout = target?.agent?.layout ?? usualLayout(inferior);
  return {
    context: debug.contextAt(address, inferior),
    address,
    purpose,
    registerNumber: (name) => layout.get(name)?.number,
    stateVariable: (name) => debug.tracing.variables.named(name)?.number,
  };
}

/** Splits at the commas that are outside brackets and quotes. */
function splitList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|./gs)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token));
    if (token === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

function collectedItem(text: string): Item {
  const group = Object.entries(GROUPS).find(
    ([prefix]) => text.toLowerCase().startsWith(prefix) && /^\$\w+$/.test(text),
  );
  return group ? { kind: group[1] } : { kind: 'collect', text };
}

function parseAction(line: string, { context }: Site): Action {
  const [, word = '', rest = ''] = /^\s*([\w-]*)\s*(.*?)\s*$/s.exec(line) ?? [];
  const is = (name: string, least: number): boolean => word.length >= least && name.startsWith(word);
  if (is('teval', 2)) return { items: splitList(rest).map((text) => ({ kind: 'evaluate', text })) };
  if (is('while-stepping', 6) || is('stepping', 6) || word === 'ws') {
    const stepCount = rest ? Number(orUndefined(() => evaluateText(rest, context).toInteger()) ?? 0) : 0;
    if (stepCount <= 0)
      throw new DebuggerError(`while-stepping step count \`${line.trimStart()}' is malformed.`);
    return { items: [], stepCount };
  }
  if (!is('collect', 3)) throw new DebuggerError(`\`${line.trim()}' is not a supported tracepoint action.`);
  const [, format, digits, list = ''] = /^(?:\/(\D?)(\d*))?\s*(.*)$/s.exec(rest) ?? [];
  if (format !== undefined && format !== 's')
    throw new DebuggerError(`Undefined collection format "${format}".`);
  const limit = format ? Number(digits) || context.env.settings.get(PRINT.elements) : 0;
  return { items: splitList(list).map(collectedItem), stringLimit: Math.min(limit, LONGEST_STRING) };
}

function variablesAt({ context }: Site, parameters: boolean): Variable[] {
  const found: Variable[] = [];
  for (let scope = context.scope; scope?.parent; scope = scope.function ? undefined : scope.parent)
    for (const symbol of scope.symbols)
      if (symbol.kind === 'variable' && symbol.isParameter === parameters) found.push(symbol);
  return found;
}

function compileItem(item: Item, site: Site, stringLimit?: number): Code[] {
  const { context } = site;
  switch (item.kind) {
    case 'registers':
      return [compileCollection({ op: 'register', name: 'pc' }, site)];
    case 'return-address':
      return [recordReturnAddress(site)];
    case 'collect':
      return [compileCollection(parseExpression(item.text, context), site, stringLimit)];
    case 'evaluate':
      return [compileValue(parseExpression(item.text, context), { ...site, purpose: 'evaluate' })];
    default:
      // One that bytecode cannot find will show as unavailable.
      return variablesAt(site, item.kind === 'arguments').map(
        (symbol) => orUndefined(() => compileCollection({ op: 'symbol', symbol }, site, stringLimit)) ?? [],
      );
  }
}

/** Throws unless a line can be an action of a tracepoint, at each of its locations. */
export function checkAction({ locations }: Tracepoint, line: string): void {
  for (const { inferior, address } of locations) {
    const site = siteAt(inferior, address, 'collect');
    for (const item of parseAction(line, site).items) compileItem(item, site);
  }
}

function actionsOf(script: Script, site: Site): { atHit: Action[]; atStep: Action[]; stepCount: number } {
  const usual = site.context.env.settings.get(DEFAULT_COLLECT);
  const parse = (lines: Script): Action[] => lines.map(({ text }) => parseAction(text, site));
  const atHit = parse([...(usual ? [{ text: `collect ${usual}` }] : []), ...script]);
  const atStep = parse(script.flatMap(({ body }) => body ?? []));
  const counts = atHit.flatMap(({ stepCount }) => stepCount ?? []);
  if (counts.length > 1) throw new DebuggerError("The 'while-stepping' command can be used only once");
  if (atStep.some(({ stepCount }) => stepCount))
    throw new DebuggerError("The 'while-stepping' command cannot be nested");
  return { atHit, atStep, stepCount: counts.at(0) ?? 0 };
}

/** What a frame of a tracepoint was to collect. */
export function collectedItems(tracepoint: Tracepoint, site: Site, stepping: boolean): Item[] {
  const actions = actionsOf(tracepoint.commands, site);
  return actions[stepping ? 'atStep' : 'atHit'].flatMap(({ items }) =>
    items.filter(({ kind }) => kind !== 'evaluate'),
  );
}

function compileActions(actions: readonly Action[], site: Site, needsPc: boolean): CompiledActions {
  const codes = actions.flatMap(({ items, stringLimit }) =>
    items.flatMap((item) => compileItem(item, site, stringLimit)),
  );
  const onlyNamesRegister = (code: Code): boolean => code.length === 2 && usesRegisters(code);
  return {
    registers: needsPc || codes.some(usesRegisters),
    programs: codes.filter((code) => code.length > 0 && !onlyNamesRegister(code)).map(assemble),
  };
}

function linesOf(script: Script): string[] {
  return script.flatMap(({ text, body }) => [text.trimEnd(), ...(body ? [...linesOf(body), 'end'] : [])]);
}

export function compileTracepoint(tracepoint: Tracepoint, location: BreakpointLocation): CompiledTracepoint {
  const { inferior, address, condition } = location;
  const site = siteAt(inferior, address, 'collect');
  const { atHit, atStep, stepCount } = actionsOf(tracepoint.commands, site);
  return {
    number: tracepoint.number,
    address,
    enabled: tracepoint.enabled && location.enabled && !location.conditionInvalid,
    stepCount,
    passCount: tracepoint.passCount,
    location: tracepoint.spec.text,
    condition: tracepoint.condition,
    commands: linesOf(tracepoint.commands),
    test: condition && assemble(compileValue(condition, { ...site, purpose: 'evaluate' })),
    // A frame without registers is taken to be at its tracepoint's only address.
    atHit: compileActions(atHit, site, tracepoint.locations.length > 1),
    atStep: compileActions(atStep, site, stepCount > 0),
  };
}
