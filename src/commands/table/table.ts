import { DebuggerError, NotFoundError } from '../../support/errors.ts';
import { compareText } from '../../support/text.ts';
import type { Command, HelpClass } from './command.ts';

/** A command's place in the tree of names. */
export class Entry {
  /** Subcommands and their aliases, by their last word. */
  readonly children = new Map<string, Entry>();
  /** Set by `maintenance deprecate`. It draws one warning. */
  deprecation?: { readonly replacement?: string; hasWarned?: boolean };

  constructor(
    public command: Command,
    readonly parent: Entry | undefined,
    /** Set on an alias. A user's alias may also bring arguments. */
    readonly alias?: { readonly target: Entry; readonly args: string },
  ) {}

  /** The last word of its name. */
  get word(): string {
    return this.command.name.slice(this.command.name.lastIndexOf(' ') + 1);
  }

  get target(): Entry {
    return this.alias?.target ?? this;
  }

  get isPrefix(): boolean {
    return this.children.size > 0 || this.command.isPrefix === true;
  }

  get helpClass(): HelpClass | undefined {
    return this.command.helpClass ?? this.parent?.helpClass;
  }

  /** The subcommands proper that work, in order. */
  get subcommands(): Entry[] {
    const own = [...this.children.values()].filter((child) => !child.alias && !child.command.unavailable);
    return own.sort((left, right) => compareText(left.command.name, right.command.name));
  }
}

export interface Resolved {
  readonly entry: Entry;
  /** What the last word named: the entry, or an alias for it. */
  readonly named: Entry;
  readonly args: string;
}

const WORD = /^(?:[!|+<>]|[\w.-]+)/;

/** The command word at the start of some text. */
export function firstWord(text: string): string {
  return WORD.exec(text)?.[0] ?? '';
}

/** All commands, and how typed words find them. */
export class CommandTable {
  readonly root = new Entry({ name: '', help: '' }, undefined);
  private readonly resolved = new Map<string, Resolved>();

  constructor(commands: readonly Command[]) {
    for (const command of commands) this.add(command);
  }

  /** Adds a command, or replaces the one of that name and keeps its subcommands. Its prefix must exist. */
  add(command: Command): Entry {
    const [parent, word] = this.placeOf(command.name);
    const old = parent.children.get(word);
    const entry = old && !old.alias ? Object.assign(old, { command }) : new Entry(command, parent);
    parent.children.set(word, entry);
    for (const name of command.aliases ?? []) this.addAlias(name, entry);
    this.resolved.clear();
    return entry;
  }

  addAlias(name: string, target: Entry, args = '', details: Partial<Command> = {}): void {
    const [parent, word] = this.placeOf(name);
    parent.children.set(word, new Entry({ name, help: '', ...details }, parent, { target, args }));
    this.resolved.clear();
  }

  /** The entry with exactly that name. */
  named(name: string): Entry | undefined {
    let entry: Entry | undefined = this.root;
    for (const word of name.split(' ')) entry = entry?.target.children.get(word);
    return entry;
  }

  *entries(from = this.root): Generator<Entry> {
    for (const entry of from.subcommands) {
      yield entry;
      yield* this.entries(entry);
    }
  }

  *aliases(from = this.root): Generator<Entry> {
    for (const entry of from.children.values()) {
      if (entry.alias) yield entry;
      else yield* this.aliases(entry);
    }
  }

  /** Finds the command that a line begins with, through abbreviations and aliases. */
  resolve(line: string, from = this.root): Resolved {
    if (from !== this.root) return this.walk(line, from);
    let found = this.resolved.get(line);
    if (!found) {
      // A loop's lines come again and again; other lines must not pile up.
      if (this.resolved.size > 1000) this.resolved.clear();
      this.resolved.set(line, (found = this.walk(line, from)));
    }
    return found;
  }

  /** The children that a word may stand for. */
  matching(parent: Entry, word: string): Entry[] {
    const exact = parent.children.get(word);
    if (exact) return [exact];
    const all = word
      ? [...parent.children]
          .filter(([name, { command }]) => name.startsWith(word) && !command.givesWay)
          .map(([, entry]) => entry)
      : [];
    const same = all.every(({ target, alias }) => target === all[0].target && !alias?.args);
    return same ? all.slice(0, 1) : all;
  }

  private walk(line: string, from: Entry): Resolved {
    let [entry, named] = [from, from];
    let rest = line.trimStart();
    while (entry.isPrefix && rest !== '') {
      const word = firstWord(rest);
      const after = rest.slice(word.length);
      const matches = this.matching(entry, word);
      // In `set p = 1` the word is a variable, though it begins the names of settings.
      const isAssignment =
        entry.command.name === 'set' &&
        /^\s*(?:[-+*/|&^%]?=|->|\[)/.test(after) &&
        !isBuilt(entry.children.get(word));
      if (
        entry !== from &&
        entry.command.run &&
        !entry.command.onlyAlone &&
        (matches.length === 0 || isAssignment)
      )
        break;
      if (matches.length !== 1) throw unmatched(entry, rest, matches);
      const [match] = matches;
      if (match.command.name.startsWith('set ') && 'setting' in match.target.command && /^\S/.test(after)) {
        throw new DebuggerError('Argument must be preceded by space.');
      }
      [entry, named] = [match.target, match];
      rest = match.alias?.args ? `${match.alias.args} ${after.trimStart()}` : after.trimStart();
    }
    return { entry, named, args: entry.command.keepsSpaces ? rest : rest.trimEnd() };
  }

  private placeOf(name: string): [Entry, string] {
    const space = name.lastIndexOf(' ');
    const parent = space < 0 ? this.root : this.named(name.slice(0, space))?.target;
    if (!parent) throw new Error(`The prefix of "${name}" is not declared`);
    return [parent, name.slice(space + 1)];
  }
}

function isBuilt(entry: Entry | undefined): boolean {
  return !!entry?.command.run && !entry.command.unavailable;
}

function unmatched(parent: Entry, rest: string, matches: readonly Entry[]): DebuggerError {
  const { name } = parent.command;
  const kind = name ? `${name} command` : 'command';
  if (matches.length === 0) {
    const candidates = (): string[] => parent.subcommands.map(({ word }) => word);
    const message = `Undefined ${kind}: "${name ? rest : firstWord(rest)}".  Try "help${name && ` ${name}`}".`;
    return new NotFoundError(message, { name: firstWord(rest), candidates });
  }
  const words = matches.map(({ word }) => word).sort(compareText);
  return new DebuggerError(`Ambiguous ${kind} "${rest}": ${words.join(', ')}.`);
}
