import { evaluateText } from '../../expr/parse.ts';
import { integerBytes, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import type { TraceFrame, TraceFrames } from '../../target/trace/frames.ts';
import { parseTracepoints } from '../../target/trace/source.ts';
import { TraceView } from '../../target/trace/view.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';

export type FrameQuery =
  | { readonly kind: 'number' | 'tracepoint'; readonly number: number }
  /** Both ends belong to the range. */
  | { readonly kind: 'inside' | 'outside'; readonly low: bigint; readonly high: bigint };

function viewer(inferior: Inferior, { source }: TraceFrames): (frame: TraceFrame) => TraceView {
  const { pc, byteOrder } = inferior.arch;
  const definitions = parseTracepoints(source.tracepointLines());
  return (frame) => {
    const address = definitions.find(({ number }) => number === frame.tracepoint)?.address ?? 0n;
    return new TraceView(
      frame,
      source.layout,
      new Map([[pc.name, integerBytes(address, pc.type.size, byteOrder)]]),
      inferior.files.target,
    );
  };
}

function search(debug: Debugger, query: FrameQuery): TraceView | undefined {
  const { inferior, tracing } = debug;
  const { frames } = tracing;
  const { pc, byteOrder } = inferior.arch;
  const viewOf = viewer(inferior, frames);
  const matches = (frame: TraceFrame): boolean => {
    if (!('low' in query)) {
      const onTarget = tracing.tracepoints.find(({ number }) => number === query.number)?.onTarget?.number;
      return query.kind === 'number' || frame.tracepoint === (onTarget ?? query.number);
    }
    const address = readUnsigned(
      viewOf(frame).readRegister(undefined, pc.name) ?? new Uint8Array(),
      byteOrder,
    );
    return (query.low <= address && address <= query.high) === (query.kind === 'inside');
  };
  const first = query.kind === 'number' ? query.number : (inferior.traceView?.frame.number ?? -1) + 1;
  for (let frame = frames.at(first); frame; frame = frames.at(frame.number + 1)) {
    debug.interrupt.poll();
    if (matches(frame)) return viewOf(frame);
  }
  return undefined;
}

function publish({ debug, traceView }: Inferior): void {
  const frame = traceView && orUndefined(() => debug.frame);
  const onTarget = traceView?.frame.tracepoint ?? -1;
  debug.setIntegerVariable('trace_frame', traceView?.frame.number ?? -1);
  debug.setIntegerVariable('tracepoint', debug.tracing.tracepointFor(onTarget)?.number ?? onTarget);
  debug.setIntegerVariable('trace_line', frame?.position?.line ?? -1);
  for (const [name, text] of [
    ['trace_func', frame?.functionName],
    ['trace_file', frame?.position?.file.name],
  ] as const) {
    const value =
      text && orUndefined(() => evaluateText(`"${text.replace(/["\\]/g, '\\$&')}"`, debug.context()));
    if (value) debug.variables.set(name, value);
    else debug.variables.clear(name);
  }
}

function show(inferior: Inferior, view: TraceView | undefined): void {
  const standsAlone = !inferior.target || inferior.target instanceof TraceView;
  inferior.traceView = view;
  if (standsAlone) {
    for (const { id } of inferior.threads) if (!view) inferior.removeThread(id);
    inferior.target = view;
    if (view) inferior.debug.selectThread(inferior.threadWithId(view.threads()[0].id));
    else inferior.threadsCreated = 0;
  }
  for (const thread of inferior.threads) {
    thread.forgetStack();
    thread.selectedLevel = 0;
  }
  publish(inferior);
  inferior.debug.events.traceFrameChanged.emit(inferior);
}

/** Goes back to the live program. */
export function leaveTraceFrame(inferior: Inferior): void {
  if (inferior.traceView) show(inferior, undefined);
  else if (inferior.debug.tracing.source) publish(inferior);
}

/** Selects the next frame that answers a query. If there is none, the selection stays. */
export function findTraceFrame(debug: Debugger, query: FrameQuery): TraceFrame | undefined {
  if (debug.background) throw new DebuggerError('Cannot execute this command while the target is running.');
  const view = search(debug, query);
  if (view) show(debug.inferior, view);
  return view?.frame;
}
