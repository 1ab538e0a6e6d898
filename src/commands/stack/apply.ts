import type { Frame } from '../../stack/frame.ts';
import { PAST_ENTRY, PAST_MAIN } from '../../stack/settings.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { Recording } from '../../support/recording.ts';
import { numberIn, numbersIn, splitFirst } from '../arguments.ts';
import { completeOptions, type Options, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command, Completer } from '../table/command.ts';
import { completeCommand, shifted } from '../table/completion.ts';
import { printFrame } from './print-frame.ts';

/** What `frame apply` and `thread apply` do about headings and errors. */
export const APPLY_FLAGS: OptionTable = { q: 'flag', c: 'flag', s: 'flag' };
export const APPLY_FLAGS_HELP =
  '-q leaves out the headings, -c goes on after an error, and -s says nothing where\nthe command fails or prints nothing.';

/** Runs a command in one frame or thread of several. */
export function applyOnce(session: Session, options: Options, printHeading: () => void): void {
  const result = new Recording(session.out);
  const fault = attempt(() => session.redirect(result, () => session.execute(options.rest)));
  const failed = fault instanceof DebuggerError;
  if (options.has('s') && (failed || result.isEmpty)) return;
  if (!options.has('q')) printHeading();
  if (failed && !options.has('c')) throw fault;
  if (failed) session.print(`${fault.message}\n`);
  else result.play();
}

export function parseApplyOptions(session: Session, args: string, name: string, table: OptionTable): Options {
  const options = parseOptions(session, args, table);
  if (options.has('c') && options.has('s'))
    throw new DebuggerError(`${name}: -c and -s are mutually exclusive`);
  return options;
}

/** Completes a list of numbers, then options, then a command. */
export function completeApplied(table: OptionTable): Completer {
  return (session, text) => {
    const start = /^(?:-?[\d$][^\s]*\s+)*/.exec(text)?.[0].length ?? 0;
    return shifted(completeOptions(table, completeCommand)(session, text.slice(start)), start);
  };
}

const OPTIONS: OptionTable = { ...APPLY_FLAGS, 'past-main': PAST_MAIN, 'past-entry': PAST_ENTRY };

function applyToFrames(
  session: Session,
  name: string,
  args: string,
  choose: (frames: Frame[]) => Frame[],
): void {
  const { thread } = session.debug;
  if (!thread) throw new DebuggerError('No stack.');
  const options = parseApplyOptions(session, args, name, OPTIONS);
  if (options.rest === '')
    throw new DebuggerError('Please specify a command to apply on the selected frames');
  const { selectedLevel } = thread;
  try {
    options.apply(() => {
      for (const { level } of choose([...thread.stack])) {
        thread.selectedLevel = level;
        applyOnce(session, options, () => {
          thread.selectedLevel = level;
          printFrame(session, thread.selectedFrame, 'location', { numbered: true, setsPosition: false });
        });
      }
    });
  } finally {
    thread.selectedLevel = selectedLevel;
  }
}

function applyToCount(session: Session, args: string): void {
  session.debug.requireFrame();
  if (args === '') throw new DebuggerError('Missing COUNT argument.');
  const [word, rest] = splitFirst(args);
  const count = numberIn(session, word);
  if (!count) throw new DebuggerError('Invalid COUNT argument.');
  applyToFrames(session, 'frame apply', rest, (frames) =>
    count > 0 ? frames.slice(0, count) : frames.slice(count),
  );
}

function applyToLevels(session: Session, args: string): void {
  const [list] = /^(?:[\d$]\S*(?:\s+|$))*/.exec(args) ?? [''];
  session.debug.requireFrame();
  if (list === '') throw new DebuggerError('Missing LEVEL... argument');
  applyToFrames(session, 'frame apply level', args.slice(list.length), (frames) =>
    [...numbersIn(session, list)].map(({ number }) => {
      if (!frames[number]) throw new DebuggerError(`No frame at level ${number}.`);
      return frames[number];
    }),
  );
}

const complete = completeApplied(OPTIONS);

export const APPLY_COMMANDS: readonly Command[] = [
  {
    name: 'frame apply',
    help: `Run a command in the innermost frames, or with a negative count the outermost.\nUsage: frame apply COUNT [OPTION]... COMMAND\n${APPLY_FLAGS_HELP}`,
    complete,
    run: applyToCount,
  },
  {
    name: 'frame apply all',
    help: 'Run a command in every frame.\nUsage: frame apply all [OPTION]... COMMAND',
    complete,
    run: (session, args) => applyToFrames(session, 'frame apply all', args, (frames) => frames),
  },
  {
    name: 'frame apply level',
    help: 'Run a command in the frames with some numbers.\nUsage: frame apply level LIST [OPTION]... COMMAND',
    complete,
    run: applyToLevels,
  },
  {
    name: 'faas',
    helpClass: 'stack',
    help: 'Run a command in every frame where it works.\nUsage: faas COMMAND\nThis is short for "frame apply all -s".',
    complete,
    run: (session, args) => applyToFrames(session, 'faas', `-s ${args}`, (frames) => frames),
  },
];
