import type { Skip } from '../../control/skips.ts';
import { DebuggerError } from '../../support/errors.ts';
import { numbersIn, splitWords } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command, Completer } from '../table/command.ts';
import { completeFile, lastWord } from '../table/completers.ts';
import { completeLocation } from '../table/complete-location.ts';

function skipFunction(session: Session, args: string): void {
  const frame = args ? undefined : session.debug.requireFrame('No default function now.');
  const text = frame?.functionName ?? args;
  if (!text)
    throw new DebuggerError(
      `No function found containing current program point 0x${frame?.pc.toString(16)}.`,
    );
  session.debug.skips.add({ function: { text } });
  session.print(`Function ${text} will be skipped when stepping.\n`);
}

function skipFile(session: Session, args: string): void {
  const { debug } = session;
  const current = debug.frame?.position?.file;
  if (!args && !current) throw new DebuggerError('No default file now.');
  const text = args || (current ? debug.sources.fullName(current) : '');
  debug.skips.add({ file: { text, isGlob: false } });
  session.print(`File ${text} will be skipped when stepping.\n`);
}

const OPTIONS: Readonly<Record<string, string>> = {
  '-fi': '-file',
  '-gfi': '-gfile',
  '-fu': '-function',
  '-rfu': '-rfunction',
};

function extendedRegExp(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new DebuggerError(`regexp: ${(error as Error).message.replace(/^.*: /s, '')}`);
  }
}

function skip(session: Session, args: string): void {
  if (args[0] !== '-') return skipFunction(session, args);
  const given = new Map<string, string>();
  for (const words = splitWords(args); words.length > 0;) {
    const [typed, value] = words.splice(0, 2);
    const option = OPTIONS[typed] ?? typed;
    if (typed[0] !== '-') throw new DebuggerError(`Invalid argument: ${typed}`);
    if (!Object.values(OPTIONS).includes(option)) throw new DebuggerError(`Invalid skip option: ${typed}`);
    if (value === undefined) throw new DebuggerError(`Missing value for ${typed} option.`);
    given.set(option, value);
  }
  const [file, glob, name, pattern] = Object.values(OPTIONS).map((option) => given.get(option));
  if (file && glob) throw new DebuggerError('Cannot specify both -file and -gfile.');
  if (name && pattern) throw new DebuggerError('Cannot specify both -function and -rfunction.');
  const [where, what] = [file ?? glob, name ?? pattern];
  session.debug.skips.add({
    file: where === undefined ? undefined : { text: where, isGlob: !!glob },
    function:
      what === undefined ? undefined : { text: what, pattern: pattern ? extendedRegExp(pattern) : undefined },
  });
  const files = where && `ile${glob ? '(s)' : ''} ${where}`;
  const subject = what
    ? `Function${pattern ? '(s)' : ''} ${what}${files ? ` in f${files}` : ''}`
    : `F${files}`;
  session.print(`${subject} will be skipped when stepping.\n`);
}

function skipsIn(session: Session, list: string): Skip[] {
  const numbers = new Set([...numbersIn(session, list)].map(({ number }) => number));
  if (numbers.has(0)) throw new DebuggerError("Arguments must be numbers or '$' variables.");
  return session.debug.skips.all.filter(({ number }) => list === '' || numbers.has(number));
}

function changer(change: (session: Session, skip: Skip) => void): Command['run'] {
  return (session, args) => {
    const chosen = skipsIn(session, args);
    if (chosen.length === 0)
      throw new DebuggerError(`No skiplist entries found with number ${args || '(null)'}.`);
    for (const each of chosen) change(session, each);
  };
}

function infoSkip(session: Session, args: string): void {
  const chosen = skipsIn(session, args);
  if (chosen.length === 0)
    return session.print(
      args ? `No skiplist entries found with number ${args}.\n` : 'Not skipping any files or functions.\n',
    );
  const flag = (holds: unknown): string => (holds ? 'y' : 'n');
  const row = (
    number: string,
    enabled: string,
    glob: string,
    file: string,
    pattern: string,
    name: string,
  ): void =>
    session.print(
      `${number.padEnd(5)} ${enabled.padEnd(3)} ${glob.padStart(4)} ${file.padEnd(20)} ${pattern.padStart(2)} ${name}\n`,
    );
  row('Num', 'Enb', 'Glob', 'File', 'RE', 'Function');
  for (const { number, enabled, file, function: name } of chosen) {
    row(
      String(number),
      flag(enabled),
      flag(file?.isGlob),
      file?.text ?? '<none>',
      flag(name?.pattern),
      name?.text ?? '<none>',
    );
  }
}

const complete: Completer = ({ debug }, text) =>
  lastWord(text, /\d*$/, () => debug.skips.all.map(({ number }) => String(number)));

export const SKIP_COMMANDS: readonly Command[] = [
  {
    name: 'skip',
    helpClass: 'breakpoints',
    help: 'Keep "step" from going into some functions.\nUsage: skip [FUNCTION]\n       skip [-file FILE|-gfile GLOB] [-function NAME|-rfunction REGEXP]\nAlone, it skips the present function.',
    complete: completeLocation,
    run: skip,
  },
  {
    name: 'skip function',
    help: 'Keep "step" from going into a function.\nUsage: skip function [NAME]',
    complete: completeLocation,
    run: skipFunction,
  },
  {
    name: 'skip file',
    help: 'Keep "step" from going into the functions of a file.\nUsage: skip file [FILE]',
    complete: completeFile,
    run: skipFile,
  },
  {
    name: 'skip enable',
    help: 'Give disabled skips their effect again.\nUsage: skip enable [LIST]',
    complete,
    run: changer((_, each) => (each.enabled = true)),
  },
  {
    name: 'skip disable',
    help: 'Make skips have no effect for now.\nUsage: skip disable [LIST]',
    complete,
    run: changer((_, each) => (each.enabled = false)),
  },
  {
    name: 'skip delete',
    help: 'Delete skips.\nUsage: skip delete [LIST]',
    complete,
    run: changer(({ debug: { skips } }, gone) => (skips.all = skips.all.filter((each) => each !== gone))),
  },
  {
    name: 'info skip',
    help: 'List what "step" does not go into.\nUsage: info skip [LIST]',
    complete,
    run: infoSkip,
  },
];
