import type { DebugProtocol } from '@vscode/debugprotocol';
import { MAY_WRITE_MEMORY, MAY_WRITE_REGISTERS } from '../../control/data/regions.ts';
import type { Debugger } from '../../control/debugger.ts';
import { MAY_CALL_FUNCTIONS } from '../../control/settings.ts';
import { type TreeNode, treeNode } from '../../expr/children.ts';
import { evaluate } from '../../expr/evaluate.ts';
import { parseExpression } from '../../expr/parse.ts';
import { registerValue, variableValue } from '../../expr/symbol-values.ts';
import { Value } from '../../expr/value.ts';
import { localsOf, parametersOf } from '../../stack/variables.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Variable } from '../../symbols/model.ts';
import type { Adapter, FramePlace, Handlers } from './adapter.ts';
import { runInConsole } from './console.ts';
import { type Branch, childAt, describeNode, type Description, nameIn, valueText } from './tree.ts';

/** For a client that does not ask in pages. The rest is behind a last child. */
const MOST_UNPAGED = 1000;
const MOST_PAGED = 100_000;

type Makers = (() => TreeNode)[];

function variableNodes(debug: Debugger, kind: 'arguments' | 'locals'): Makers {
  const frame = debug.requireFrame();
  const [locals, parameters] = [localsOf(frame), parametersOf(frame)];
  const isHidden = (variable: Variable): boolean =>
    [...locals, ...parameters].find(({ name }) => name === variable.name) !== variable;
  return (kind === 'locals' ? locals : parameters)
    .filter(({ name }) => name !== '')
    .map((variable) => () => {
      const value = orUndefined(() => variableValue(debug.inferior, variable, frame));
      return treeNode(variable.name, isHidden(variable) ? undefined : variable.name, variable.type, value);
    });
}

function returnedNodes({ lastStop: stop }: Debugger, { thread, level }: FramePlace): Makers {
  const arrival =
    stop?.kind === 'stopped' && stop.thread === thread && level === 0 ? stop.arrival : undefined;
  const { value, historyNumber } = (arrival?.reason === 'function-finished' && arrival.returned) || {};
  return value ? [() => treeNode('(returned)', `$${historyNumber}`, value.type, value)] : [];
}

function registerNodes(debug: Debugger): Makers {
  const { inferior } = debug;
  return inferior.arch.registers
    .filter(({ groups }) => groups.includes('general'))
    .map((register) => () => {
      const value = registerValue(inferior, register, debug.requireFrame());
      return treeNode(register.name, `$${register.name}`, value.type, value);
    });
}

function scopesOf({ debug, branches }: Adapter, place: FramePlace): DebugProtocol.Scope[] {
  const scope = (name: string, nodes: () => Makers): DebugProtocol.Scope => ({
    name,
    presentationHint: name.toLowerCase(),
    expensive: false,
    namedVariables: nodes().length,
    variablesReference: branches.add({
      place,
      isScope: true,
      shown: new Map(),
      page: (start, length) =>
        nodes()
          .slice(start, start + length)
          .map((make) => make()),
    }),
  });
  const locals = scope('Locals', () => [...returnedNodes(debug, place), ...variableNodes(debug, 'locals')]);
  const parameters = scope('Arguments', () => variableNodes(debug, 'arguments'));
  const registers = { ...scope('Registers', () => registerNodes(debug)), expensive: true };
  return [...(parameters.namedVariables ? [parameters] : []), locals, registers];
}

function listChildren(
  adapter: Adapter,
  branch: Branch,
  { start = 0, count, filter, format }: DebugProtocol.VariablesArguments,
): DebugProtocol.Variable[] {
  if (filter && (filter === 'indexed') !== !!branch.isIndexed) return [];
  if (count && count > MOST_PAGED)
    throw new DebuggerError(`A page may have ${MOST_PAGED} variables at most.`);
  const context = adapter.debug.context();
  const nodes = branch.page(start, count || MOST_UNPAGED + 1);
  const style = { place: branch.place, isHex: format?.hex };
  const variables = nodes.slice(0, count || MOST_UNPAGED).map((node, index) => ({
    name: nameIn(branch, node, start + index, context),
    ...describeNode(adapter, node, () => childAt(branch, start + index), style),
  }));
  if (variables.length === nodes.length) return variables;
  const page: Branch['page'] = (from, length) => branch.page(start + MOST_UNPAGED + from, length);
  const rest = adapter.branches.add({ place: branch.place, page, shown: new Map() });
  return [...variables, { name: '[more]', value: '...', variablesReference: rest }];
}

/** The expression is not evaluated again when its value is opened, for it may have effects. */
function describeResult(
  adapter: Adapter,
  text: string,
  value: Value,
  style: Pick<Branch, 'place' | 'isHex'>,
): Description {
  const { env, type, address, home } = value;
  const reread = (): TreeNode =>
    treeNode(
      text,
      text,
      type,
      address === undefined || home?.bitField || home?.frozen ? value : Value.at(env, type, address),
    );
  return describeNode(adapter, treeNode(text, text, type, value), reread, style);
}

function assign({ debug, client }: Adapter, value: Value | undefined, text: string): Value {
  if (!value) throw new DebuggerError('The variable is not available.');
  const context = debug.context();
  const right = parseExpression(text, context);
  const result = evaluate({ op: 'assign', left: { op: 'constant', value }, right }, context);
  // Other variables may show the same memory.
  if (client.traits.supportsInvalidatedEvent) client.notify('invalidated', { areas: ['variables'] });
  return result;
}

/** Pointing at `i++` or `exit(1)` must not run it. */
function harmlessly<T>({ settings }: Debugger, action: () => T): T {
  return [MAY_CALL_FUNCTIONS, MAY_WRITE_MEMORY, MAY_WRITE_REGISTERS].reduce(
    (inner, setting) => () => settings.with(setting, false, inner),
    action,
  )();
}

export const VARIABLE_HANDLERS: Handlers<
  'scopes' | 'variables' | 'setVariable' | 'setExpression' | 'evaluate'
> = {
  scopes(adapter, { frameId }) {
    const place = adapter.frames.get(frameId);
    return { scopes: adapter.inFrame(place, () => scopesOf(adapter, place)) };
  },
  variables(adapter, args) {
    const branch = adapter.branches.get(args.variablesReference);
    return { variables: adapter.inFrame(branch.place, () => listChildren(adapter, branch, args)) };
  },
  setVariable(adapter, { variablesReference, name, value, format }) {
    const branch = adapter.branches.get(variablesReference);
    const reread = (): TreeNode => childAt(branch, branch.shown.get(name));
    return adapter.inFrame(branch.place, () => {
      // A client may set a variable that it has not listed.
      if (!branch.shown.has(name)) listChildren(adapter, branch, { variablesReference });
      assign(adapter, reread().value, value);
      return describeNode(adapter, reread(), reread, { place: branch.place, isHex: format?.hex });
    });
  },
  setExpression(adapter, { expression, value, frameId, format }) {
    const place = adapter.placeOf(frameId);
    return adapter.inFrame(place, () => {
      const result = assign(adapter, adapter.session.evaluate(expression), value);
      return describeResult(adapter, expression, result, { place, isHex: format?.hex });
    });
  },
  evaluate(adapter, { expression, frameId, context, format }) {
    const { session, debug } = adapter;
    if (context === 'repl')
      return { result: runInConsole(adapter, expression, frameId), variablesReference: 0 };
    const place = adapter.placeOf(frameId);
    return adapter.inFrame(place, () => {
      const read = (): Value => session.evaluate(expression);
      const value = context === 'hover' ? harmlessly(debug, read) : read();
      if (context === 'clipboard')
        return { result: valueText(debug.context(), value, format?.hex), variablesReference: 0 };
      const { value: result, ...rest } = describeResult(adapter, expression, value, {
        place,
        isHex: format?.hex,
      });
      return { result, ...rest };
    });
  },
};
