import { dirname, resolve } from 'node:path';
import type { Range } from 'vscode-languageserver-protocol';
import { blockOpenedBy, MOST_BLOCK_NESTING, nextLine } from '../../commands/script/reader.ts';
import type { Entry } from '../../commands/table/table.ts';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import { expandTilde } from '../../support/paths.ts';
import type { Script } from '../../support/script.ts';
import { splitLines } from '../../support/text.ts';
import { checkCommand, type Fault } from './command-check.ts';
import { DrySession } from './dry-session.ts';
import { readCommandFile } from './files.ts';
import type { CommandFile, Definition, Problem } from './questions.ts';

/** A command, with its continued lines joined. */
interface Line extends Definition {
  readonly text: string;
  /** It is in the file that is being checked, rather than in one that this sources. */
  readonly isOwn: boolean;
}

interface OpenBlock {
  readonly line: Line;
  readonly name: string;
  hasElse?: boolean;
}

/** These change the command table and nothing else, so they are carried out. */
const DECLARATIONS = new Set(['define', 'define-prefix', 'document', 'alias']);
/** Stands for the body of each user-defined command. */
const IDLE_BODY: Script = [{ text: 'stop' }];
/** Blocks whose commands run when the rest of the file has been read. */
const RUN_LATER = new Set(['define', 'commands', 'actions']);
const OTHER_LANGUAGE = /\.(?:[cm]?[jt]s|py|scm)$/;
const DEFINES_IN_OTHER_LANGUAGE = /\b(?:Command|Parameter|exec|execfile|source|define|alias|register-\w+)\b/;

/** What a command file defines, and what is wrong with it. */
export class Analysis {
  readonly session = new DrySession();
  readonly problems: Problem[] = [];
  readonly definitions = new Map<Entry, Definition>();
  /** The numbers of the lines that begin a command. */
  readonly commandLines = new Set<number>();
  /** Something that cannot be followed may have defined commands, so no name is surely wrong. */
  private hasUnseenCommands = false;
  private readonly postponed: Line[] = [];
  private readonly visited = new Set<string | undefined>();

  constructor(file: CommandFile) {
    this.read(file, true);
    for (const line of this.postponed) this.check(line);
    this.problems.sort((left, right) => left.range.start.line - right.range.start.line);
  }

  private read({ text, path }: CommandFile, isOwn: boolean): void {
    const lines = splitLines(text);
    const open: OpenBlock[] = [];
    let count = 0;
    const source = { isFile: true, next: () => (count < lines.length ? lines[count++] : undefined) };
    const readText = (opener: Line): Script => {
      const body: { text: string }[] = [];
      for (let text = source.next(); text?.trim() !== 'end'; text = source.next()) {
        if (text === undefined) return (this.unended(opener), body);
        body.push({ text });
      }
      return body;
    };
    this.visited.add(path && resolve(path));
    while (count < lines.length) {
      const first = count;
      const text = nextLine(source, '')?.trimStart() ?? '';
      if (text[0] === '#') continue;
      if (isOwn) this.commandLines.add(first);
      if (text !== '') this.take({ text, path, isOwn, range: span(lines, first, count - 1) }, open, readText);
    }
    for (const { line } of open) this.unended(line);
  }

  private take(line: Line, open: OpenBlock[], readText: (opener: Line) => Script): void {
    const word = line.text.trimEnd();
    if (word === 'end') return void (open.pop() ?? this.fail(line, 'This "end" has no block to close.'));
    if (word === 'else') return this.takeElse(line, open.at(-1));
    if (/^(?:end|else)\s/.test(word)) {
      this.fail(line, `Nothing may follow "${word.split(/\s/)[0]}" on its line.`);
      return this.take({ ...line, text: word.split(/\s/)[0] }, open, readText);
    }
    // It is no command, but a mark that a breakpoint's commands may begin with.
    if (word === 'silent' && open.at(-1)?.name === 'commands') return;
    if (open.some(({ name }) => RUN_LATER.has(name))) this.postponed.push(line);
    else this.check(line);
    const block = attempt(() => blockOpenedBy(this.session, line.text));
    if (block instanceof DebuggerError) {
      this.fail(line, block.message);
      return void open.push({ line, name: 'if' });
    }
    this.learn(line, block?.kind === 'text' ? readText(line) : IDLE_BODY, open.length === 0);
    if (block?.kind !== 'commands') return;
    if (open.push({ line, name: block.name }) === MOST_BLOCK_NESTING + 1)
      this.fail(line, 'Control nesting too deep!');
  }

  private takeElse(line: Line, block: OpenBlock | undefined): void {
    if (block?.name !== 'if' || block.hasElse) this.fail(line, 'This "else" belongs to no "if".');
    else block.hasElse = true;
  }

  /** Notes what a command adds to the table. One inside a block may never run, so its failure is no fault. */
  private learn(line: Line, body: Script, isSureToRun: boolean): void {
    const found = orUndefined(() => this.session.table.resolve(line.text));
    if (!found || found.entry.helpClass === 'user-defined') return;
    const { name, unavailable, block } = found.entry.command;
    if (name === 'source') this.follow(found.args.replace(/^(?:-[sv]\s+)*/, ''), line);
    else if (name === 'eval') this.hasUnseenCommands ||= /^"\s*(?:alias|define|source)\b/.test(found.args);
    else if (unavailable && block)
      this.hasUnseenCommands ||= [line, ...body].some(({ text }) => DEFINES_IN_OTHER_LANGUAGE.test(text));
    else if (DECLARATIONS.has(name) && /\$arg/.test(found.args)) this.hasUnseenCommands = true;
    else if (DECLARATIONS.has(name)) {
      const fault = attempt(() => this.declare(line, name, found.args, body));
      if (fault instanceof DebuggerError && isSureToRun)
        this.note(line, { severity: 'error', message: fault.message, isAboutName: true });
    }
  }

  private declare({ text, path, range }: Line, verb: string, args: string, body: Script): void {
    const { interpreter, table } = this.session;
    interpreter.hasHooks = false;
    interpreter.run({ text, body }, false);
    const words = args.replace(/^(?:-[a-]\s+)*|=.*/gs, '').trim();
    const entry = verb === 'document' ? undefined : table.named(words.replace(/\s+/g, ' '));
    if (entry) this.definitions.set(entry, { path, range });
  }

  /** The debugger looks in its working directory, which may well be the file's own. */
  private follow(name: string, { path }: Line): void {
    const places = OTHER_LANGUAGE.test(name) ? [] : [dirname(path ?? ''), '.'];
    for (const place of places.map((each) => resolve(each, expandTilde(name)))) {
      if (this.visited.has(place)) return;
      const file = orUndefined(() => readCommandFile(place));
      if (file) return this.read(file, false);
    }
    this.hasUnseenCommands = true;
  }

  private check(line: Line): void {
    if (line.isOwn) this.note(line, checkCommand(this.session, line.text));
  }

  private unended(line: Line): void {
    this.fail(line, 'This block has no "end".');
  }

  private fail(line: Line, message: string): void {
    this.note(line, { severity: 'error', message });
  }

  private note({ range, isOwn }: Line, fault: Fault | undefined): void {
    if (!fault || !isOwn || (fault.isAboutName && this.hasUnseenCommands)) return;
    this.problems.push({ range, severity: fault.severity, message: fault.message });
  }
}

function span(lines: readonly string[], first: number, last: number): Range {
  return {
    start: { line: first, character: lines[first].length - lines[first].trimStart().length },
    end: { line: last, character: lines[last].trimEnd().length },
  };
}
