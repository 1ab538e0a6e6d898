import { formatSettingValue } from '../../../commands/support/setting-values.ts';
import { settingOf } from '../../../commands/support/set-show.ts';
import { completeLine } from '../../../commands/table/completion.ts';
import { Exit } from '../../../commands/user-interface.ts';
import { attempt, DebuggerError } from '../../../support/errors.ts';
import { textOf } from '../../../support/output.ts';
import { type Call, type MiCommand, type MiCommands } from '../command.ts';
import { quote, type Tuple } from '../records.ts';
import { BREAKPOINT_COMMANDS } from './breakpoints.ts';
import { DATA_COMMANDS } from './data.ts';
import { disassemble } from './disassemble.ts';
import { FILE_COMMANDS } from './files.ts';
import { RUNNING_COMMANDS } from './running.ts';
import { STACK_COMMANDS } from './stack.ts';
import { SYMBOL_COMMANDS } from './symbols.ts';
import { TRACE_COMMANDS } from './trace.ts';
import { VARIABLE_COMMANDS } from './variables.ts';

const FEATURES = [
  'frozen-varobjs',
  'pending-breakpoints',
  'thread-info',
  'data-read-memory-bytes',
  'breakpoint-notifications',
  'language-option',
  'info-gdb-mi-command',
  'undefined-command-error-code',
  'exec-run-start-option',
  'data-disassemble-a-option',
];

function set(call: Call): void {
  const fault = attempt(() => call.console(`set ${call.text}`));
  if (!(fault instanceof DebuggerError)) return;
  // Emacs falls back to all-stop only on the words of a gdb too old to have the setting.
  throw call.words[0] === 'non-stop'
    ? new DebuggerError(`No symbol "non" in current context.  ${fault.message}`)
    : fault;
}

function show(call: Call): ReturnType<MiCommand> {
  const { table, settings } = call.session;
  const setting = settingOf(table.resolve(`show ${call.text}`).entry);
  return setting
    ? { value: formatSettingValue(setting, settings.get(setting)) }
    : call.console(`show ${call.text}`);
}

/** Clients take the first line for gdb's version, so the one that says which gdb gander stands in for leads. */
function version(call: Call): void {
  const { session } = call;
  const lines = textOf((out) => session.redirect(out, () => call.console('show version'))).split(/(?<=\n)/);
  const rank = (line: string): number => Number(!line.startsWith('GNU gdb'));
  session.print(lines.sort((a, b) => rank(a) - rank(b)).join(''));
}

function interpreterExec(call: Call): void {
  const { session, words } = call;
  const [name, ...lines] = words;
  if (lines.length === 0) throw call.fault('Usage: -interpreter-exec interp command');
  if (!/^(console|mi\d?)$/.test(name)) throw call.fault(`could not find interpreter "${name}"`);
  for (const line of lines)
    session.execute(name === 'console' ? line : `interpreter-exec ${name} ${quote(line)}`, true);
}

function complete(call: Call): Tuple {
  if (call.words.length !== 1) throw new DebuggerError('Usage: -complete COMMAND');
  const [line] = call.words;
  const { start, candidates, truncated } = completeLine(call.session, line);
  const matches = candidates.map((each) => line.slice(0, start) + each);
  const common = matches.reduce(
    (shared, each) => {
      while (!each.startsWith(shared)) shared = shared.slice(0, -1);
      return shared;
    },
    matches.at(0) ?? '',
  );
  return {
    completion: matches.length > 0 ? common : undefined,
    matches,
    max_completions_reached: Number(truncated),
  };
}

const GENERAL_COMMANDS: MiCommands = {
  'gdb-exit'() {
    throw new Exit();
  },
  'gdb-set': set,
  'gdb-show': show,
  'gdb-version': version,
  'enable-timings'({ server, words }) {
    if (words.length > 1 || !/^(yes|no)$/.test(words[0] ?? 'yes'))
      throw new DebuggerError('-enable-timings: Usage: enable-timings {yes|no}');
    server.showsTimes = words[0] !== 'no';
  },
  'list-features': () => ({ features: FEATURES }),
  'list-target-features': ({ server }) => ({ features: server.runsInBackground ? ['async'] : [] }),
  'info-gdb-mi-command': (call) => ({
    command: { exists: String(!!miCommand(call.expect('COMMAND')[0].replace(/^-/, ''))) },
  }),
  'interpreter-exec': interpreterExec,
  complete,
  'data-disassemble': disassemble,
};

const FAMILIES = [
  GENERAL_COMMANDS,
  BREAKPOINT_COMMANDS,
  RUNNING_COMMANDS,
  STACK_COMMANDS,
  DATA_COMMANDS,
  FILE_COMMANDS,
  VARIABLE_COMMANDS,
  TRACE_COMMANDS,
  SYMBOL_COMMANDS,
];

export function miCommand(name: string): MiCommand | undefined {
  return FAMILIES.find((family) => Object.hasOwn(family, name))?.[name];
}
