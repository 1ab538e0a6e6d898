import type { Printing } from '../../control/breakpoints/breakpoint.ts';
import { CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import type { Context } from '../../expr/context.ts';
import { parseExpressionList } from '../../expr/parse.ts';
import { printValues } from '../../expr/print/printf.ts';
import { DebuggerError } from '../../support/errors.ts';
import { enumSetting, setting, type Setting } from '../../support/settings.ts';
import { parsePrintf } from '../script/printf.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { setBreakpoint } from './create.ts';

const STYLE = enumSetting(
  'dprintf-style',
  ['gdb', 'call'],
  'gdb',
  'Who does the printing for "dprintf": the debugger, or a function that is called in the program.',
  'The style of usage for dynamic printf is "%s".',
);

const FUNCTION = setting(
  'dprintf-function',
  { kind: 'string' },
  'printf',
  'The function that "dprintf" calls in the "call" style.',
  'The function to use for dynamic printf is "%s".',
);

const CHANNEL = setting(
  'dprintf-channel',
  { kind: 'string' },
  '',
  'A first argument, such as a stream, for the function that "dprintf" calls.',
  'The channel to use for dynamic printf is "%s".',
);

export const DPRINTF_SETTINGS: readonly Setting[] = [STYLE, FUNCTION, CHANNEL];

/** The format and arguments of each dprintf, from which its command is made. */
export class Dprintfs {
  readonly formats = new WeakMap<CodeBreakpoint, string>();
}

function updateCommand(session: Session, breakpoint: CodeBreakpoint): void {
  const { settings } = session;
  const format = session.state(Dprintfs).formats.get(breakpoint);
  if (format === undefined) return;
  const channel = settings.get(CHANNEL);
  if (settings.get(STYLE) === 'call' && !settings.get(FUNCTION))
    throw new DebuggerError('No function supplied for dprintf call');
  const call = `call (void) ${settings.get(FUNCTION)} (${channel ? `${channel},` : ''}${format})`;
  breakpoint.commands = [{ text: settings.get(STYLE) === 'call' ? call : `printf ${format}` }];
}

/** Undefined unless the breakpoint's one command is a `printf` whose values say all that it needs. */
function planPrinting(
  session: Session,
  { commands }: CodeBreakpoint,
  context: Context,
): Printing | undefined {
  const [, args] = (commands.length === 1 && /^printf (.*)$/s.exec(commands[0].text)) || [];
  const isHooked = ['hook-printf', 'hookpost-printf'].some((name) => session.table.named(name));
  if (args === undefined || isHooked) return undefined;
  const { pieces, list } = parsePrintf(args);
  const conversions = pieces.filter((piece) => typeof piece !== 'string');
  const expressions = parseExpressionList(list, context);
  const isWide = conversions.some(({ letter, length }) => 'cs'.includes(letter) && length === 'l');
  if (isWide || conversions.length !== expressions.length) return undefined;
  return {
    items: expressions.map((expression, index) => ({
      expression,
      isString: conversions[index].letter === 's',
    })),
    print: (values) => printValues(session.out, pieces, values, context),
  };
}

function dprintf(session: Session, args: string): void {
  if (!/^[^,].*,\s*\S/s.test(args))
    throw new DebuggerError(
      args[0] === ',' || !/\s"/.test(args) ? 'Format string required' : 'Invalid format string',
    );
  setBreakpoint(session, args, {
    type: 'dprintf',
    configure(breakpoint, rest) {
      const format = rest.replace(/^,\s*/, '');
      if (format[0] !== '"') throw new DebuggerError('Bad format string');
      session.state(Dprintfs).formats.set(breakpoint, format);
      updateCommand(session, breakpoint);
      breakpoint.planPrinting = (context) => planPrinting(session, breakpoint, context);
      breakpoint.action = () => {
        for (const statement of breakpoint.commands) session.interpreter.run(statement, false);
        return false;
      };
    },
  });
}

export function wireDprintf(session: Session): void {
  for (const each of DPRINTF_SETTINGS) {
    session.settings.onChange(each, () => {
      for (const breakpoint of session.debug.breakpoints.all)
        if (breakpoint instanceof CodeBreakpoint) updateCommand(session, breakpoint);
    });
  }
}

export const DPRINTF_COMMAND: Command = {
  name: 'dprintf',
  helpClass: 'breakpoints',
  help: 'Print something each time the program reaches a place, without stopping it.\nUsage: dprintf LOCATION, "FORMAT", EXPRESSION...',
  complete: completeLocation,
  run: dprintf,
};
