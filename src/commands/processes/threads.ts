import type { Thread } from '../../control/thread.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { visible } from '../../support/text.ts';
import { basicRegExp } from '../arguments.ts';
import { completeOptions, type Options, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import {
  APPLY_FLAGS,
  APPLY_FLAGS_HELP,
  applyOnce,
  completeApplied,
  parseApplyOptions,
} from '../stack/apply.ts';
import { printFrame } from '../stack/print-frame.ts';
import type { Command } from '../table/command.ts';
import { formatThreadNumber, threadNamed, threadNumbersIn, threadsNumbered } from './thread-ids.ts';

function describeThread({ targetId, name }: Thread): string {
  return name === undefined ? targetId : `${targetId} "${visible(name)}"`;
}

const INFO_OPTIONS: OptionTable = { gid: 'flag' };

function printWhere(session: Session, thread: Thread): void {
  if (thread.isRunning) return session.print('(running)\n');
  const fault = attempt(() =>
    session.debug.inThread(thread, () =>
      printFrame(session, thread.selectedFrame, 'location', { setsPosition: false }),
    ),
  );
  if (fault instanceof DebuggerError) session.print(`${fault.message}\n`);
}

function infoThreads(session: Session, args: string): void {
  const { debug } = session;
  const options = parseOptions(session, args, INFO_OPTIONS);
  const wanted = new Set(
    [...threadNumbersIn(session, options.rest)].flatMap((each) => threadsNumbered(session, each)),
  );
  const threads = debug.threads.filter((thread) => options.rest === '' || wanted.has(thread));
  if (threads.length === 0)
    return session.print(options.rest ? `No threads match '${options.rest}'.\n` : 'No threads.\n');
  debug.inferior.prefetchStacks();
  const titles = threads.map((thread) => {
    const details = thread.isRunning ? undefined : thread.process.threadDetails?.(thread.id);
    return describeThread(thread) + (details ? ` (${visible(details)})` : '');
  });
  const width = titles.reduce((widest, { length }) => Math.max(widest, length), 17);
  const row = (mark: string, id: string, global: string, title: string): void =>
    session.print(
      `${mark} ${id.padEnd(4)} ${options.has('gid') ? `${global.padEnd(4)} ` : ''}${title.padEnd(width)} `,
    );
  row(' ', 'Id', 'GId', 'Target Id');
  session.print('Frame \n');
  threads.forEach((thread, index) => {
    row(thread === debug.thread ? '*' : ' ', thread.label, String(thread.globalNumber), titles[index]);
    printWhere(session, thread);
  });
  if (!debug.thread && options.rest === '') session.print("\nNo selected thread.  See `help thread'.\n");
}

/** Says which thread has just been selected, and where it is. */
export function printSwitch(session: Session, thread: Thread): void {
  session.out.structure?.mark({ kind: 'thread-switched' });
  session.print(
    `[Switching to thread ${thread.label} (${thread.targetId})]${thread.isRunning ? '(running)' : ''}\n`,
  );
  if (!thread.isRunning) printFrame(session, thread.selectedFrame, 'source-and-location', { numbered: true });
}

function selectThread(session: Session, args: string): void {
  const { debug } = session;
  const current = debug.thread;
  if (!args && !current) throw new DebuggerError('No thread selected');
  if (!args) return session.print(`[Current thread is ${current?.label} (${current?.targetId})]\n`);
  const thread = threadNamed(session, args);
  if (thread !== current) thread.selectedLevel = 0;
  debug.selectThread(thread);
  printSwitch(session, thread);
}

function applyInThread(session: Session, thread: Thread, options: Options): void {
  if (thread.exited) return;
  const { selectedLevel } = thread;
  const heading = `\nThread ${thread.label} (${describeThread(thread)}):\n`;
  thread.selectedLevel = 0;
  try {
    session.debug.inThread(thread, () => applyOnce(session, options, () => session.print(heading)));
  } finally {
    thread.selectedLevel = selectedLevel;
  }
}

const ALL_OPTIONS: OptionTable = { ...APPLY_FLAGS, ascending: 'flag' };

function applyToAll(session: Session, args: string): void {
  const options = parseApplyOptions(session, args, 'thread apply all', ALL_OPTIONS);
  if (options.rest === '')
    throw new DebuggerError("Please specify a command at the end of 'thread apply all'");
  const { threads, inferior } = session.debug;
  inferior.prefetchStacks();
  for (const thread of options.has('ascending') ? threads : threads.reverse())
    applyInThread(session, thread, options);
}

function applyToList(session: Session, args: string): void {
  if (args === '') throw new DebuggerError('Please specify a thread ID list');
  const [list] = /^(?:(?:[\d$*]|-\d)\S*(?:\s+|$))*/.exec(args) ?? [''];
  if (list === '') throw new DebuggerError(`Invalid thread ID: ${args}`);
  const numbers = [...threadNumbersIn(session, list.trimEnd())];
  const options = parseApplyOptions(session, args.slice(list.length), 'thread apply', APPLY_FLAGS);
  if (options.rest === '') throw new DebuggerError('Please specify a command following the thread ID list');
  for (const number of numbers) {
    const threads = threadsNumbered(session, number);
    if (!session.debug.inferiors.some((each) => each.number === number.inferior))
      warn(session.out, `Unknown inferior ${number.inferior}`);
    else if (threads.length === 0 && number.number)
      warn(session.out, `Unknown thread ${formatThreadNumber(session, number)}`);
    for (const thread of threads) applyInThread(session, thread, options);
  }
}

function nameThread({ debug }: Session, args: string): void {
  if (!debug.thread) throw new DebuggerError('No thread selected');
  debug.thread.givenName = args || undefined;
}

function findThreads(session: Session, args: string): void {
  if (args === '') throw new DebuggerError('Command requires an argument.');
  const pattern = basicRegExp(args);
  const lines = session.debug.threads.flatMap((thread) => {
    const facts = {
      name: thread.givenName,
      'target name': thread.inferior.threadNames().get(thread.id.tid),
      'target id': thread.targetId,
    };
    const matching = Object.entries(facts).filter(([, text]) => text !== undefined && pattern.test(text));
    return matching.map(([what, text = '']) => `Thread ${thread.label} has ${what} '${visible(text)}'\n`);
  });
  session.print(lines.join('') || `No threads match '${args}'\n`);
}

function shortFor(name: string, expansion: string, summary: string): Command {
  return {
    name,
    helpClass: 'running',
    help: `${summary}\nUsage: ${name} COMMAND\nThis is short for "thread apply all ${expansion}".`,
    complete: completeApplied(APPLY_FLAGS),
    run(session, args) {
      if (args === '') throw new DebuggerError('Please specify a command to apply');
      applyToAll(session, `${expansion} ${args}`);
    },
  };
}

export const THREAD_COMMANDS: readonly Command[] = [
  {
    name: 'info threads',
    help: 'List the threads, and where each is.\nUsage: info threads [-gid] [LIST]\nA thread of another inferior is INFERIOR.THREAD. -gid adds numbers that are unique across inferiors.',
    complete: completeOptions(INFO_OPTIONS),
    run: infoThreads,
  },
  {
    name: 'thread',
    aliases: ['t'],
    helpClass: 'running',
    help: 'Select a thread, or show which is selected.\nUsage: thread [NUMBER]',
    run: selectThread,
  },
  {
    name: 'thread apply',
    help: `Run a command in some threads.\nUsage: thread apply LIST [OPTION]... COMMAND\n${APPLY_FLAGS_HELP}`,
    complete: completeApplied(APPLY_FLAGS),
    run: applyToList,
  },
  {
    name: 'thread apply all',
    help: 'Run a command in every thread, the newest first.\nUsage: thread apply all [-ascending] [OPTION]... COMMAND',
    complete: completeApplied(ALL_OPTIONS),
    run: applyToAll,
  },
  {
    name: 'thread name',
    help: 'Give the selected thread a name, or take the given one away.\nUsage: thread name [NAME]',
    run: nameThread,
  },
  {
    name: 'thread find',
    help: 'List the threads whose name or id matches a pattern.\nUsage: thread find REGEXP',
    run: findThreads,
  },
  shortFor('taas', '-s', 'Run a command in every thread where it works.'),
  shortFor(
    'tfaas',
    '-s -- frame apply all -s',
    'Run a command in every frame of every thread where it works.',
  ),
];
