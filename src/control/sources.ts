import { statSync } from 'node:fs';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { breakpointAddress } from '../stack/prologue.ts';
import { DebuggerError, orUndefined, withFileErrors } from '../support/errors.ts';
import { readTextFile } from '../support/files.ts';
import { decodeSavedFile, splitLines } from '../support/text.ts';
import type { Declaration, SourceFile } from '../symbols/model.ts';
import type { ProgramSpace } from '../symbols/program-space.ts';
import type { Debugger } from './debugger.ts';
import { FILENAME_DISPLAY } from './files/settings.ts';
import { DIRECTORIES, LISTSIZE } from './settings.ts';

export interface SourceText {
  readonly path: string;
  readonly lines: readonly string[];
  /** The offset of a line's first byte, which editors are told. */
  offsetOf(line: number): number;
}

/** Finds and reads source files, and remembers the place that the user is looking at. */
export class Sources {
  /** Where `list` goes on from, and the file of a bare line number. */
  current: Declaration | undefined;
  /** Rules that rewrite the start of a path, in order. */
  substitutions: readonly { readonly from: string; readonly to: string }[] = [];
  private readonly texts = new Map<string, SourceText & { readonly modified: number }>();

  constructor(private readonly debug: Debugger) {}

  /** The current place, or else one just before main's body. */
  currentOrMain(): Declaration {
    if (this.current) return this.current;
    const { inferior } = this.debug;
    const main = inferior.space.lookUp(inferior.space.mainName);
    const start =
      main?.kind === 'function' ? inferior.space.codeAt(breakpointAddress(inferior, main)).line() : undefined;
    // So that a first `list` leads up to it.
    if (start)
      return { file: start.file, line: Math.max(1, start.line - this.debug.settings.get(LISTSIZE) + 1) };
    const unit = inferior.space.modules
      .find((module) => module.hasDebugInfo)
      ?.units()
      .at(-1);
    if (!unit) throw new DebuggerError('No symbol table is loaded.  Use the "file" command.');
    return { file: unit.primaryFile, line: 1 };
  }

  /** Keeps the current place in a file that is still in use: the same one, read afresh or moved. */
  followModules(space: ProgramSpace): void {
    const { current } = this;
    if (!current || space.modules.includes(current.file.unit.module)) return;
    const { path } = current.file.unit.module;
    const file = space.modules
      .find((module) => module.path === path)
      ?.sourceFilesNamed(current.file.path)
      .at(0);
    this.current = file && { file, line: current.line };
  }

  displayName(file: SourceFile): string {
    const style = this.debug.settings.get(FILENAME_DISPLAY);
    return style === 'relative'
      ? file.name
      : style === 'basename'
        ? basename(file.name)
        : this.fullName(file);
  }

  /** Where the file is on this machine, or else where it should have been. */
  fullName(file: SourceFile): string {
    return this.find(file) ?? this.substitute(file.path);
  }

  find(file: SourceFile): string | undefined {
    const name = this.substitute(file.name);
    const path = this.substitute(file.path);
    const directories = this.searchPath(file);
    const candidates = [
      ...(isAbsolute(name) ? [name] : []),
      ...directories.map((directory) => join(directory, name)),
      path,
      ...directories.map((directory) => join(directory, path)),
      ...directories.map((directory) => join(directory, basename(name))),
    ];
    return candidates.map((each) => resolve(this.debug.directory, each)).find(isFile);
  }

  /** Throws "NAME: No such file or directory." */
  read(file: SourceFile): SourceText {
    const path = this.fullName(file);
    const stats = withFileErrors(file.name, () => statSync(path));
    // The program chooses the name, and reading a pipe or a device might never end.
    if (!stats.isFile())
      throw new DebuggerError(
        `${file.name}: ${stats.isDirectory() ? 'Is a directory' : 'Not a regular file'}.`,
      );
    const modified = stats.mtimeMs;
    const known = this.texts.get(path);
    if (known?.modified === modified) return known;
    const text = { ...sourceText(path, readTextFile(path, file.name)), modified };
    this.texts.set(path, text);
    const program = file.unit.module.path;
    const built = orUndefined(() => withFileErrors(program, () => statSync(program).mtimeMs)) ?? Infinity;
    // The margin is for file systems that round times, and for builds that copy their sources.
    if (Math.floor(modified / 1000) > Math.floor(built / 1000))
      this.debug.events.warning.emit('Source file is more recent than executable.');
    return text;
  }

  substitute(path: string): string {
    const rule = this.substitutions.find(({ from }) => isUnder(path, from));
    return rule ? rule.to + path.slice(rule.from === '/' ? 0 : rule.from.length) : path;
  }

  private searchPath(file: SourceFile): string[] {
    const compiledIn = file.unit.directory;
    return this.debug.settings
      .get(DIRECTORIES)
      .split(':')
      .flatMap((entry) => {
        if (entry === '$cdir') return compiledIn ? [this.substitute(compiledIn)] : [];
        return [entry === '$cwd' ? this.debug.directory : entry];
      });
  }
}

export function isUnder(path: string, directory: string): boolean {
  return path === directory || path.startsWith(directory === '/' ? directory : `${directory}/`);
}

function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

function sourceText(path: string, bytes: Buffer): SourceText {
  return {
    path,
    lines: splitLines(decodeSavedFile(bytes)),
    offsetOf(line) {
      let offset = 0;
      for (let passed = 1; passed < line; passed++) offset = bytes.indexOf(10, offset) + 1 || bytes.length;
      return offset;
    },
  };
}
