import { nextLine } from '../../commands/script/reader.ts';
import type { Session } from '../../commands/session.ts';
import { completeLine } from '../../commands/table/completion.ts';
import { orUndefined } from '../../support/errors.ts';
import { splitLines } from '../../support/text.ts';
import type { Adapter, Handlers } from './adapter.ts';

/** These get an ampersand, so that requests are answered while they run. */
const RUNS_PROGRAM = new Set('run start continue step next stepi nexti finish until advance jump'.split(' '));

/** The client's frame as the console last took it. Until that changes, `up` and `thread` hold. */
class ConsoleFrame {
  id: number | undefined;
}

function inBackground({ table }: Session, line: string): string {
  const entry = orUndefined(() => table.resolve(line))?.entry;
  const runs = entry && entry.helpClass !== 'user-defined' && RUNS_PROGRAM.has(entry.command.name);
  return runs && !/&\s*$/.test(line) ? `${line} &` : line;
}

/** Runs lines as a file's are run: a block takes those after it, and nothing is asked. */
export function runLines(session: Session, given: readonly string[]): void {
  const { input } = session;
  const lines = [...given];
  session.input = { isFile: true, next: () => lines.shift() };
  try {
    for (let line = nextLine(session.input, ''); line !== undefined; line = nextLine(session.input, '')) {
      session.execute(line, true);
      session.interpreter.runBreakpointCommands();
    }
  } finally {
    session.input = input;
  }
}

export function runInConsole(adapter: Adapter, text: string, frameId: number | undefined): string {
  const { session, debug, client } = adapter;
  const known = session.state(ConsoleFrame);
  // A client may still name the last stop's frame while the program runs.
  const place = frameId === known.id ? undefined : orUndefined(() => adapter.placeOf(frameId));
  known.id = frameId;
  if (place) {
    debug.selectThread(place.thread);
    place.thread.selectedLevel = place.level;
  }
  let hasWritten = false;
  const { memoryWritten, registerWritten } = debug.events;
  const subscriptions = [memoryWritten, registerWritten].map((each) => each.on(() => (hasWritten = true)));
  const lines = splitLines(text);
  session.tellsArrivals = true;
  try {
    const output = client.capture(() => {
      runLines(session, lines.length === 1 ? [inBackground(session, lines[0])] : lines);
      session.out.flush();
    });
    return output.replace(/\n$/, '');
  } finally {
    session.tellsArrivals = false;
    for (const unsubscribe of subscriptions) unsubscribe();
    if (hasWritten && client.traits.supportsInvalidatedEvent)
      client.notify('invalidated', { areas: ['all'] });
  }
}

export const CONSOLE_HANDLERS: Handlers<'completions'> = {
  completions(adapter, { text, column, line, frameId }) {
    const { session, client } = adapter;
    const row = splitLines(text)[line === undefined ? 0 : line - client.firstLine] ?? '';
    const typed = row.slice(0, Math.max(0, column - client.firstColumn));
    const place = orUndefined(() => adapter.placeOf(frameId));
    const { start, candidates } = adapter.inFrame(place, () => completeLine(session, typed));
    const replaced = { start: start + client.firstColumn, length: typed.length - start };
    return { targets: candidates.map((label) => ({ label, ...replaced })) };
  },
};
