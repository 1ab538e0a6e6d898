import { resolve } from 'node:path';
import type { Session } from '../../commands/session.ts';
import type { Command } from '../../commands/table/command.ts';
import { DebuggerError, describeSystemError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { booleanSetting, limitSetting, type Setting, setting } from '../../support/settings.ts';
import { visible } from '../../support/text.ts';
import { appendToHistoryFile, readHistoryFile } from './history-file.ts';

const FILENAME = setting(
  'history filename',
  { kind: 'filename', optional: true },
  '.gdb_history',
  'The file that the history is read from at start-up, and saved to.\nGDBHISTFILE gives its first value. When it is empty, nothing is read or saved.',
  (text) =>
    text
      ? `The filename in which to record the command history is "${text}".`
      : 'There is no filename currently set for recording the command history in.',
);

const SAVE = booleanSetting(
  'history save',
  false,
  "Whether this session's commands are added to the history file at exit.",
  (text, on, settings) =>
    on && settings.get(FILENAME) === ''
      ? "Saving of the history is disabled due to the value of 'history filename'."
      : `Saving of the history record on exit is ${text}.`,
);

const SIZE = limitSetting(
  'history size',
  -1,
  256,
  'How many commands the history keeps.\nGDBHISTSIZE, if it is set, overrides what init files say.',
  'The size of the command history is %s.',
);

const REMOVE_DUPLICATES = limitSetting(
  'history remove-duplicates',
  -1,
  0,
  "How far back a new command looks for the same command, to take its place.\nOnly this session's commands are removed.",
  'The number of history entries to look back at for duplicates is %s.',
);

export const HISTORY_EXPANSION = booleanSetting(
  'history expansion',
  false,
  'Whether "!" in a typed line recalls earlier commands, as in csh.\n"!!" is the last command, "!$" its last word, and "!p" the last that began with "p".',
  'History expansion on command input is %s.',
);

export const HISTORY_SETTINGS: readonly Setting[] = [
  FILENAME,
  SAVE,
  SIZE,
  REMOVE_DUPLICATES,
  HISTORY_EXPANSION,
];

const SHOWN_AT_ONCE = 10;

function sizeFromEnvironment(): number | undefined {
  const text = process.env.GDBHISTSIZE?.trim();
  if (text === undefined || !/^([-+]?\d+)?$/.test(text)) return undefined;
  const size = text === '' ? -1 : Number(text);
  return size < 0 || size >= 2 ** 31 ? Infinity : size;
}

/** The commands that the user has typed. */
export class CommandHistory {
  /** Oldest first. */
  entries: string[] = [];
  /** The number by which the oldest is known. */
  firstNumber = 1;
  /** How many of the newest are from this session. */
  private fresh = 0;
  private nextShown = 0;

  constructor(private readonly session: Session) {
    const { settings, debug } = session;
    settings.onChange(SIZE, () => this.trim());
    settings.onChange(FILENAME, () => {
      const name = settings.get(FILENAME);
      if (name !== '' && name[0] !== '/') settings.set(FILENAME, resolve(debug.directory, name));
    });
    settings.set(FILENAME, process.env.GDBHISTFILE ?? FILENAME.initial);
  }

  add(line: string): void {
    const { entries } = this;
    const reach = Math.min(this.session.settings.get(REMOVE_DUPLICATES), this.fresh);
    const duplicate = reach > 0 ? entries.lastIndexOf(line) : -1;
    if (duplicate >= 0 && duplicate >= entries.length - reach) entries.splice(duplicate, 1);
    else this.fresh++;
    entries.push(line);
    this.trim();
  }

  /** Called once the init files have had their say. */
  load(): void {
    const { settings } = this.session;
    settings.set(SIZE, sizeFromEnvironment() ?? settings.get(SIZE));
    this.withFile('read', (path) => (this.entries = [...readHistoryFile(path), ...this.entries]));
    this.trim();
    this.firstNumber = 1;
  }

  save(): void {
    const { settings } = this.session;
    if (!settings.get(SAVE) || this.fresh === 0) return;
    this.withFile('save', (path) =>
      appendToHistoryFile(path, this.entries.slice(-this.fresh), settings.get(SIZE)),
    );
  }

  show(args: string): void {
    const { entries, firstNumber, session } = this;
    const latest = entries.length - SHOWN_AT_ONCE;
    const wanted =
      args === ''
        ? latest
        : args === '+'
          ? this.nextShown
          : session.evaluateNumber(args) - firstNumber - SHOWN_AT_ONCE / 2;
    const from = Math.max(Math.min(wanted, latest), 0);
    this.nextShown = from + SHOWN_AT_ONCE;
    entries
      .slice(from, this.nextShown)
      .forEach((line, index) =>
        session.print(`${String(firstNumber + from + index).padStart(5)}  ${visible(line)}\n`),
      );
  }

  private trim(): void {
    const excess = this.entries.length - this.session.settings.get(SIZE);
    if (excess <= 0) return;
    this.entries.splice(0, excess);
    this.firstNumber += excess;
    this.fresh = Math.min(this.fresh, this.entries.length);
  }

  private withFile(verb: string, action: (path: string) => unknown): void {
    const path = this.session.settings.get(FILENAME);
    try {
      if (path !== '') action(path);
    } catch (error) {
      const reason = error instanceof DebuggerError ? error.message : describeSystemError(error);
      warn(this.session.out, `Cannot ${verb} the command history in ${path}: ${reason}.`);
    }
  }
}

export const HISTORY_COMMANDS: readonly Command[] = [
  {
    name: 'show commands',
    help: 'Show ten of the commands that you have typed.\nUsage: show commands [NUMBER | +]\nThey are the last ten, those around NUMBER, or with "+" the next ten.',
    repeat: '+',
    run: (session, args) => session.state(CommandHistory).show(args),
  },
];
