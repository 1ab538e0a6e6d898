import { CASE_SENSITIVE, CHECK_RANGE, CHECK_TYPE, WARN_OF_TYPES } from '../../expr/checks.ts';
import type { Language } from '../../expr/languages/language.ts';
import { LANGUAGE } from '../../expr/settings.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { setting, type Setting } from '../../support/settings.ts';
import { VERBOSE } from '../../control/files/settings.ts';
import { splitFirst } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { commandsFor, groupCommands, showSetting } from './set-show.ts';
import { parseSettingValue, settingChoices } from './setting-values.ts';

const MISMATCH = 'Warning: the current language does not match this frame.\n';

const EXTENSION_LANGUAGE = setting(
  'extension-language',
  { kind: 'string' },
  '',
  'The language of the source files that have some extension.\nGive both, as in "set extension-language .inc fortran".',
  'Mapping between filename extension and source language is "%s".',
);

const follows = ({ settings }: Session): boolean => ['auto', 'local'].includes(settings.get(LANGUAGE));

/** The frame's language, if the user has chosen another. */
function overriddenLanguage({ debug, settings }: Session): string | undefined {
  const unit = orUndefined(() => debug.frame?.scope?.unit);
  const actual = unit ? debug.languages.of(unit) : 'unknown';
  const chosen = settings.get(LANGUAGE);
  return actual !== 'unknown' && chosen !== 'unknown' && actual !== chosen ? actual : undefined;
}

function showLanguage(session: Session): void {
  const { name } = session.debug.context().language;
  session.print(`The current source language is "${follows(session) ? `auto; currently ${name}` : name}".\n`);
  if (!follows(session) && overriddenLanguage(session)) session.print(MISMATCH);
}

/** Tells the user, after a command, what has become of the working language. */
export class LanguageWatch {
  private last: string | undefined;
  private warnedOf: string | undefined;

  constructor(private readonly session: Session) {}

  check(): void {
    const { session } = this;
    const automatic = follows(session);
    const name =
      automatic && !session.settings.get(VERBOSE)
        ? undefined
        : orUndefined(() => session.debug.context().language.name);
    if (automatic && name && this.last && name !== this.last) {
      session.print('Current language:  auto\n');
      showLanguage(session);
    }
    this.last = name;
    const overridden = automatic ? undefined : overriddenLanguage(session);
    if (!overridden || overridden === this.warnedOf) return;
    session.print(MISMATCH);
    this.warnedOf = overridden;
  }
}

/** The commands of a setting whose "auto" follows the language. */
function following(own: Setting<string>, subject: string, isOn: (language: Language) => boolean): Command[] {
  const [set, show] = commandsFor(own);
  const usual = ({ debug }: Session): string => (isOn(debug.context().language) ? 'on' : 'off');
  const compare = (session: Session): void => {
    if (!['auto', usual(session)].includes(session.settings.get(own)))
      warn(session.out, `the current ${subject} setting does not match the language.\n`);
  };
  return [
    {
      ...set,
      run(session, args) {
        set.run?.(session, args);
        compare(session);
      },
    },
    {
      ...show,
      run(session) {
        const value = session.settings.get(own);
        if (value === 'auto')
          session.print(`${own.show(`auto; currently ${usual(session)}`, value, session.settings)}\n`);
        else showSetting(session, own);
        compare(session);
      },
    },
  ];
}

/** Today's gdb takes any of its words for yes and no here, and older ones "warn" and "auto". */
function setCheckType(session: Session, args: string): void {
  const old = session.settings.get(CHECK_TYPE);
  const { settings } = session;
  settings.set(
    CHECK_TYPE,
    args === 'auto' || (args !== 'warn' && parseSettingValue(session, CHECK_TYPE, args) === true),
  );
  settings.set(WARN_OF_TYPES, args === 'warn');
  if (session.settings.get(CHECK_TYPE) !== old)
    session.debug.events.settingChanged.emit({ name: CHECK_TYPE.name, text: old ? 'off' : 'on' });
}

function setExtensionLanguage({ debug, settings }: Session, args: string): void {
  const [extension, language] = splitFirst(args.trim());
  if (!extension) throw new DebuggerError('Argument required (string to set it to).');
  if (!extension.startsWith('.'))
    throw new DebuggerError(`'${args}': Filename extension must begin with '.'`);
  if (!language)
    throw new DebuggerError(`'${args}': two arguments required -- filename extension and language`);
  if (['auto', 'local'].includes(language) || !settingChoices(LANGUAGE).includes(language))
    throw new DebuggerError(`Unknown language \`${language}'`);
  debug.languages.setExtension(extension, language);
  settings.set(EXTENSION_LANGUAGE, args);
}

function listExtensions(session: Session): void {
  session.print('Filename extensions and the languages they represent:\n\n');
  for (const [extension, language] of session.debug.languages.extensions)
    session.print(`\t${extension}\t- ${language}\n`);
}

const [SET_LANGUAGE, SHOW_LANGUAGE] = commandsFor(LANGUAGE);
const [SET_CHECK_TYPE, SHOW_CHECK_TYPE] = commandsFor(CHECK_TYPE);
const [SET_EXTENSION, SHOW_EXTENSION] = commandsFor(EXTENSION_LANGUAGE);

export const LANGUAGE_COMMANDS: readonly Command[] = [
  SET_LANGUAGE,
  { ...SHOW_LANGUAGE, run: showLanguage },
  ...groupCommands('check'),
  { ...SET_CHECK_TYPE, run: setCheckType },
  SHOW_CHECK_TYPE,
  ...following(CHECK_RANGE, 'range check', ({ checksRanges }) => checksRanges === true),
  ...following(CASE_SENSITIVE, 'case sensitivity', ({ ignoresCase }) => !ignoresCase),
  { ...SET_EXTENSION, run: setExtensionLanguage },
  SHOW_EXTENSION,
  {
    name: 'info extensions',
    help: 'List the extensions of source files, each with its language.',
    run: listExtensions,
  },
];
