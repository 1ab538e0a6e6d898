import { isConstant } from '../../control/watch/sample.ts';
import { Watchpoint, type WatchTrigger } from '../../control/watch/watchpoint.ts';
import { evaluate } from '../../expr/evaluate.ts';
import { referent } from '../../expr/operators/kinds.ts';
import { printMarker } from '../../expr/print/markers.ts';
import { printOptions } from '../../expr/print/options.ts';
import type { Value } from '../../expr/value.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { WatchAccess } from '../../target/target.ts';
import { requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { NewestBreakpoints, parseQualifiers } from './create.ts';
import { listBreakpoints } from './info.ts';

function mention({ out }: Session, { access, isHardware, number, what }: Watchpoint): void {
  const kind = { write: '', read: 'read ', access: 'access (read/write) ' }[access];
  out.text(isHardware ? `Hardware ${kind}watchpoint ` : 'Watchpoint ');
  out.field('number', String(number));
  out.text(': ');
  out.field('exp', what);
  out.text('\n');
}

function printWatched(session: Session, label: string, value: Value | undefined): void {
  const { out, settings } = session;
  out.text(`${label} = `);
  if (value) session.debug.context().language.printResult(value, printOptions(settings), out);
  else printMarker('unreadable', out);
  out.text('\n');
}

/** `prefix` names the thread, if there are several. */
export function printTrigger(
  session: Session,
  watchpoint: Watchpoint,
  trigger: WatchTrigger,
  prefix: string,
): void {
  if (trigger.kind === 'left-scope') {
    return session.print(
      `\nWatchpoint ${watchpoint.number} deleted because the program has left the block in\nwhich its expression is valid.\n`,
    );
  }
  if (trigger.kind === 'changed')
    session.out.structure?.mark({ kind: 'hit', of: 'watchpoint', number: watchpoint.number });
  session.print(`\n${prefix}`);
  mention(session, watchpoint);
  session.print('\n');
  if (trigger.kind === 'changed') printWatched(session, 'Old value', trigger.old);
  printWatched(session, trigger.kind === 'changed' ? 'New value' : 'Value', trigger.value);
}

function setWatchpoint(session: Session, args: string, access: WatchAccess): void {
  const { debug } = session;
  const option = /^-(?:l|location)(?:\s+|$)/.exec(args)?.[0];
  const typed = requireArgument(args.slice(option?.length), 'expression to compute');
  if (/\smask\s+(?:0x)?[\da-f]+$/i.test(typed))
    throw new DebuggerError('This target does not support masked watchpoints.');
  const context = debug.context();
  const { expression, rest } = context.language.parse(typed, context);
  const text = typed.slice(0, typed.length - rest.length).trim();
  if (isConstant(expression)) throw new DebuggerError(`Cannot watch constant value \`${text}'.`);
  const { condition, thread, force } = parseQualifiers(session, rest.trim());
  const watched = option ? referent(evaluate(expression, context)) : expression;
  const watchpoint = new Watchpoint(debug.inferior, access, text, watched);
  watchpoint.thread = thread;
  watchpoint.setCondition(condition, force);
  debug.breakpoints.add(watchpoint);
  session.state(NewestBreakpoints).list = [watchpoint];
  mention(session, watchpoint);
}

function watchCommand(name: string, access: WatchAccess, when: string): Command {
  return {
    name,
    helpClass: 'breakpoints',
    help: `Stop the program when ${when}.
Usage: ${name} [-location] EXPRESSION [thread N] [if CONDITION]
-location (or -l) watches the memory that the expression names now, whatever becomes of its parts.
Without it, a watchpoint on local variables is deleted when their function returns.`,
    complete: completeExpression,
    run: (session, args) => setWatchpoint(session, args, access),
  };
}

const MECHANISMS = { registers: 'debug registers', pages: 'page protection', steps: 'single-stepping' };

function describeMechanism({ inferior, enabled, isBound, sample, requests }: Watchpoint): string {
  const execution = inferior.target?.execution;
  if (!execution || !enabled || !isBound) return 'not in use';
  if (sample.beyondMemory) return MECHANISMS.steps;
  const used = new Set(requests.map((request) => execution.watchMechanism(request)));
  return [...used].map((each) => (each ? MECHANISMS[each] : 'not inserted')).join(' and ');
}

function showMechanisms(session: Session): void {
  const { watching, inferiors } = session.debug;
  if (watching.all.length === 0) return session.print('No watchpoints.\n');
  for (const inferior of inferiors) {
    const execution = inferior.target?.execution;
    if (execution) inferior.sites.watches.update(execution, watching.activeIn(inferior));
  }
  for (const each of watching.all) session.print(`Watchpoint ${each.number}: ${describeMechanism(each)}.\n`);
}

export const WATCH_COMMANDS: readonly Command[] = [
  watchCommand('watch', 'write', "an expression's value changes"),
  watchCommand('rwatch', 'read', "an expression's memory is read"),
  watchCommand('awatch', 'access', "an expression's memory is read or written"),
  {
    name: 'info watchpoints',
    help: 'List watchpoints, as "info breakpoints" does.\nUsage: info watchpoints [LIST]',
    run(session, args) {
      if (listBreakpoints(session, session.debug.watching.all, args)) return;
      session.print(args ? `No watchpoint matching '${args}'.\n` : 'No watchpoints.\n');
    },
  },
  {
    name: 'show watchpoint-mechanisms',
    help: 'Tell what serves each watchpoint: debug registers, page protection or single-stepping.',
    run: showMechanisms,
  },
];
