/* Stacks as JSON, in the format of schemas/stacks-1.schema.json. A version only ever gains properties. */
import { coreOf } from '../../control/cores/open.ts';
import type { Thread } from '../../control/thread.ts';
import { printOptions } from '../../expr/print/options.ts';
import { variableValue } from '../../expr/symbol-values.ts';
import type { Frame } from '../../stack/frame.ts';
import { localsOf, parametersOf } from '../../stack/variables.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { textOf } from '../../support/output.ts';
import type { Variable } from '../../symbols/model.ts';
import { signalNumbered } from '../../target/signals.ts';
import type { Session } from '../session.ts';
import { FRAME_ARGUMENTS, RAW_FRAME_ARGUMENTS } from './settings.ts';

export interface ReportedStack {
  readonly threads: readonly Thread[];
  /** The first thread's. */
  readonly frames: readonly Frame[];
}

function describeVariables(
  session: Session,
  frame: Frame,
  variables: Variable[],
  areArguments: boolean,
): object[] {
  const { debug, settings } = session;
  const options = printOptions(settings, {
    pretty: false,
    array: false,
    ...(areArguments && {
      summary: settings.get(FRAME_ARGUMENTS) === 'scalars',
      rawValues: settings.get(RAW_FRAME_ARGUMENTS),
    }),
  });
  const language = debug.languageOf(frame.scope);
  return variables
    .filter(({ name }) => name !== '')
    .map((variable) => {
      const { name } = variable;
      const value = attempt(() =>
        textOf((out) => language.printValue(variableValue(debug.inferior, variable, frame), options, out, 0)),
      );
      return value instanceof DebuggerError ? { name, error: value.message } : { name, value };
    });
}

function describeFrame(session: Session, frame: Frame, isShared: boolean, full: boolean): object {
  const { debug, settings } = session;
  const { level, kind, pc, position } = frame;
  const { module } = frame.activation.code;
  const showsArguments = !isShared && ['all', 'scalars'].includes(settings.get(FRAME_ARGUMENTS));
  debug.interrupt.poll();
  return {
    level,
    kind,
    pc: hex(pc),
    function: frame.functionName,
    file: position?.file.name,
    path: position?.file.path,
    line: position?.line,
    module: module && {
      path: module.path,
      buildId: module.buildId,
      address: hex(BigInt.asUintN(64, pc - module.bias)),
    },
    arguments: showsArguments ? describeVariables(session, frame, parametersOf(frame), true) : undefined,
    locals: full ? describeVariables(session, frame, localsOf(frame), false) : undefined,
  };
}

function describeStack(session: Session, { threads, frames }: ReportedStack, full: boolean): object {
  const { debug } = session;
  const last = frames.at(-1);
  const { stack } = threads[0];
  return {
    threads: threads.map((thread) => ({
      inferior: thread.inferior.number,
      number: thread.number,
      pid: thread.id.pid,
      tid: thread.id.tid,
      name: thread.name,
      selected: thread === debug.thread,
    })),
    truncated: !last || frames[0].level > 0 || last.caller !== undefined,
    error: last && !last.caller && !stack.endsAt(last) ? stack.fault : undefined,
    frames: debug.inThread(threads[0], () =>
      frames.map((frame) => describeFrame(session, frame, threads.length > 1, full)),
    ),
  };
}

function describeSignal({ debug: { inferior, lastStop } }: Session): object | undefined {
  const stop =
    lastStop?.kind === 'stopped' && inferior.threads.includes(lastStop.thread) ? lastStop : undefined;
  const number = coreOf(inferior)?.process.signal ?? stop?.signal;
  if (!number) return undefined;
  const { name, description } = signalNumbered(number);
  return { name, description };
}

/** Strict parsers refuse the lone surrogates that stand for stray bytes, so those are spelt as C would. */
function wellFormed(_key: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value.replace(/\p{Surrogate}/gu, (unit) => `\\${(unit.charCodeAt(0) & 0xff).toString(8)}`);
}

/** One line of ASCII, which neither a terminal nor a locale can misread. */
export function printStacksAsJson(session: Session, stacks: readonly ReportedStack[], full = false): void {
  const { executable } = session.debug.inferior;
  const report = {
    format: 'gander-stacks',
    version: 1,
    program: executable && { path: executable.path, buildId: executable.buildId },
    signal: describeSignal(session),
    stacks: stacks.map((stack) => describeStack(session, stack, full)),
  };
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  session.print(`${JSON.stringify(report, wellFormed).replace(/[^ -~]/g, escape)}\n`);
}
