import { describeCatchpoint } from '../../commands/breakpoints/catch.ts';
import { formatScript } from '../../commands/script/reader.ts';
import type { Session } from '../../commands/session.ts';
import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import { Catchpoint } from '../../control/breakpoints/catchpoint.ts';
import { type BreakpointLocation, CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { ExceptionCatchpoint } from '../../control/breakpoints/exceptions.ts';
import { spelledOut } from '../../control/locations/spec.ts';
import { Tracepoint } from '../../control/trace/tracepoint.ts';
import { Watchpoint } from '../../control/watch/watchpoint.ts';
import { paddedAddress, printSymbolic } from '../../expr/print/address.ts';
import { textOf } from '../../support/output.ts';
import { positionFields } from './frames.ts';
import { entriesOf, Pairs, type Tuple } from './records.ts';
import type { MiServer } from './server.ts';

function placeFields(
  session: Session,
  { inferior, address, position, function: owner }: BreakpointLocation,
): Tuple {
  const where = position
    ? { func: owner?.fullName, ...positionFields(session, position) }
    : { at: textOf((out) => printSymbolic(inferior, address, '', out)) };
  return { addr: paddedAddress(inferior, address), ...where, 'thread-groups': [`i${inferior.number}`] };
}

/** Several locations, or one that differs from its breakpoint, are listed by themselves. */
function listed(breakpoint: Breakpoint): readonly BreakpointLocation[] {
  const locations =
    breakpoint instanceof CodeBreakpoint && breakpoint.type !== 'catchpoint' ? breakpoint.locations : [];
  return locations.length > 1 ||
    locations.some(({ enabled, conditionInvalid }) => !enabled || conditionInvalid)
    ? locations
    : [];
}

function subjectFields(session: Session, breakpoint: Breakpoint): Tuple {
  if (breakpoint instanceof ExceptionCatchpoint)
    return {
      what: breakpoint.what,
      'catch-type': breakpoint.event,
      'thread-groups': [`i${session.debug.inferior.number}`],
      regexp: breakpoint.pattern?.text,
    };
  if (breakpoint instanceof Catchpoint)
    return {
      what: describeCatchpoint(session, breakpoint).replace(/^(?:syscalls?|program) "(.*)" $/, '$1'),
      'catch-type': breakpoint.wanted.kind,
      'thread-groups': [`i${session.debug.inferior.number}`],
    };
  if (breakpoint instanceof Watchpoint)
    return { what: breakpoint.what, 'thread-groups': [`i${breakpoint.inferior.number}`] };
  if (listed(breakpoint).length > 0) return { addr: '<MULTIPLE>' };
  const only = breakpoint instanceof CodeBreakpoint ? breakpoint.locations.at(0) : undefined;
  return only ? placeFields(session, only) : { addr: '<PENDING>', pending: breakpoint.what };
}

/** `bkpt={…}`, and before version 3 its locations after it. */
export function breakpointResults({ session, fixes }: MiServer, breakpoint: Breakpoint): Pairs['entries'] {
  const {
    number,
    type,
    disposition,
    enabled,
    condition,
    thread,
    hitCount,
    ignoreCount,
    enableCount,
    commands,
  } = breakpoint;
  const lines = formatScript(commands, '')
    .split('\n')
    .slice(0, -1)
    .map((line) => line.trimStart());
  const locations = listed(breakpoint).map((each, index) => ({
    number: `${number}.${index + 1}`,
    enabled: each.conditionInvalid ? 'N' : each.enabled ? 'y' : 'n',
    ...placeFields(session, each),
  }));
  const isCode = breakpoint instanceof CodeBreakpoint && type !== 'catchpoint';
  const tuple: Tuple = {
    number,
    type,
    disp: disposition,
    enabled: enabled ? 'y' : 'n',
    ...subjectFields(session, breakpoint),
    cond: condition,
    thread: thread?.globalNumber,
    times: hitCount,
    ignore: ignoreCount || undefined,
    enable: enableCount > 1 ? enableCount : undefined,
    script:
      lines.length === 0
        ? undefined
        : fixes.has('script')
          ? lines
          : new Pairs(lines.map((line) => ['', line])),
    pass: (breakpoint instanceof Tracepoint && breakpoint.passCount) || undefined,
    installed:
      breakpoint instanceof Tracepoint && breakpoint.locations.length === 1
        ? breakpoint.installed
          ? 'y'
          : 'n'
        : undefined,
    'original-location': isCode
      ? spelledOut(breakpoint.spec)
      : breakpoint instanceof Watchpoint
        ? breakpoint.what
        : undefined,
    locations: fixes.has('locations') && locations.length > 0 ? locations : undefined,
  };
  // gdb gives the thread twice, and patterns that were written against it count on that.
  const fields = entriesOf(tuple).flatMap((each) => (each[0] === 'thread' ? [each, each] : [each]));
  return [
    ['bkpt', new Pairs(fields)],
    ...(fixes.has('locations') ? [] : locations.map((each) => ['', each] as const)),
  ];
}
