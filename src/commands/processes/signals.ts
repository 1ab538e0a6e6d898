import { runFreely } from '../../control/run/plan.ts';
import { proceed } from '../../control/run/proceed.ts';
import { SCHEDULER_LOCKING } from '../../control/settings.ts';
import type { SignalHandling } from '../../control/signals.ts';
import { DebuggerError } from '../../support/errors.ts';
import { signalNamed, signalNumbered, SIGNALS } from '../../target/signals.ts';
import { requireArgument } from '../arguments.ts';
import { splitBackground } from '../running/background.ts';
import { describeSignal } from '../running/report.ts';
import type { Session } from '../session.ts';
import type { Command, Completer } from '../table/command.ts';

/** Only the first fifteen have the same numbers on every system. */
export function portableSignal(number: number): number {
  if (number >= 1 && number <= 15) return number;
  throw new DebuggerError(
    'Only signals 1-15 are valid as numeric signals.\nUse "info signals" for a list of symbolic signals.',
  );
}

function signalIn(session: Session, text: string): number {
  const named = signalNamed(text);
  if (named) return named.number;
  const number = session.evaluateNumber(text);
  return number === 0 ? 0 : portableSignal(number);
}

const REAL_SIGNALS = SIGNALS.filter(({ number, name }) => number > 0 && name !== '?');

function printTable(session: Session, signals: readonly number[], gap = ''): void {
  session.print(`Signal        Stop\tPrint\tPass to program\tDescription\n${gap}`);
  for (const signal of signals) {
    const { stop, print, pass } = session.debug.signals.get(signal);
    const { name, description } = signalNumbered(signal);
    session.print(
      `${name.padEnd(13)} ${[stop, print, pass].map((flag) => (flag ? 'Yes' : 'No')).join('\t')}\t\t${description}\n`,
    );
  }
}

function infoSignals(session: Session, args: string): void {
  if (args)
    return printTable(session, [signalNamed(args)?.number ?? portableSignal(session.evaluateNumber(args))]);
  printTable(
    session,
    REAL_SIGNALS.map(({ number }) => number),
    '\n',
  );
  session.print('\nUse the "handle" command to change these tables.\n');
}

/** Each with the fewest letters that it may be cut to. */
const ACTIONS: readonly [string, number, Partial<SignalHandling>][] = [
  ['stop', 1, { stop: true, print: true }],
  ['ignore', 1, { pass: false }],
  ['print', 2, { print: true }],
  ['pass', 2, { pass: true }],
  ['nostop', 3, { stop: false }],
  ['noignore', 3, { pass: true }],
  ['noprint', 4, { print: false, stop: false }],
  ['nopass', 4, { pass: false }],
];

function signalsNamedBy(session: Session, word: string): number[] {
  const { signals } = session.debug;
  if ('all'.startsWith(word))
    return REAL_SIGNALS.map(({ number }) => number).filter((each) => !signals.isOwn(each));
  const [, low, high = low] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
  const named = signalNamed(word)?.number;
  if (low === undefined && named === undefined)
    throw new DebuggerError(`Unrecognized or ambiguous flag word: "${word}".`);
  const [first, last] =
    named === undefined
      ? [low, high].map((each) => portableSignal(Number(each))).sort((a, b) => a - b)
      : [named, named];
  return Array.from({ length: last - first + 1 }, (_, index) => first + index).filter((signal) => {
    const question = `${signalNumbered(signal).name} is used by the debugger.\nAre you sure you want to change it? `;
    const agreed = !signals.isOwn(signal) || session.confirm(question);
    if (!agreed) session.print('Not confirmed, unchanged.\n');
    return agreed;
  });
}

/** An action applies to the signals named before it. */
function handle(session: Session, args: string): void {
  const { signals } = session.debug;
  const chosen = new Set<number>();
  for (const word of requireArgument(args, 'signal to handle').split(/\s+/)) {
    const action = ACTIONS.find(([name, fewest]) => word.length >= fewest && name.startsWith(word))?.[2];
    if (action) for (const signal of chosen) signals.set(signal, { ...signals.get(signal), ...action });
    else for (const signal of signalsNamedBy(session, word)) chosen.add(signal);
  }
  if (session.fromUser && chosen.size > 0)
    printTable(
      session,
      [...chosen].sort((a, b) => a - b),
    );
}

function confirmOtherSignals(session: Session): void {
  const { thread: current, inferior } = session.debug;
  const others = inferior.threads.filter((thread) => thread !== current && thread.owedSignal);
  if (others.length === 0 || session.settings.get(SCHEDULER_LOCKING) === 'on') return;
  session.print(
    `Note:\n${others.map(({ label, owedSignal = 0 }) => `  Thread ${label} previously stopped with signal ${describeSignal(owedSignal)}.\n`).join('')}`,
  );
  const question = `Continuing thread ${current?.label} (the current thread) with specified signal will\nstill deliver the signals noted above to their respective threads.\nContinue anyway? `;
  if (!session.confirm(question)) throw new DebuggerError('Not confirmed.');
}

function continueWithSignal(session: Session, typed: string): void {
  const thread = session.debug.requireLiveThread();
  const { args, background } = splitBackground(typed);
  const signal = signalIn(session, requireArgument(args, 'signal number'));
  confirmOtherSignals(session);
  if (session.fromUser)
    session.print(`Continuing with ${signal ? `signal ${signalNumbered(signal).name}` : 'no signal'}.\n`);
  thread.stop = { ...thread.stop, signal, forceSignal: true };
  proceed(session.debug, runFreely, { background });
}

function queueSignal(session: Session, args: string): void {
  const thread = session.debug.requireLiveThread();
  const signal = signalIn(session, requireArgument(args, 'signal number'));
  if (signal && !session.debug.signals.get(signal).pass)
    throw new DebuggerError('Signal handling set to not pass this signal to the program.');
  thread.stop = { ...thread.stop, signal };
}

export const SIGNAL_NAMES = REAL_SIGNALS.map(({ name }) => name);
/** A signal's name may be begun in small letters. */
function completeSignalOr(others: readonly string[]): Completer {
  return (_, text) => {
    const word = /\S*$/.exec(text)?.[0] ?? '';
    const candidates = [
      ...SIGNAL_NAMES.filter((name) => name.startsWith(word.toUpperCase())),
      ...others.filter((name) => name.startsWith(word)),
    ];
    return { start: text.length - word.length, candidates };
  };
}

const completeSignal = completeSignalOr([]);

export const SIGNAL_COMMANDS: readonly Command[] = [
  {
    name: 'handle',
    helpClass: 'running',
    help: `Say what is done when the program gets some signals.
Usage: handle SIGNAL... ACTION...
A SIGNAL is a name, a number up to 15, a range such as 14-15, or "all".
The actions are stop, print and pass (give it to the program), and nostop, noprint and nopass.`,
    complete: completeSignalOr(['all', ...ACTIONS.map(([name]) => name)]),
    run: handle,
  },
  {
    name: 'info signals',
    aliases: ['info handle'],
    help: 'Show what is done when the program gets each signal.\nUsage: info signals [SIGNAL]',
    complete: completeSignal,
    run: infoSignals,
  },
  {
    name: 'signal',
    helpClass: 'running',
    help: 'Let the program run on with a signal, in place of any that it stopped with.\nUsage: signal SIGNAL\n"signal 0" gives it none.',
    repeat: false,
    complete: completeSignal,
    run: continueWithSignal,
  },
  {
    name: 'queue-signal',
    helpClass: 'running',
    help: 'Choose the signal that the selected thread gets when it next runs.\nUsage: queue-signal SIGNAL',
    complete: completeSignal,
    run: queueSignal,
  },
];
