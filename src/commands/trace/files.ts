import { resolve } from 'node:path';
import { usualLayout } from '../../control/trace/actions.ts';
import { useTraceFile } from '../../control/trace/files.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { replaceFile } from '../../support/files.ts';
import { warn } from '../../support/output.ts';
import { expandTilde } from '../../support/paths.ts';
import { encodeTraceFile, TraceFile } from '../../target/trace/file.ts';
import { requireArgument } from '../arguments.ts';
import { mention } from '../breakpoints/create.ts';
import { leaveTarget } from '../cores/targets.ts';
import { wrongTarget } from '../remote/connect.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';

function tsave(session: Session, args: string): void {
  const { tracing, directory } = session.debug;
  const [, option, rest = ''] = /^(-\S+)?\s*(.*)$/s.exec(args) ?? [];
  const name = requireArgument(rest, 'file in which to save trace data');
  if (option)
    throw new DebuggerError(
      /^-(r|ctf)$/.test(option)
        ? `"tsave ${option}" is not supported in gander.`
        : `unknown option \`${option}'`,
    );
  if (!tracing.source) throw new DebuggerError(wrongTarget(session));
  const contents = encodeTraceFile(tracing.source);
  const fault = attempt(() => replaceFile(resolve(directory, expandTilde(name)), contents));
  if (fault instanceof DebuggerError)
    throw new DebuggerError(`Unable to open file '${name}' for saving trace data (${fault.message})`);
  if (session.fromUser) session.print(`Trace data saved to file '${name}'.\n`);
}

function targetTfile(session: Session, name: string): void {
  const { debug } = session;
  if (!name) throw new DebuggerError('No trace file specified.');
  const file = new TraceFile(resolve(debug.directory, expandTilde(name)), usualLayout(debug.inferior));
  leaveTarget(session);
  const adoptions = useTraceFile(debug, file);
  if (!debug.tracing.status()?.frames) warn(session.out, 'No traceframes present in this file.');
  for (const { definition, tracepoint, created } of adoptions) {
    const theirs = `target's tracepoint ${definition.number} at ${hex(definition.address)}`;
    if (created) mention(session, tracepoint);
    session.print(
      created
        ? `Created tracepoint ${tracepoint.number} for ${theirs}.\n`
        : `Assuming tracepoint ${tracepoint.number} is same as ${theirs}.\n`,
    );
  }
}

export const TRACE_FILE_COMMANDS: readonly Command[] = [
  {
    name: 'tsave',
    helpClass: 'tracepoints',
    complete: completeFile,
    help: 'Write the trace to a file that "target tfile" opens.\nUsage: tsave FILE',
    run: tsave,
  },
  {
    name: 'target tfile',
    repeat: false,
    complete: completeFile,
    help: 'Examine a saved trace.\nUsage: target tfile FILE',
    run: targetTfile,
  },
];
