import { groupByStack } from '../../control/stack-groups.ts';
import type { Thread } from '../../control/thread.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import { printStacksAsJson } from '../stack/json.ts';
import { printFrame } from '../stack/print-frame.ts';
import { FRAME_ARGUMENTS } from '../stack/settings.ts';
import type { Command } from '../table/command.ts';

/** "1, 3-7" */
function ranges(threads: readonly Thread[]): string {
  const runs: Thread[][] = [];
  for (const thread of threads) {
    const last = runs.at(-1);
    if (last?.at(-1)?.number === thread.number - 1) last.push(thread);
    else runs.push([thread]);
  }
  return runs
    .map((run) => (run.length > 1 ? `${run[0].label}-${run.at(-1)?.number}` : run[0].label))
    .join(', ');
}

const OPTIONS: OptionTable = { json: 'flag' };

function infoStacks(session: Session, args: string): void {
  const options = parseOptions(session, args, OPTIONS);
  if (options.rest) throw new DebuggerError(`Unrecognized option at: ${options.rest}`);
  const { debug, settings } = session;
  debug.requireFrame();
  debug.inferior.prefetchStacks();
  const groups = groupByStack(debug.threads);
  if (options.has('json')) return printStacksAsJson(session, groups);
  groups.forEach(({ threads, frames }, index) => {
    const names = [
      ...new Set(threads.flatMap(({ name }) => (name === undefined ? [] : `"${visible(name)}"`))),
    ];
    const named =
      names.length > 0 ? ` (${names.slice(0, 3).join(', ')}${names.length > 3 ? ', ...' : ''})` : '';
    session.print(
      `${index > 0 ? '\n' : ''}${threads.length} thread${threads.length > 1 ? 's' : ''}: ${ranges(threads)}${named}\n`,
    );
    // Arguments differ from thread to thread, so one thread's would mislead.
    const shown = threads.length > 1 ? 'presence' : settings.get(FRAME_ARGUMENTS);
    debug.inThread(threads[0], () =>
      settings.with(FRAME_ARGUMENTS, shown, () =>
        frames.forEach((frame) =>
          printFrame(session, frame, 'location', { numbered: true, setsPosition: false }),
        ),
      ),
    );
  });
}

export const STACKS_COMMAND: Command = {
  name: 'info stacks',
  help: 'Show each distinct stack once, with the threads that share it.\nUsage: info stacks [-json]\nThe most common comes first. Arguments are shown only for a stack that one thread has.',
  complete: completeOptions(OPTIONS),
  run: infoStacks,
};
