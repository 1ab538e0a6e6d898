import { CONVENIENCE_FUNCTIONS, type FunctionDefinition, stringValue, textIn } from '../../expr/functions.ts';
import type { Context } from '../../expr/context.ts';
import { printError } from '../../expr/print/markers.ts';
import { printOptions } from '../../expr/print/options.ts';
import { Value } from '../../expr/value.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import type { Setting } from '../../support/settings.ts';
import type { Session } from '../session.ts';
import { settingOf } from '../support/set-show.ts';
import { formatSettingValue } from '../support/setting-values.ts';
import type { Command } from '../table/command.ts';

const VALUES_SHOWN = 10;

function showValue(session: Session, name: string, read: () => Value): void {
  const { out, debug, settings } = session;
  out.text(`$${name} = `);
  const fault = attempt(() => debug.context().language.printResult(read(), printOptions(settings), out));
  if (fault instanceof DebuggerError) printError(fault, out);
  out.text('\n');
}

/** Where `show values +` goes on from. */
class HistoryView {
  next = 1;
}

function showValues(session: Session, args: string): void {
  const { history } = session.debug;
  const view = session.state(HistoryView);
  if (args !== '+')
    view.next = Math.max(
      1,
      args ? session.evaluateNumber(args) - VALUES_SHOWN / 2 : history.length - VALUES_SHOWN + 1,
    );
  const first = view.next;
  view.next += VALUES_SHOWN;
  for (let number = first; number < view.next && number <= history.length; number++)
    showValue(session, String(number), () => history.get(number));
  if (args && session.fromUser) session.repeatLine = 'show values +';
}

function showConvenience(session: Session): void {
  const context = session.debug.context();
  for (const name of context.variables.names())
    showValue(session, name, () => context.variables.get(name, context));
}

function settingNamed(
  session: Session,
  name: string,
  prefix: string,
  args: readonly Value[],
  context: Context,
): Setting {
  if (args.length === 0) throw new DebuggerError(`You must provide an argument to $${name}`);
  if (args.length > 1) throw new DebuggerError(`You can only provide one argument to $${name}`);
  if (args[0].shape.kind !== 'array') throw new DebuggerError(`First argument of $${name} must be a string.`);
  const found = orUndefined(() => session.table.resolve(`${prefix} ${textIn(args[0], context)}`));
  const setting = found && settingOf(found.entry);
  if (setting) return setting;
  throw new DebuggerError(`First argument of $${name} must be a valid setting of the '${prefix}' command.`);
}

/** A setting as a number, unless it is text. */
function settingNumber({ type }: Setting, value: unknown): number | undefined {
  if (type.kind === 'auto-boolean') return ['auto', 'off', 'on'].indexOf(String(value)) - 1;
  if (type.kind === 'number' && value === Infinity) return type.unlimited;
  return typeof value === 'string' ? undefined : Number(value);
}

const SETTING_FUNCTIONS = [
  { name: '_gdb_setting', prefix: 'show', asText: false },
  { name: '_gdb_setting_str', prefix: 'show', asText: true },
  { name: '_gdb_maint_setting', prefix: 'maintenance show', asText: false },
  { name: '_gdb_maint_setting_str', prefix: 'maintenance show', asText: true },
].map((each) => ({
  ...each,
  help: `Give a setting of "${each.prefix}", as ${each.asText ? 'a string' : 'a number unless it is text'}.\nUsage: $${each.name} ("SETTING")${each.asText ? '' : '\nOn is 1, off 0 and auto -1. "unlimited" is the number that stands for it, 0 or -1.'}`,
}));

/** Gives a session its convenience functions. */
export function defineFunctions(session: Session): void {
  const { variables } = session.debug;
  for (const { name, prefix, asText } of SETTING_FUNCTIONS) {
    variables.defineFunction(name, (context, args) => {
      const { env } = context;
      const setting = settingNamed(session, name, prefix, args, context);
      const value = session.settings.get(setting);
      const number = asText ? undefined : settingNumber(setting, value);
      if (number !== undefined)
        return Value.ofInteger(env, number < 2 ** 31 ? env.types.int : env.types.unsignedInt, BigInt(number));
      return stringValue(typeof value === 'string' ? value : formatSettingValue(setting, value), context);
    });
  }
  for (const { name, invoke } of CONVENIENCE_FUNCTIONS) variables.defineFunction(name, invoke);
}

/** A function is not a command, but `help function NAME` describes it. */
function helpTopic({ name, help }: Pick<FunctionDefinition, 'name' | 'help'>): Command {
  return {
    name: `function ${name}`,
    help,
    run() {
      throw new DebuggerError(`$${name} is a function, not a command: use it in an expression.`);
    },
  };
}

export const VARIABLE_COMMANDS: readonly Command[] = [
  {
    name: 'show values',
    help: 'Show ten values from the history.\nUsage: show values [NUMBER|+]\nThey are the last ten, those around NUMBER, or with + the next ten.',
    run: showValues,
  },
  {
    name: 'show convenience',
    aliases: ['show conv'],
    help: "List the debugger's own variables and functions.",
    run: showConvenience,
  },
  {
    name: 'function',
    helpClass: 'data',
    help: "Describe the debugger's own functions, for use in expressions.",
  },
  ...[...CONVENIENCE_FUNCTIONS, ...SETTING_FUNCTIONS].map(helpTopic),
];
