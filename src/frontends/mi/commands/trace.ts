import { collectedItems, siteAt } from '../../../control/trace/actions.ts';
import { findTraceFrame, type FrameQuery, leaveTraceFrame } from '../../../control/trace/find.ts';
import { evaluate } from '../../../expr/evaluate.ts';
import { isAggregate } from '../../../expr/operators/kinds.ts';
import { paddedAddress } from '../../../expr/print/address.ts';
import { localsOf, parametersOf } from '../../../stack/variables.ts';
import { attempt, DebuggerError } from '../../../support/errors.ts';
import { bytesToHex } from '../../../target/protocol/packets.ts';
import { quoteFileName } from '../../../support/quoting.ts';
import type { Call, MiCommands } from '../command.ts';
import { frameTuple, valueText } from '../frames.ts';
import { NamedList, type Tuple } from '../records.ts';
import { addressIn, registerTuples } from './data.ts';
import { requireValues, type Values } from './stack.ts';

const STOP_REASONS: Readonly<Record<string, string | undefined>> = {
  tstop: 'request',
  tfull: 'overflow',
  tdisconnected: 'disconnection',
  tpasscount: 'passcount',
  terror: 'error',
};

function seconds(microseconds = 0): string {
  return `${Math.floor(microseconds / 1e6)}.${String(microseconds % 1e6).padStart(6, '0')}`;
}

function status({ debug: { tracing } }: Call): Tuple {
  const now = tracing.status();
  if (!now) return { supported: 0 };
  const reason = now.running ? undefined : STOP_REASONS[now.reason ?? ''];
  const blamesTracepoint = reason === 'passcount' || reason === 'error';
  return {
    supported: tracing.isFromFile ? 'file' : 1,
    running: Number(now.running),
    'stop-reason': reason,
    'stopping-tracepoint': blamesTracepoint
      ? (tracing.tracepointFor(now.tracepoint)?.number ?? now.tracepoint)
      : undefined,
    'error-description': reason === 'error' ? now.detail : undefined,
    frames: now.frames,
    'frames-created': now.created,
    'buffer-size': now.size,
    'buffer-free': now.free,
    disconnected: Number(now.outlivesConnection),
    circular: Number(now.circular),
    'user-name': now.user,
    notes: now.notes,
    'start-time': seconds(now.startTime),
    'stop-time': seconds(now.stopTime),
  };
}

function queryOf(
  call: Call,
  mode: string,
  [first, second = first]: readonly (string | undefined)[],
): FrameQuery {
  if (!/^(frame-number|tracepoint-number|pc|pc-inside-range|pc-outside-range)$/.test(mode))
    throw new DebuggerError(`Invalid mode '${mode}'`);
  if (first === undefined || second === undefined) throw call.fault(`${mode} needs an argument.`);
  if (mode.endsWith('number'))
    return {
      kind: mode === 'frame-number' ? 'number' : 'tracepoint',
      number: call.session.evaluateNumber(first),
    };
  return {
    kind: mode === 'pc-outside-range' ? 'outside' : 'inside',
    low: addressIn(call, first),
    high: addressIn(call, second),
  };
}

function find(call: Call): Tuple {
  const { debug, session } = call;
  const { inferior, tracing } = debug;
  const [mode, ...rest] = call.expect('MODE [PARAMETER...]');
  if (mode === 'line') call.quietly(() => call.console(`tfind line ${call.expect('LINE', rest)[0]}`));
  else if (mode === 'none' || !findTraceFrame(debug, queryOf(call, mode, rest))) leaveTraceFrame(inferior);
  const found = inferior.traceView?.frame;
  if (!found) return { found: 0 };
  return {
    found: 1,
    tracepoint: tracing.tracepointFor(found.tracepoint)?.number ?? found.tracepoint,
    traceframe: found.number,
    frame: debug.frame && frameTuple(session, debug.frame, { args: true }),
  };
}

function listVariables({ debug: { tracing } }: Call): Tuple {
  const { variables } = tracing;
  const hdr = [
    { width: 15, alignment: -1, col_name: 'name', colhdr: 'Name' },
    { width: 11, alignment: -1, col_name: 'initial', colhdr: 'Initial' },
    { width: 11, alignment: -1, col_name: 'current', colhdr: 'Current' },
  ];
  const rows = variables.all.map((each) => ({
    name: `$${each.name}`,
    initial: String(each.initial),
    current: variables.valueOf(each)?.toString(),
  }));
  return {
    'trace-variables': {
      nr_rows: rows.length,
      nr_cols: hdr.length,
      hdr,
      body: new NamedList('variable', rows),
    },
  };
}

function defineVariable(call: Call): void {
  const [name, initial = '0'] = call.expect('VARIABLE [VALUE]');
  if (name[0] !== '$') throw new DebuggerError("Name of trace variable should start with '$'");
  call.quietly(() => call.console(`tvariable ${name} = ${initial}`));
}

function collectedTuple({ session, debug }: Call, text: string, values: Values): Tuple {
  const context = debug.context();
  const { language, env } = context;
  const expression = session.expressions.parse(text, context);
  // What an assignment collected is its variable, which must not be assigned to again.
  const value = attempt(() => evaluate(expression.op === 'assign' ? expression.left : expression, context));
  const typed = values === 'simple' && !(value instanceof DebuggerError) ? value : undefined;
  return {
    name: text,
    type: typed && language.typeName(typed.type, env),
    value: values === 'no' || (typed && isAggregate(typed.shape)) ? undefined : valueText(session, value),
  };
}

function frameCollected(call: Call): Tuple {
  const { inferior, thread, tracing } = call.debug;
  const { given } = call.options(
    '--var-print-values: --comp-print-values: --registers-format: --memory-contents',
  );
  const frame = inferior.traceView?.frame;
  const tracepoint = frame && tracing.tracepointFor(frame.tracepoint);
  if (!frame || !thread || !tracepoint) throw new DebuggerError('No current trace frame.');
  const stepping = !tracepoint.onTarget?.addresses.includes(thread.pc);
  const texts = collectedItems(tracepoint, siteAt(inferior, thread.pc, 'collect'), stepping).flatMap(
    (item) => {
      if ('text' in item) return item.text;
      const list = item.kind === 'locals' ? localsOf : item.kind === 'arguments' ? parametersOf : undefined;
      return list?.(thread.stack.innermost).map(({ name }) => name) ?? [];
    },
  );
  const tuples = (pattern: RegExp, option: string): Tuple[] =>
    texts
      .filter((text) => pattern.test(text))
      .map((text) => collectedTuple(call, text, requireValues(given.get(option) ?? '1')));
  return {
    'explicit-variables': tuples(/^\w+$/, '--var-print-values'),
    'computed-expressions': tuples(/^(?!\$?\w+$)/, '--comp-print-values'),
    registers: registerTuples(call, given.get('--registers-format') ?? 'x', [], true),
    tvars: tracing.variables.all
      .filter(({ number }) => frame.variables.has(number))
      .map(({ name, number }) => ({ name: `$${name}`, current: String(frame.variables.get(number)) })),
    memory: frame.memory.map(({ start, bytes }) => ({
      address: paddedAddress(inferior, start),
      length: bytes.length,
      contents: given.has('--memory-contents') ? bytesToHex(bytes) : undefined,
    })),
  };
}

export const TRACE_COMMANDS: MiCommands = {
  'trace-start': (call) => call.console('tstart'),
  'trace-stop'(call) {
    call.console('tstop');
    return status(call);
  },
  'trace-status': status,
  'trace-find': find,
  'trace-list-variables': listVariables,
  'trace-define-variable': defineVariable,
  'trace-frame-collected': frameCollected,
  'trace-save'(call) {
    const { given, rest } = call.options('-r -ctf');
    if (rest.length !== 1)
      throw new DebuggerError('Exactly one argument required (file in which to save trace data)');
    call.quietly(() => call.console(`tsave ${[...given.keys(), quoteFileName(rest[0])].join(' ')}`));
  },
};
