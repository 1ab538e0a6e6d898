import type { Session } from '../../commands/session.ts';
import { type Shown, shownArguments } from '../../commands/stack/arguments.ts';
import { FRAME_ARGUMENTS } from '../../commands/stack/settings.ts';
import type { Thread } from '../../control/thread.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { printOptions, type PrintOptions } from '../../expr/print/options.ts';
import type { Value } from '../../expr/value.ts';
import type { Frame } from '../../stack/frame.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import { textOf } from '../../support/output.ts';
import type { Declaration } from '../../symbols/model.ts';
import type { Tuple } from './records.ts';

/** A value's text, or in its place why there is none. */
export function valueText(
  { debug, settings }: Session,
  value: Value | DebuggerError,
  overrides: Partial<PrintOptions> = {},
  frame = orUndefined(() => debug.frame),
): string {
  const options = printOptions(settings, { pretty: false, array: false, ...overrides });
  const text =
    value instanceof DebuggerError
      ? value
      : attempt(() => textOf((out) => debug.languageOf(frame?.scope).printValue(value, options, out)));
  return text instanceof DebuggerError ? `<error reading variable: ${text.message}>` : text;
}

export function positionFields({ debug: { sources } }: Session, position: Declaration | undefined): Tuple {
  return position
    ? {
        file: sources.displayName(position.file),
        fullname: sources.fullName(position.file),
        line: position.line,
      }
    : {};
}

/** What the console writes as `a=a@entry=1` is two arguments in MI. */
export function eachName({ label, value }: Shown): Shown[] {
  return label.split('=').map((name) => ({ label: name, value }));
}

function argumentTuples(session: Session, frame: Frame): Tuple[] {
  const mode = session.settings.get(FRAME_ARGUMENTS);
  return shownArguments(session, frame)
    .flatMap(eachName)
    .map(({ label, value }) => ({
      name: label,
      value:
        mode === 'all' || mode === 'scalars'
          ? valueText(session, value, { summary: mode === 'scalars' }, frame)
          : '...',
    }));
}

export function frameTuple(session: Session, frame: Frame, { level = true, args = false } = {}): Tuple {
  const { inferior } = session.debug;
  const { position, functionName, kind } = frame;
  const head = { level: level ? frame.level : undefined, addr: paddedAddress(inferior, frame.pc) };
  if (kind === 'dummy' || kind === 'signal')
    return { ...head, func: kind === 'dummy' ? '<function called from gdb>' : '<signal handler called>' };
  const { module } = frame.activation.code;
  return {
    ...head,
    func: functionName ?? '??',
    args: args ? argumentTuples(session, frame) : undefined,
    ...positionFields(session, position),
    from:
      position && functionName
        ? undefined
        : inferior.libraries.list.find((each) => module && each.module === module)?.name,
    arch: inferior.arch.name,
  };
}

export function threadTuple(session: Session, thread: Thread): Tuple {
  const { isRunning } = thread;
  const isSelected = thread === session.debug.thread;
  const frame = (): Tuple =>
    session.debug.inThread(thread, () =>
      frameTuple(session, isSelected ? thread.selectedFrame : thread.stack.innermost, { args: true }),
    );
  return {
    id: thread.globalNumber,
    'target-id': thread.targetId,
    details: isRunning ? undefined : thread.process.threadDetails?.(thread.id),
    name: thread.name,
    frame: isRunning ? undefined : orUndefined(frame),
    state: isRunning ? 'running' : 'stopped',
    core: coreOf(thread),
  };
}

/** The processor that a thread last ran on, if it is on this machine. */
export function coreOf({ inferior: { target }, id }: Thread): string | undefined {
  const status =
    target?.kind === 'native' ? target.files?.read(`/proc/${id.pid}/task/${id.tid}/stat`) : undefined;
  return (
    status &&
    Buffer.from(status)
      .toString('latin1')
      .replace(/^.*\) /s, '')
      .split(' ')[36]
  );
}
