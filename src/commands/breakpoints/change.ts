import type { Breakpoint, Disposition } from '../../control/breakpoints/breakpoint.ts';
import { type BreakpointLocation, CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import {
  type CodePlace,
  executionOrigin,
  lookUpLocation,
  placeAt,
  placesOf,
} from '../../control/locations/resolve.ts';
import { parseLocation } from '../../control/locations/spec.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import type { Declaration } from '../../symbols/model.ts';
import { numberIn, numbersIn, requireArgument, splitFirst } from '../arguments.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command, Completer } from '../table/command.ts';
import { completeExpression, completeWords } from '../table/completers.ts';
import { completeLocation } from '../table/complete-location.ts';
import { NewestBreakpoints } from './create.ts';

/** The breakpoints in a list of numbers and ranges. What is not there is remarked on and passed over. */
export function* breakpointsIn(session: Session, list: string): Generator<Breakpoint> {
  for (const { number, word } of numbersIn(
    session,
    requireArgument(list, 'one or more breakpoint numbers'),
  )) {
    const breakpoint = session.debug.breakpoints.numbered(number);
    if (breakpoint) yield breakpoint;
    else if (number === 0)
      warn(session.out, `bad breakpoint number at or near '${list.slice(list.indexOf(word))}'`);
    else session.print(`No breakpoint number ${number}.\n`);
  }
}

function breakpointNumbered(session: Session, number: number): Breakpoint {
  const breakpoint = session.debug.breakpoints.numbered(number);
  if (!breakpoint) throw new DebuggerError(`No breakpoint number ${number}.`);
  return breakpoint;
}

function deleteBreakpoints(session: Session, args: string): void {
  const { breakpoints } = session.debug;
  if (!args && session.fromUser && breakpoints.all.length > 0 && !session.confirm('Delete all breakpoints? '))
    return;
  for (const breakpoint of args ? breakpointsIn(session, args) : breakpoints.all)
    breakpoints.delete(breakpoint);
}

/** "3" or "3-5", of breakpoints or of their locations. */
function rangeIn(session: Session, text: string, what: string, word = text): number[] {
  const bounds = text.split(/(?<=.)-/, 2).map((part) => {
    const number = part === '' ? 0 : numberIn(session, part);
    if (number !== undefined && number > 0) return number;
    const near = part === '' ? `at or near: '${text}'` : `'${number === undefined ? word : part}'`;
    throw new DebuggerError(
      `${number !== undefined && number < 0 ? 'Negative' : 'Bad'} ${what} number ${near}`,
    );
  });
  const [first, last = first] = bounds;
  if (last < first) throw new DebuggerError(`Inverted ${what} range at '${text}'`);
  return Array.from({ length: Math.min(last - first + 1, 1e6) }, (_, index) => first + index);
}

function switchLocations(session: Session, word: string, enabled: boolean): void {
  const dot = word.indexOf('.');
  const [owner, numbers] = [word.slice(0, dot), word.slice(dot + 1)];
  if (numbers === '' || owner.slice(1).includes('-'))
    throw new DebuggerError(`Bad breakpoint number ${numbers ? `'${owner}'` : `at or near: '${word}'`}`);
  const [number] = rangeIn(session, owner, 'breakpoint', word);
  const wanted = rangeIn(session, numbers, 'breakpoint location');
  const breakpoint = session.debug.breakpoints.numbered(number);
  if (!breakpoint) throw new DebuggerError(`Bad breakpoint number '${number}'`);
  for (const index of wanted) {
    const location = breakpoint instanceof CodeBreakpoint ? breakpoint.locations[index - 1] : undefined;
    if (!location) throw new DebuggerError(`Bad breakpoint location number '${index}'`);
    if (enabled && location.conditionInvalid) {
      throw new DebuggerError(
        `Breakpoint ${number}'s condition is invalid at location ${index}, cannot enable.`,
      );
    }
    // A breakpoint and its only location are one and the same.
    const isOnly = breakpoint instanceof CodeBreakpoint && breakpoint.locations.length === 1;
    session.debug.breakpoints.change(breakpoint, () =>
      isOnly ? breakpoint.setEnabled(enabled) : (location.enabled = enabled),
    );
  }
}

function switchBreakpoints(session: Session, args: string, enabled: boolean): void {
  const { breakpoints } = session.debug;
  const set = (breakpoint: Breakpoint): void =>
    breakpoints.change(breakpoint, () => breakpoint.setEnabled(enabled));
  if (!args) return breakpoints.all.forEach(set);
  for (const word of args.split(/\s+/)) {
    if (word.includes('.')) switchLocations(session, word, enabled);
    else
      for (const breakpoint of breakpointsIn(session, rangeIn(session, word, 'breakpoint').join(' ')))
        set(breakpoint);
  }
}

function enableFor(session: Session, list: string, disposition: Disposition, enableCount: number): void {
  for (const breakpoint of breakpointsIn(session, list)) {
    session.debug.breakpoints.change(breakpoint, () =>
      Object.assign(breakpoint, { disposition, enableCount }).setEnabled(true),
    );
  }
}

function enableCount(session: Session, args: string): void {
  const [count, list] = splitFirst(requireArgument(args, 'hit count'));
  enableFor(session, list, 'dis', numberIn(session, count) ?? 0);
}

const CONDITION_OPTIONS: OptionTable = { force: 'flag' };

function condition(session: Session, args: string): void {
  const options = parseOptions(session, requireArgument(args, 'breakpoint number'), CONDITION_OPTIONS);
  const [word, text] = splitFirst(options.rest);
  const number = numberIn(session, word);
  if (!number) throw new DebuggerError(`Bad breakpoint argument: '${options.rest}'`);
  const breakpoint = breakpointNumbered(session, number);
  session.debug.breakpoints.change(breakpoint, () =>
    breakpoint.setCondition(text || undefined, options.has('force')),
  );
  if (!text && session.fromUser) session.print(`Breakpoint ${number} now unconditional.\n`);
}

/** Sets an ignore count, and gives the sentence that says so. */
export function setIgnoreCount({ debug }: Session, breakpoint: Breakpoint, count: number): string {
  const { number } = breakpoint;
  debug.breakpoints.change(breakpoint, () => (breakpoint.ignoreCount = Math.max(0, count)));
  if (count <= 0) return `Will stop next time breakpoint ${number} is reached.`;
  return `Will ignore next ${count === 1 ? 'crossing' : `${count} crossings`} of breakpoint ${number}.`;
}

function ignore(session: Session, args: string): void {
  const [word, count] = splitFirst(requireArgument(args, 'a breakpoint number'));
  const number = numberIn(session, word);
  if (!number) throw new DebuggerError(`bad breakpoint number: '${args}'`);
  if (!count) throw new DebuggerError('Second argument (specified ignore-count) is missing.');
  const sentence = setIgnoreCount(
    session,
    breakpointNumbered(session, number),
    session.evaluateNumber(count),
  );
  if (session.fromUser) session.print(`${sentence}\n`);
}

function commands(session: Session, args: string): void {
  const newest = session.state(NewestBreakpoints).list.map(({ number }) => number);
  const list =
    args ||
    (newest.length > 1
      ? `${newest[0]}-${newest.at(-1)}`
      : String(session.debug.breakpoints.lastNumber || ''));
  const chosen = [...breakpointsIn(session, list)];
  if (chosen.length === 0) return;
  const body = session.interpreter.takeBody(
    'commands',
    `Type commands for breakpoint(s) ${list}, one per line.`,
  );
  for (const breakpoint of chosen)
    session.debug.breakpoints.change(breakpoint, () => (breakpoint.commands = body));
}

/** Which locations `clear` means: those at the addresses, and those on the lines, that its argument names. */
function clearMatcher(session: Session, args: string): (location: BreakpointLocation) => boolean {
  const { debug } = session;
  const { inferior } = debug;
  const { spec } = parseLocation(args, debug.context());
  const named = spec && lookUpLocation(inferior, spec, () => executionOrigin(inferior, spec));
  const here = (): CodePlace[] => [placeAt(inferior, debug.requireFrame('No source file specified.').pc)];
  const places = !named ? here() : named.kind === 'line' ? [] : placesOf(inferior, named);
  const lines: (Declaration | undefined)[] =
    named?.kind === 'address' ? [] : places.map(({ position }) => position);
  if (named?.kind === 'line') lines.push(...named.files.map((file) => ({ file, line: named.line })));
  return ({ address, position }) =>
    places.some((place) => place.address === address) ||
    lines.some((line) => line && line.line === position?.line && line.file.path === position.file.path);
}

function clear(session: Session, args: string): void {
  const { breakpoints } = session.debug;
  const matches = clearMatcher(session, args);
  const found = breakpoints.all.filter(
    (each) => each instanceof CodeBreakpoint && each.locations.some(matches),
  );
  if (found.length === 0)
    throw new DebuggerError(args ? `No breakpoint at ${args}.` : 'No breakpoint at this line.');
  if (found.length > 1 || session.fromUser) {
    session.print(
      `Deleted breakpoint${found.length > 1 ? 's' : ''} ${found.map(({ number }) => `${number} `).join('')}\n`,
    );
  }
  for (const breakpoint of found) breakpoints.delete(breakpoint);
}

const completeNumber = completeWords(({ debug }) =>
  debug.breakpoints.all.map(({ number }) => String(number)),
);
const completeCondition: Completer = (session, text) =>
  (/^(-\S+\s+)?\d*$/.test(text) ? completeNumber : completeExpression)(session, text);

const LIST_HELP = 'LIST holds numbers and ranges, such as "1 3-5".';
const DELETE = {
  help: `Delete breakpoints.\nUsage: delete [LIST]\n${LIST_HELP} Without it, all are deleted.`,
  repeat: false,
  run: deleteBreakpoints,
};
const DISABLE = {
  help: `Make breakpoints have no effect, without forgetting them.\nUsage: disable [LIST]\n${LIST_HELP} "2.1" is one location. Without it, all are disabled.`,
  run: (session: Session, args: string) => switchBreakpoints(session, args, false),
};
const ENABLE = {
  help: `Give disabled breakpoints their effect again.\nUsage: enable [LIST]\n${LIST_HELP} "2.1" is one location. Without it, all are enabled.`,
  run: (session: Session, args: string) => switchBreakpoints(session, args, true),
};

function enableVariants(prefix: string): Command[] {
  return [
    {
      name: `${prefix} once`,
      help: `Enable breakpoints for one stop, and then disable them.\nUsage: ${prefix} once LIST`,
      run: (session, args) => enableFor(session, args, 'dis', 1),
    },
    {
      name: `${prefix} count`,
      help: `Enable breakpoints for some stops, and then disable them.\nUsage: ${prefix} count COUNT LIST`,
      run: enableCount,
    },
    {
      name: `${prefix} delete`,
      help: `Enable breakpoints for one stop, and then delete them.\nUsage: ${prefix} delete LIST`,
      run: (session, args) => enableFor(session, args, 'del', 0),
    },
  ];
}

export const CHANGE_COMMANDS: readonly Command[] = [
  { ...DELETE, name: 'delete', aliases: ['del', 'd'], helpClass: 'breakpoints' },
  { ...DELETE, name: 'delete breakpoints', aliases: ['delete br'] },
  { ...DISABLE, name: 'disable', aliases: ['disa', 'dis'], helpClass: 'breakpoints' },
  { ...DISABLE, name: 'disable breakpoints' },
  { ...ENABLE, name: 'enable', aliases: ['en'], helpClass: 'breakpoints' },
  { ...ENABLE, name: 'enable breakpoints' },
  ...enableVariants('enable'),
  ...enableVariants('enable breakpoints'),
  {
    name: 'clear',
    aliases: ['cl'],
    helpClass: 'breakpoints',
    help: "Delete the breakpoints at a place.\nUsage: clear [LOCATION]\nWithout a location, the place is the selected frame's line.",
    complete: completeLocation,
    run: clear,
  },
  {
    name: 'condition',
    helpClass: 'breakpoints',
    help: 'Make a breakpoint stop only when an expression is true.\nUsage: condition [-force] NUMBER [EXPRESSION]\nWithout an expression it always stops. -force keeps one that is not yet valid anywhere.',
    complete: completeOptions(CONDITION_OPTIONS, completeCondition),
    run: condition,
  },
  {
    name: 'ignore',
    helpClass: 'breakpoints',
    help: 'Let the program pass a breakpoint some times before it stops there.\nUsage: ignore NUMBER COUNT',
    complete: completeCondition,
    run: ignore,
  },
  {
    name: 'commands',
    helpClass: 'breakpoints',
    help: 'Give breakpoints commands to run at each stop.\nUsage: commands [LIST]\nThe commands follow, one a line, and then "end". If the first is "silent", the stop is not announced.\nWithout a list, they go to the newest breakpoint.',
    block: 'commands',
    complete: completeNumber,
    run: commands,
  },
];
