import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import { CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { anchored, type CodePlace, resolveCode } from '../../control/locations/resolve.ts';
import { type LocationSpec, parseLocation, spelledOut } from '../../control/locations/spec.ts';
import { BREAKPOINT_PENDING } from '../../control/settings.ts';
import type { Thread } from '../../control/thread.ts';
import { Tracepoint } from '../../control/trace/tracepoint.ts';
import { PRINT } from '../../expr/settings.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError, NotFoundError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { splitFirst } from '../arguments.ts';
import { printFileName } from '../files/source-lines.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { printHint } from '../hints.ts';
import { threadNamed } from '../processes/thread-ids.ts';
import { pickLocations } from './menu.ts';

/** The breakpoints that the last command to make any made: `commands` applies to them. */
export class NewestBreakpoints {
  list: readonly Breakpoint[] = [];
}

export interface Qualifiers {
  condition?: string;
  thread?: Thread;
  force?: boolean;
}

/** Parses `if CONDITION`, `thread N` and `-force-condition`, in any order. */
export function parseQualifiers(session: Session, text: string): Qualifiers {
  const qualifiers: Qualifiers = {};
  for (let rest = text; rest !== '';) {
    const [word, after] = /^if\b/.test(rest) ? ['if', rest.slice(2).trimStart()] : splitFirst(rest);
    if (word === 'if') {
      // The condition is parsed later, once for each location, so its end is found by the keywords alone.
      const end =
        /^((?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|.)*?)(?:\s+(?=(?:t(?:h(?:r(?:e(?:ad?)?)?)?)?|task?|ta)\s+[\d$]|-force-condition\b)|$)/s.exec(
          after,
        );
      qualifiers.condition = end?.[1] ?? after;
      rest = after.slice(end?.[0].length);
    } else if (word.length > 1 && '-force-condition'.startsWith(word)) {
      [qualifiers.force, rest] = [true, after];
    } else if ('thread'.startsWith(word)) {
      const [id, more] = splitFirst(after);
      [qualifiers.thread, rest] = [threadNamed(session, id), more];
    } else {
      throw new DebuggerError(
        'task'.startsWith(word)
          ? /^\d/.test(after)
            ? `Unknown task ${splitFirst(after)[0]}.`
            : 'Junk after task keyword.'
          : `Garbage '${rest}' at end of command`,
      );
    }
  }
  return qualifiers;
}

/** Where `break` alone goes: the selected frame's next instruction. */
function defaultLocation({ debug }: Session): LocationSpec {
  const address = hex(debug.requireFrame('No default breakpoint address now.').pc);
  return { text: `*${address}`, address };
}

/** The places of a location; none if it is to be pending; undefined if the user does not want that. */
function findPlaces(session: Session, spec: LocationSpec, type: string): CodePlace[] | undefined {
  const places = attempt(() => resolveCode(session.debug.inferior, spec));
  if (!(places instanceof DebuggerError)) return places;
  const pending = session.settings.get(BREAKPOINT_PENDING);
  if (!(places instanceof NotFoundError) || pending === 'off' || spec.address !== undefined) throw places;
  session.out.error(`${places.message}\n`);
  printHint(session, places);
  return pending === 'on' ||
    session.confirm(`Make ${type} pending on future shared library load? `, { fallback: false })
    ? []
    : undefined;
}

function noteOthers(session: Session, { address }: CodePlace, thread: Thread | undefined): void {
  const others = session.debug.breakpoints.all.filter(
    (each) =>
      each instanceof CodeBreakpoint && each.locations.some((location) => location.address === address),
  );
  if (others.length === 0) return;
  const names = others.map((each) => {
    const threads = each.thread ? ` (thread ${each.thread.label})` : thread ? ' (all threads)' : '';
    return `${each.number}${threads}${each.enabled ? '' : ' (disabled)'}`;
  });
  const list = names.length > 1 ? `s ${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : ` ${names[0]}`;
  session.print(`Note: breakpoint${list} also set at pc `);
  session.out.field('addr', hex(address), 'address');
  session.print('.\n');
}

export function mention(session: Session, breakpoint: CodeBreakpoint): void {
  const { out } = session;
  const { locations, spec, number, type, disposition } = breakpoint;
  const title = {
    dprintf: 'Dprintf',
    tracepoint: 'Tracepoint',
    'hw breakpoint': 'Hardware assisted breakpoint',
  }[type];
  out.text(`${title ?? (disposition === 'del' ? 'Temporary breakpoint' : 'Breakpoint')} ${number}`);
  if (locations.length === 0)
    return out.text(
      ` (${[spec.text, breakpoint.extra].filter(Boolean).join(type === 'dprintf' ? '' : ' ')}) pending.\n`,
    );
  const [{ address, position }] = locations;
  if (breakpoint.awaitsResolver) out.text(' at gnu-indirect-function resolver');
  if (session.settings.get(PRINT.address) || !position) {
    out.text(' at ');
    out.field('addr', hex(address), 'address');
  }
  if (position && locations.length > 1) {
    out.text(`: ${spelledOut(spec)}.`);
  } else if (position) {
    out.text(': file ');
    printFileName(session, position.file);
    out.text(`, line ${position.line}.`);
  }
  out.text(locations.length > 1 ? ` (${locations.length} locations)\n` : '\n');
}

export interface NewBreakpoint {
  readonly type?: string;
  readonly temporary?: boolean;
  /** Deals with what follows the location, in place of the usual qualifiers. */
  configure?(breakpoint: CodeBreakpoint, rest: string): void;
}

/** Sets a breakpoint from a command's arguments, and says so. */
export function setBreakpoint(
  session: Session,
  args: string,
  wanted: NewBreakpoint = {},
): CodeBreakpoint | undefined {
  const { debug } = session;
  const parsed = parseLocation(args, debug.context());
  const typed = parsed.spec ?? defaultLocation(session);
  const places = findPlaces(session, typed, wanted.type ?? 'breakpoint');
  if (!places) return undefined;
  const picked = pickLocations(session, typed, places);
  const made = picked
    ? picked.map((spec) =>
        addBreakpoint(session, spec, resolveCode(debug.inferior, spec), parsed.rest, wanted),
      )
    : [addBreakpoint(session, typed, places, parsed.rest, wanted)];
  session.state(NewestBreakpoints).list = made;
  if (made.length > 1)
    warn(
      session.out,
      'Multiple breakpoints were set.\nUse the "delete" command to delete unwanted breakpoints.',
    );
  return made.at(0);
}

/** Sets a plain breakpoint where a front end points, and asks nothing. */
export function placeBreakpoint(session: Session, spec: LocationSpec): void {
  const breakpoint = addBreakpoint(session, spec, resolveCode(session.debug.inferior, spec), '', {});
  session.state(NewestBreakpoints).list = [breakpoint];
}

function addBreakpoint(
  session: Session,
  typed: LocationSpec,
  places: readonly CodePlace[],
  rest: string,
  { type = 'breakpoint', temporary, configure }: NewBreakpoint,
): CodeBreakpoint {
  const { debug } = session;
  const { condition, thread, force } = configure ? ({} as Qualifiers) : parseQualifiers(session, rest);
  const breakpoint = new (type === 'tracepoint' ? Tracepoint : CodeBreakpoint)(
    debug,
    places.length > 0 ? anchored(debug.inferior, typed) : typed,
    places,
    type,
  );
  if (thread && type === 'tracepoint')
    throw new DebuggerError('A tracepoint cannot be limited to one thread.');
  Object.assign(breakpoint, { thread, disposition: temporary ? 'del' : 'keep' });
  breakpoint.setCondition(condition, force);
  if (places.length === 0) breakpoint.extra = rest;
  configure?.(breakpoint, rest);
  if (session.fromUser) for (const place of places) noteOthers(session, place, thread);
  debug.breakpoints.add(breakpoint);
  mention(session, breakpoint);
  return breakpoint;
}

const LOCATION_HELP = `A LOCATION is LINE, +OFFSET, -OFFSET, FILE:LINE, FUNCTION, FILE:FUNCTION, FUNCTION:LABEL or
*ADDRESS, or is made of -source FILE, -function NAME, -label NAME and -line LINE.`;

export const CREATE_COMMANDS: readonly Command[] = [
  {
    name: 'break',
    aliases: ['brea', 'bre', 'br', 'b'],
    helpClass: 'breakpoints',
    help: `Stop the program when it reaches a place.
Usage: break [LOCATION] [thread N] [-force-condition] [if CONDITION]
${LOCATION_HELP}
Without one, the place is the selected frame's next instruction.
-force-condition keeps a condition that is not yet valid anywhere.`,
    complete: completeLocation,
    run: (session, args) => void setBreakpoint(session, args),
  },
  {
    name: 'tbreak',
    helpClass: 'breakpoints',
    help: 'Set a breakpoint that is deleted at its first stop.\nUsage: tbreak [LOCATION] [thread N] [-force-condition] [if CONDITION]\nThe arguments are those of "break".',
    complete: completeLocation,
    run: (session, args) => void setBreakpoint(session, args, { temporary: true }),
  },
  {
    name: 'hbreak',
    helpClass: 'breakpoints',
    help: 'Set a breakpoint that leaves the code unchanged, if a debug register can serve it.\nUsage: hbreak [LOCATION] [thread N] [-force-condition] [if CONDITION]\nThe arguments are those of "break".',
    complete: completeLocation,
    run: (session, args) => void setBreakpoint(session, args, { type: 'hw breakpoint' }),
  },
  {
    name: 'thbreak',
    helpClass: 'breakpoints',
    help: 'Set a breakpoint as "hbreak" does, that is deleted at its first stop.\nUsage: thbreak [LOCATION] [thread N] [-force-condition] [if CONDITION]',
    complete: completeLocation,
    run: (session, args) => void setBreakpoint(session, args, { type: 'hw breakpoint', temporary: true }),
  },
];
