import type { Frame } from '../../stack/frame.ts';
import { PAST_ENTRY, PAST_MAIN } from '../../stack/settings.ts';
import type { Stack } from '../../stack/stack.ts';
import { localsOf } from '../../stack/variables.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { printStacksAsJson } from './json.ts';
import { printFrame } from './print-frame.ts';
import { ENTRY_VALUES, FRAME_ARGUMENTS, FRAME_INFO, RAW_FRAME_ARGUMENTS } from './settings.ts';
import { printVariables } from './variables.ts';

const OPTIONS: OptionTable = {
  'entry-values': ENTRY_VALUES,
  'frame-arguments': FRAME_ARGUMENTS,
  'raw-frame-arguments': RAW_FRAME_ARGUMENTS,
  'frame-info': FRAME_INFO,
  'past-main': PAST_MAIN,
  'past-entry': PAST_ENTRY,
  full: 'flag',
  json: 'flag',
  // There are no frame filters, so what these two ask for is always so.
  'no-filters': 'flag',
  hide: 'flag',
};

function printLocals(session: Session, frame: Frame): void {
  const locals = localsOf(frame);
  if (locals.length === 0)
    session.print(frame.function ? 'No locals.\n' : 'No symbol table info available.\n');
  printVariables(session, locals, frame, 4);
}

/** The innermost `count` frames, or with a negative count the outermost. */
function* framesOf(stack: Stack, count: number): Generator<Frame> {
  let frame: Frame | undefined = count < 0 ? ([...stack].at(count) ?? stack.innermost) : stack.innermost;
  for (let shown = 0; frame && shown < Math.abs(count); shown++, frame = frame.caller) yield frame;
}

function printBacktrace(session: Session, stack: Stack, count: number, full: boolean): void {
  let last: Frame | undefined;
  for (const frame of framesOf(stack, count)) {
    last = frame;
    session.debug.interrupt.poll();
    printFrame(session, frame, 'location', { numbered: true, setsPosition: false });
    if (full) printLocals(session, frame);
  }
  const hasMore = !last || last.caller !== undefined;
  if (hasMore && session.fromUser) session.print('(More stack frames follow...)\n');
  if (!hasMore && last && !stack.endsAt(last) && stack.fault)
    session.print(`Backtrace stopped: ${stack.fault}\n`);
}

function backtrace(session: Session, args: string): void {
  const options = parseOptions(session, args, OPTIONS);
  const words = options.rest.split(/\s+/).filter(Boolean);
  const isQualifier = (word: string): boolean =>
    ['full', 'no-filters', 'hide'].some((each) => each.startsWith(word));
  const full = options.has('full') || words.some((word) => 'full'.startsWith(word));
  const limit = words.filter((word) => !isQualifier(word)).join(' ');
  const { stack } = session.debug.requireFrame();
  const { thread } = session.debug;
  options.apply(() => {
    const count = limit ? session.evaluateNumber(limit) : Infinity;
    if (options.has('json') && thread)
      printStacksAsJson(session, [{ threads: [thread], frames: [...framesOf(stack, count)] }], full);
    else printBacktrace(session, stack, count, full);
  });
}

const BACKTRACE = { complete: completeOptions(OPTIONS, completeExpression), run: backtrace };

export const BACKTRACE_COMMANDS: readonly Command[] = [
  {
    ...BACKTRACE,
    name: 'backtrace',
    aliases: ['where', 'bt'],
    helpClass: 'stack',
    help: `Show the calls that led here, the innermost first.
Usage: backtrace [OPTION]... [full] [COUNT]
COUNT shows only that many frames; a negative one shows the outermost.
"full" or -full adds each frame's local variables. -json prints one line of JSON.
-entry-values, -frame-arguments, -frame-info, -past-main and -past-entry override
the settings of those names.`,
  },
  {
    ...BACKTRACE,
    name: 'info stack',
    aliases: ['info s'],
    help: 'Show the calls that led here, as "backtrace" does.\nUsage: info stack [COUNT]',
  },
];
