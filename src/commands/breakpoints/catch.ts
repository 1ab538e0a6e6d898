import { type Catch, Catchpoint, type Occurrence } from '../../control/breakpoints/catchpoint.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { visible } from '../../support/text.ts';
import { signalNamed, signalNumbered } from '../../target/signals.ts';
import { basicRegExp } from '../arguments.ts';
import { portableSignal, SIGNAL_NAMES } from '../processes/signals.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeWords } from '../table/completers.ts';
import { NewestBreakpoints } from './create.ts';
import { exceptionCommands } from './exceptions.ts';

function callName({ debug }: Session, number: number): string | undefined {
  return debug.inferior.arch.systemCalls().names.get(number);
}

function plural(word: string, items: readonly unknown[]): string {
  return items.length > 1 ? `${word}s` : word;
}

/** What follows "Catchpoint 1" when it is set. */
function mention(session: Session, wanted: Catch): string {
  if (wanted.kind === 'signal') {
    const { signals } = wanted;
    if (typeof signals === 'string') return signals === 'all' ? 'any signal' : 'standard signals';
    return `${plural('signal', signals)} ${signals.map((each) => signalNumbered(each).name).join(' ')}`;
  }
  if (wanted.kind !== 'syscall') return wanted.kind;
  if (wanted.numbers === 'all') return 'any syscall';
  const calls = wanted.numbers.map((number) =>
    callName(session, number) ? `'${callName(session, number)}' [${number}]` : number,
  );
  return `${plural('syscall', calls)} ${calls.join(' ')}`;
}

/** The What column of `info breakpoints`. */
export function describeCatchpoint(session: Session, { wanted, caught, what }: Catchpoint): string {
  switch (wanted.kind) {
    case 'signal': {
      const { signals } = wanted;
      if (typeof signals === 'string')
        return `signal "<${signals === 'all' ? 'any signal' : 'standard signals'}>" `;
      return `${plural('signal', signals)} "${signals.map((each) => signalNumbered(each).name).join(' ')}" `;
    }
    case 'syscall': {
      const calls =
        wanted.numbers === 'all'
          ? ['<any syscall>']
          : wanted.numbers.map((number) => callName(session, number) ?? number);
      return `${plural('syscall', calls)} "${calls.join(', ')}" `;
    }
    case 'load':
    case 'unload':
      return `${wanted.kind} of library${what ? ` matching ${what}` : ''}`;
    default:
      return (
        wanted.kind +
        (caught?.kind === 'exec'
          ? `, program "${visible(caught.path)}" `
          : caught && 'pid' in caught
            ? `, process ${caught.pid} `
            : '')
      );
  }
}

/** What stands in parentheses when a catchpoint stops the program. A change of libraries has lines of its own. */
export function describeOccurrence(session: Session, occurrence: Occurrence): string | undefined {
  switch (occurrence.kind) {
    case 'fork':
    case 'vfork':
      return `${occurrence.kind}ed process ${occurrence.pid}`;
    case 'exec':
      return `exec'd ${visible(occurrence.path)}`;
    case 'signal':
      return `signal ${signalNumbered(occurrence.signal).name}`;
    case 'syscall':
      return `${occurrence.entering ? 'call to' : 'returned from'} syscall ${callName(session, occurrence.number) ?? occurrence.number}`;
    default:
      return undefined;
  }
}

function parseSignals(_session: Session, args: string): Catch {
  const words = args.split(/\s+/).filter(Boolean);
  if (words.length > 1 && words.includes('all'))
    throw new DebuggerError("'all' cannot be caught with other signals");
  if (words.length === 0 || words[0] === 'all')
    return { kind: 'signal', signals: words.length > 0 ? 'all' : 'standard' };
  const signals = words.map((word) => {
    const signal = /^\d+$/.test(word) ? portableSignal(Number(word)) : signalNamed(word)?.number;
    if (signal === undefined) throw new DebuggerError(`Unknown signal name '${word}'.`);
    return signal;
  });
  return { kind: 'signal', signals };
}

function parseSystemCalls(session: Session, args: string): Catch {
  const { names, groups } = session.debug.inferior.arch.systemCalls();
  const numbersOf = (wanted: readonly string[]): number[] =>
    [...names].filter(([, name]) => wanted.includes(name)).map(([number]) => number);
  const numbers = args
    .split(/\s+/)
    .filter(Boolean)
    .flatMap((word) => {
      const [, group] = /^g(?:roup)?:(.*)$/.exec(word) ?? [];
      if (Number(word) < 0) throw new DebuggerError(`Unknown syscall number '${word}'.`);
      if (Number.isInteger(Number(word))) {
        if (!names.has(Number(word)))
          warn(session.out, `The number '${word}' does not represent a known syscall.`);
        return Number(word);
      }
      const found = numbersOf(group === undefined ? [word] : (groups.get(group) ?? []));
      if (found.length === 0)
        throw new DebuggerError(
          `Unknown syscall ${group === undefined ? 'name' : 'group'} '${group ?? word}'.`,
        );
      return found;
    });
  return { kind: 'syscall', numbers: numbers.length > 0 ? numbers : 'all' };
}

interface Kind {
  readonly word: Catch['kind'];
  readonly when: string;
  readonly usage?: string;
  readonly complete?: Command['complete'];
  parse(session: Session, args: string): Catch;
}

function plain(word: 'fork' | 'vfork' | 'exec'): Kind {
  return {
    word,
    when: `calls ${word}`,
    parse(_, args) {
      if (args) throw new DebuggerError('Junk at end of arguments.');
      return { kind: word };
    },
  };
}

function library(word: 'load' | 'unload'): Kind {
  return {
    word,
    when: `${word}s a shared library`,
    usage: '[REGEXP]',
    parse: (_, args) => ({ kind: word, pattern: args ? basicRegExp(args) : undefined }),
  };
}

const KINDS: readonly Kind[] = [
  ...(['fork', 'vfork', 'exec'] as const).map(plain),
  ...(['load', 'unload'] as const).map(library),
  {
    word: 'signal',
    when: 'gets a signal',
    usage: '[SIGNAL...|all]',
    complete: completeWords([...SIGNAL_NAMES, 'all']),
    parse: parseSignals,
  },
  {
    word: 'syscall',
    when: 'enters or leaves a system call',
    usage: '[NAME|NUMBER|group:GROUP]...',
    complete(session, text) {
      const { names, groups } = session.debug.inferior.arch.systemCalls();
      const prefix = /g(?:roup)?:(?=\S*$)/.exec(text)?.[0] ?? 'group:';
      return completeWords([...names.values(), ...[...groups.keys()].map((name) => prefix + name)])(
        session,
        text,
      );
    },
    parse: parseSystemCalls,
  },
];

function setCatchpoint(session: Session, { parse, word }: Kind, args: string, temporary: boolean): void {
  const [, what, condition] = /^(.*?)(?:(?:^|\s+)if\b\s*(.*))?$/s.exec(args) ?? [];
  const catchpoint = new Catchpoint(session.debug, parse(session, what), what);
  catchpoint.disposition = temporary ? 'del' : 'keep';
  catchpoint.setCondition(condition, word !== 'signal');
  session.debug.breakpoints.add(catchpoint);
  session.state(NewestBreakpoints).list = [catchpoint];
  session.print(`Catchpoint ${catchpoint.number} (${mention(session, catchpoint.wanted)})\n`);
}

function catchCommands(name: string, help: string): Command[] {
  const subcommands = KINDS.map((kind): Command => ({
    name: `${name} ${kind.word}`,
    help: `Stop when the program ${kind.when}${name === 'tcatch' ? ', once' : ''}.\nUsage: ${name} ${kind.word} ${kind.usage ? `${kind.usage} ` : ''}[if CONDITION]`,
    complete: kind.complete,
    run: (session, args) => setCatchpoint(session, kind, args, name === 'tcatch'),
  }));
  return [{ name, helpClass: 'breakpoints', help }, ...subcommands, ...exceptionCommands(name)];
}

export const CATCH_COMMANDS: readonly Command[] = [
  ...catchCommands('catch', 'Stop the program when it does something.'),
  ...catchCommands('tcatch', 'Set a catchpoint that is deleted at its first stop.'),
];
