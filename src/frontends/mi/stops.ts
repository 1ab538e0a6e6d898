import type { Hit } from '../../control/breakpoints/breakpoint.ts';
import type { Occurrence } from '../../control/breakpoints/catchpoint.ts';
import type { Stop, ThreadStop } from '../../control/events.ts';
import type { Library } from '../../control/process/libraries.ts';
import { Watchpoint, type WatchTrigger } from '../../control/watch/watchpoint.ts';
import type { Value } from '../../expr/value.ts';
import { signalNumbered } from '../../target/signals.ts';
import { coreOf, frameTuple, valueText } from './frames.ts';
import { entriesOf, NamedList, Pairs, type Tuple } from './records.ts';
import type { MiServer } from './server.ts';

export const WATCH_NAMES = { write: 'wpt', read: 'hw-rwpt', access: 'hw-awpt' } as const;

export function exitCodeText(code: number): string {
  return code === 0 ? '0' : `0${code.toString(8)}`;
}

function signalFields(signal: number): Tuple {
  const { name, description } = signalNumbered(signal);
  return { 'signal-name': name, 'signal-meaning': description };
}

function watchFields(
  { session }: MiServer,
  { access, number, what }: Watchpoint,
  trigger: WatchTrigger,
): Tuple {
  if (trigger.kind === 'left-scope') return { reason: 'watchpoint-scope', wpnum: number };
  const text = (value: Value | undefined): string => (value ? valueText(session, value) : '<unreadable>');
  const value =
    trigger.kind === 'changed'
      ? { old: text(trigger.old), new: text(trigger.value) }
      : { [access === 'read' ? 'value' : 'new']: text(trigger.value) };
  return {
    reason: `${access === 'write' ? '' : `${access}-`}watchpoint-trigger`,
    [WATCH_NAMES[access]]: { number, exp: what },
    value,
  };
}

/** The reason, and what follows the catchpoint's number. */
function occurrenceFields({ session }: MiServer, occurrence: Occurrence): [string, Tuple] {
  switch (occurrence.kind) {
    case 'fork':
    case 'vfork':
      return [occurrence.kind, { newpid: occurrence.pid }];
    case 'exec':
      return ['exec', { 'new-exec': occurrence.path }];
    case 'signal':
      return ['signal-received', signalFields(occurrence.signal)];
    case 'syscall': {
      const name = session.debug.inferior.arch.systemCalls().names.get(occurrence.number);
      return [
        `syscall-${occurrence.entering ? 'entry' : 'return'}`,
        { 'syscall-number': occurrence.number, 'syscall-name': name },
      ];
    }
    default:
      return [
        'solib-event',
        {
          [occurrence.kind === 'load' ? 'added' : 'removed']: new NamedList(
            'library',
            occurrence.libraries.map(({ name }) => name),
          ),
        },
      ];
  }
}

function hitFields(server: MiServer, { breakpoint, trigger, occurrence, locationNumber }: Hit): Tuple {
  if (trigger && breakpoint instanceof Watchpoint) return watchFields(server, breakpoint, trigger);
  const own = { disp: breakpoint.disposition, bkptno: breakpoint.number };
  if (breakpoint.type === 'catchpoint' && !occurrence)
    return { bkptno: own.bkptno, reason: 'breakpoint-hit', disp: own.disp };
  if (!occurrence)
    return {
      reason: 'breakpoint-hit',
      ...own,
      locno: locationNumber,
    };
  const [reason, details] = occurrenceFields(server, occurrence);
  return reason === 'solib-event' ? { ...own, reason, ...details } : { reason, ...own, ...details };
}

function reasonsOf(server: MiServer, { hits, signal, arrival, libraries }: ThreadStop): Tuple[] {
  if (signal !== undefined) return [{ reason: 'signal-received', ...signalFields(signal) }];
  const told = hits.filter(({ breakpoint }) => !breakpoint.silent);
  const firstBreakpoint = told.findIndex(({ trigger }) => !trigger);
  const reasons = told
    .slice(0, firstBreakpoint < 0 ? undefined : firstBreakpoint + 1)
    .map((hit) => hitFields(server, hit));
  if (reasons.length > 0) return reasons;
  const names = (list: readonly Library[]): NamedList | undefined =>
    list.length > 0
      ? new NamedList(
          'library',
          list.map(({ name }) => name),
        )
      : undefined;
  if (libraries)
    return [{ reason: 'solib-event', removed: names(libraries.removed), added: names(libraries.added) }];
  const hasName =
    arrival && ['end-stepping-range', 'function-finished', 'location-reached'].includes(arrival.reason);
  return hasName ? [{ reason: arrival.reason }] : [];
}

/** What follows `*stopped`. */
export function stopResults(server: MiServer, stop: Stop): Tuple | Pairs {
  const { session } = server;
  if (stop.kind === 'no-resumed') return { reason: 'no-resumed' };
  if (stop.kind === 'killed') return { reason: 'exited-signalled', ...signalFields(stop.signal) };
  if (stop.kind === 'exited')
    return stop.code === 0
      ? { reason: 'exited-normally' }
      : { reason: 'exited', 'exit-code': exitCodeText(stop.code) };
  const { thread, arrival } = stop;
  if (arrival?.reason === 'call-returned') return {};
  const returned = arrival?.reason === 'function-finished' ? arrival.returned : undefined;
  const rest = {
    frame:
      thread.exited || (stop.libraries && stop.hits.length === 0)
        ? undefined
        : frameTuple(session, thread.stack.innermost, { level: false, args: true }),
    ...(returned?.value && {
      'gdb-result-var': `$${returned.historyNumber}`,
      'return-value': valueText(session, returned.value),
    }),
    'thread-id': thread.globalNumber,
    'stopped-threads': 'all',
    core: coreOf(thread),
  };
  return new Pairs([...reasonsOf(server, stop), rest].flatMap(entriesOf));
}
