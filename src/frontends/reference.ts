import { builtinCommands } from '../commands/builtins.ts';
import { HELP_CLASSES } from '../commands/support/help.ts';
import { settingOf } from '../commands/support/set-show.ts';
import { formatSettingValue } from '../commands/support/setting-values.ts';
import { CommandTable, type Entry } from '../commands/table/table.ts';
import { cacheFolder } from '../support/paths.ts';
import { CONSOLE_DECLARATIONS } from './console/declarations.ts';

const HEAD = `.\\" Made from the command table by "npm run reference".
.TH GANDER-COMMANDS 7 2026-12-19 gander "gander manual"
.SH NAME
gander-commands \\- every command and setting of the gander debugger
.SH DESCRIPTION
A command's name may be cut short as long as it stays unambiguous.
The debugger's own
.B help
gives the same text as this page.
Every
.B set
command that is listed under SETTINGS has a
.B show
command too.
`;

function roff(text: string): string {
  return text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replace(/^[.']/, '\\&$&');
}

/** Source lines are kept short, and an empty one is never written, as mandoc wants. */
function filled(text: string): string[] {
  return (text.trim().match(/\S.{0,58}(?=\s|$)|\S+/g) ?? []).map((line) => roff(line.trimEnd()));
}

function describe(entry: Entry): string {
  const { name, aliases = [], help } = entry.command;
  const setting = settingOf(entry);
  const initial =
    setting && formatSettingValue(setting, setting.initial).replace(cacheFolder(), '~/.cache/gander');
  const lines = [...help.split('\n').filter(Boolean), ...(initial ? [`At first it is "${initial}".`] : [])];
  const isUsage = (line: string | undefined): boolean => /^(Usage:|\s)/.test(line ?? '');
  const body = lines.flatMap((line, index) => [
    ...(index > 0 && (isUsage(line) || isUsage(lines[index - 1])) ? ['.br'] : []),
    ...filled(line),
  ]);
  return ['.TP', `.B ${roff([name, ...aliases].join(', '))}`, ...body, ''].join('\n');
}

/** The manual page that lists every command. */
export function referencePage(): string {
  const entries = [...new CommandTable(builtinCommands(CONSOLE_DECLARATIONS)).entries()];
  const section = (title: string, chosen: readonly Entry[]): string =>
    chosen.length > 0 ? `.SH ${title.toUpperCase()}\n${chosen.map(describe).join('')}` : '';
  const commands = entries.filter((entry) => !settingOf(entry));
  const sections = Object.keys(HELP_CLASSES).map((name) =>
    section(
      name,
      commands.filter(({ helpClass }) => helpClass === name),
    ),
  );
  const settings = entries.filter((entry) => settingOf(entry) && entry.command.name.startsWith('set '));
  return `${HEAD}${sections.join('')}${section('settings', settings)}.SH SEE ALSO\n.BR gander (1)\n`;
}
