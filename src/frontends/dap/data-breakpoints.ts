import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Thread } from '../../control/thread.ts';
import { isConstant } from '../../control/watch/sample.ts';
import { Watchpoint } from '../../control/watch/watchpoint.ts';
import type { Expression } from '../../expr/expression.ts';
import { referent } from '../../expr/operators/kinds.ts';
import { parseExpression } from '../../expr/parse.ts';
import type { Value } from '../../expr/value.ts';
import { type FrameId, sameFrame } from '../../stack/frame.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Adapter, FramePlace, Handlers } from './adapter.ts';
import { ClientBreakpoints } from './breakpoint-table.ts';
import { childAt } from './tree.ts';

const ACCESSES = { write: 'write', read: 'read', readWrite: 'access' } as const;

/** An expression is watched as `watch` does, and a member or element as `watch -location` does. */
interface Datum {
  readonly text: string;
  readonly watched: Expression | Value;
  readonly home?: { readonly thread: Thread; readonly frame: FrameId };
}

/** What each dataId stands for. Unlike a variable's reference, it lasts from stop to stop. */
class Data {
  readonly byId = new Map<string, Datum>();
}

function expressionDatum({ debug }: Adapter, text: string): Datum {
  const { thread, frame } = debug;
  const watched = parseExpression(text, debug.context());
  if (isConstant(watched)) throw new DebuggerError('A constant cannot be watched.');
  return { text, watched, home: thread && frame && { thread, frame: frame.id } };
}

function datumFor(adapter: Adapter, args: DebugProtocol.DataBreakpointInfoArguments): Datum {
  const { name, variablesReference, frameId } = args;
  if (!variablesReference)
    return adapter.inFrame(adapter.placeOf(frameId), () => expressionDatum(adapter, name));
  const branch = adapter.branches.get(variablesReference);
  return adapter.inFrame(branch.place, () => {
    const { path, value } = childAt(branch, branch.shown.get(name));
    if (branch.isScope && path) return expressionDatum(adapter, path);
    const watched = value && referent(value);
    if (watched?.address === undefined) throw new DebuggerError('The value is not in memory.');
    return { text: path ?? name, watched };
  });
}

function presentPlace({ home }: Datum): FramePlace | undefined {
  if (!home || home.thread.exited || home.thread.isRunning) return undefined;
  for (const { id, level } of home.thread.stack)
    if (sameFrame(id, home.frame)) return { thread: home.thread, level };
  return undefined;
}

export const DATA_BREAKPOINT_HANDLERS: Handlers<'dataBreakpointInfo' | 'setDataBreakpoints'> = {
  dataBreakpointInfo(adapter, args) {
    const datum = attempt(() => datumFor(adapter, args));
    if (datum instanceof DebuggerError) return { dataId: null, description: datum.message };
    const { byId } = adapter.session.state(Data);
    const dataId = `${byId.size + 1} ${datum.text}`;
    byId.set(dataId, datum);
    return {
      dataId,
      description: datum.text,
      accessTypes: ['write', 'read', 'readWrite'],
      canPersist: false,
    };
  },
  setDataBreakpoints(adapter, { breakpoints }) {
    const { debug, session } = adapter;
    const make = ({ dataId, accessType = 'write' }: DebugProtocol.DataBreakpoint): Watchpoint => {
      const datum = session.state(Data).byId.get(dataId);
      if (!datum) throw new DebuggerError(`The dataId "${dataId}" is not from this session.`);
      return adapter.inFrame(
        presentPlace(datum),
        () => new Watchpoint(debug.inferior, ACCESSES[accessType], datum.text, datum.watched),
      );
    };
    const kind = { group: 'data breakpoint' };
    return { breakpoints: session.state(ClientBreakpoints).replace(adapter, kind, breakpoints, make) };
  },
};
