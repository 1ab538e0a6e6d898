import type { Setting } from '../../support/settings.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression, completeFile } from '../table/completers.ts';
import type { Entry } from '../table/table.ts';
import { completeValue, formatSettingValue, parseSettingValue, settingChoices } from './setting-values.ts';
import { NO_COMPLETIONS } from '../table/completion.ts';
import { TextOutput, warn } from '../../support/output.ts';
import { evaluate } from '../../expr/evaluate.ts';

/** A `set` or `show` command that is made from a setting. */
export interface SettingCommand extends Command {
  readonly setting: Setting;
}

export function settingOf({ command }: Entry): Setting | undefined {
  return (command as Partial<SettingCommand>).setting;
}

/** What each word that groups settings stands for. */
const GROUPS: Readonly<Record<string, string>> = {
  print: 'how values and frames are printed',
  backtrace: 'where backtraces end',
  breakpoint: 'breakpoints',
  check: 'the checking of types and ranges in expressions',
  debug: "traces of the debugger's own work",
  mem: 'memory regions',
  remote: 'the remote protocol',
  serial: 'serial lines',
  tcp: 'network connections',
  history: 'the history of commands',
};
const GROUP_ALIASES: Readonly<Record<string, readonly string[]>> = { print: ['p', 'pr'], check: ['c', 'ch'] };

export function showSetting({ settings, out }: Session, setting: Setting): void {
  const value = settings.get(setting);
  out.text(`${setting.show(formatSettingValue(setting, value), value, settings)}\n`);
}

/** Shows every setting below a prefix, each after its name. */
function showAll(session: Session, prefix: string): void {
  for (const entry of session.table.entries(session.table.named(prefix))) {
    const setting = settingOf(entry);
    if (!setting) continue;
    const text = new TextOutput(session.out);
    session.redirect(text, () => entry.command.run?.(session, ''));
    session.print(`${setting.name}:  ${text.contents}`);
  }
}

function usage(setting: Setting): string {
  const { kind } = setting.type;
  const words = settingChoices(setting);
  const values =
    kind === 'number'
      ? ['NUMBER', ...words]
      : words.length > 0
        ? words
        : [kind === 'filename' ? 'PATH' : 'TEXT'];
  return `Usage: set ${setting.name} ${values.length > 12 ? 'NAME' : values.join('|')}`;
}

export function commandsFor(setting: Setting): SettingCommand[] {
  const [summary, ...details] = setting.help.split('\n');
  const subject = summary[0].toLowerCase() + summary.slice(1);
  const names = (verb: string): Pick<Command, 'name' | 'aliases'> => ({
    name: `${verb} ${setting.name}`,
    aliases: setting.aliases?.map((alias) => `${verb} ${alias}`),
  });
  const isText = setting.type.kind === 'string' || setting.type.kind === 'filename';
  return [
    {
      ...names('set'),
      setting,
      help: [`Set ${subject}`, usage(setting), ...details].join('\n'),
      keepsSpaces: setting.type.kind === 'string',
      complete: isText
        ? completeFile
        : (session, text) => (/\S\s/.test(text) ? NO_COMPLETIONS : completeValue(setting)(session, text)),
      run(session, args) {
        const { settings, debug } = session;
        const old = settings.get(setting);
        settings.set(setting, parseSettingValue(session, setting, args));
        const value = settings.get(setting);
        if (value !== old)
          debug.events.settingChanged.emit({ name: setting.name, text: formatSettingValue(setting, value) });
      },
    },
    {
      ...names('show'),
      setting,
      help: [`Show ${subject}`, ...details].join('\n'),
      run: (session) => showSetting(session, setting),
    },
  ];
}

export function groupCommands(group: string): Command[] {
  const subject = GROUPS[group] ?? `"${group}"`;
  const aliases = (verb: string): string[] | undefined =>
    GROUP_ALIASES[group]?.map((alias) => `${verb} ${alias}`);
  return [
    { name: `set ${group}`, aliases: aliases('set'), help: `Change the settings for ${subject}.` },
    {
      name: `show ${group}`,
      aliases: aliases('show'),
      help: `Show the settings for ${subject}.`,
      onlyAlone: true,
      run: (session) => showAll(session, `show ${group}`),
    },
  ];
}

function assign(session: Session, args: string): void {
  const context = session.debug.context();
  const expression = session.expressions.parse(args, context);
  const assigns =
    ['assign', 'increment'].includes(expression.op) ||
    (expression.op === 'special' && expression.assigns) ||
    (expression.op === 'binary' && expression.operator === ',');
  if (!assigns) warn(session.out, 'Expression is not an assignment (and might have no effect)');
  evaluate(expression, context);
}

/** `set` and `show`, with a subcommand of each for every setting. */
export function settingCommands(settings: readonly Setting[]): Command[] {
  const names = new Set(settings.map(({ name }) => name));
  const groups = new Set(
    settings.flatMap(({ name }) => name.split(' ').map((_, count, words) => words.slice(0, count).join(' '))),
  );
  return [
    {
      name: 'set',
      helpClass: 'data',
      help: 'Change a setting, or evaluate an assignment.\nUsage: set SETTING VALUE\n       set VARIABLE = EXPRESSION\nUse "set variable" when a variable\'s name could be taken for a setting\'s.',
      complete: completeExpression,
      run: assign,
    },
    {
      name: 'set variable',
      aliases: ['set var'],
      help: 'Evaluate an assignment without printing its value.\nUsage: set variable VARIABLE = EXPRESSION',
      complete: completeExpression,
      run: assign,
    },
    {
      name: 'show',
      aliases: ['info set'],
      helpClass: 'status',
      help: "Show the debugger's settings.\nUsage: show [SETTING]",
      onlyAlone: true,
      run: (session) => showAll(session, 'show'),
    },
    ...[...groups].filter((group) => group !== '' && !names.has(group)).flatMap(groupCommands),
    ...settings.flatMap(commandsFor),
  ];
}
