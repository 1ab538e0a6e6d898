import { resolve } from 'node:path';
import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import { CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { Tracepoint } from '../../control/trace/tracepoint.ts';
import { DebuggerError } from '../../support/errors.ts';
import { replaceFile } from '../../support/files.ts';
import { warn } from '../../support/output.ts';
import { expandTilde } from '../../support/paths.ts';
import { encodeText, visible } from '../../support/text.ts';
import { requireArgument } from '../arguments.ts';
import { formatScript } from '../script/reader.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { Dprintfs } from './dprintf.ts';

/** The commands that make a breakpoint again. They say $bpnum, since its number will be another. */
function recreation(session: Session, breakpoint: Breakpoint): string {
  const { condition, ignoreCount, commands, enabled, thread } = breakpoint;
  const code = breakpoint instanceof CodeBreakpoint ? breakpoint : undefined;
  const format = code && session.state(Dprintfs).formats.get(code);
  const lines = [
    // The place may be spelled with the program's own names, in which a newline would begin a command.
    `${visible(breakpoint.command)}${format ? `,${format}` : ''}${thread ? ` thread ${thread.label}` : ''}\n`,
    condition !== undefined && `  condition $bpnum ${condition}\n`,
    breakpoint instanceof Tracepoint && breakpoint.passCount > 0 && `  passcount ${breakpoint.passCount}\n`,
    ignoreCount > 0 && `  ignore $bpnum ${ignoreCount}\n`,
    commands.length > 0 && !format && `  commands\n${formatScript(commands, '    ')}  end\n`,
    !enabled && 'disable $bpnum\n',
    ...(code?.locations.map((location, index) => !location.enabled && `disable $bpnum.${index + 1}\n`) ?? []),
  ];
  return lines.filter(Boolean).join('');
}

export function saveBreakpoints(
  session: Session,
  args: string,
  chosen = session.debug.breakpoints.all,
  head = '',
): void {
  const { debug } = session;
  const name = expandTilde(requireArgument(args, 'file name in which to save'));
  if (chosen.length === 0) return warn(session.out, 'Nothing to save.');
  const text = head + chosen.map((breakpoint) => recreation(session, breakpoint)).join('');
  try {
    replaceFile(resolve(debug.directory, name), encodeText(text));
  } catch (error) {
    throw error instanceof DebuggerError
      ? new DebuggerError(`Unable to open file '${name}' for saving (${error.message})`)
      : error;
  }
  if (session.fromUser) session.print(`Saved to file '${name}'.\n`);
}

export const SAVE_COMMANDS: readonly Command[] = [
  { name: 'save', helpClass: 'breakpoints', help: 'Write definitions to a command file.' },
  {
    name: 'save breakpoints',
    help: 'Write the breakpoints to a file that "source" sets them from.\nUsage: save breakpoints FILE',
    complete: completeFile,
    run: saveBreakpoints,
  },
];
