import { basename, dirname, resolve } from 'node:path';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { OpenOptions } from '../options.ts';
import { inflateXz } from './compression.ts';
import { byBuildId, findDebugFile, firstMatch, realPath } from './debug-file.ts';
import { ElfFile } from './file.ts';
import { memorySource } from './source.ts';

/** Finds the other files that hold parts of a program's symbols, and keeps them open. */
export class Companions {
  private readonly opened: ElfFile[] = [];
  private closed = false;

  constructor(
    readonly program: ElfFile,
    private readonly options: OpenOptions,
  ) {}

  isStale(): boolean {
    return this.opened.some(({ source }) => source.isStale());
  }

  close(): void {
    this.closed = true;
    for (const { source } of this.opened) source.close();
  }

  /** What `objcopy --only-keep-debug` made. */
  debugFile(): ElfFile | undefined {
    return this.keep(() => findDebugFile(this.program, this.program.buildId(), this.options));
  }

  /** The symbol table that some distributions keep, compressed, in a stripped file. */
  embedded(): ElfFile | undefined {
    const { program } = this;
    const section = program.section('.gnu_debugdata');
    if (!section) return undefined;
    const name = `.gnu_debugdata for ${program.source.name}`;
    const file = attempt(
      () =>
        new ElfFile(memorySource(name, inflateXz(program.cursor(section))), (text) =>
          this.options.warn(text),
        ),
    );
    if (!(file instanceof DebuggerError)) return file;
    program.complain(file.message);
    return undefined;
  }

  /** The file into which dwz moved the entries that `holder` shares with others. */
  supplement(holder: ElfFile): ElfFile | undefined {
    const link = holder.guard(undefined, () => supplementLink(holder));
    if (!link) return undefined;
    const { options } = this;
    const paths = [
      resolve(dirname(realPath(holder.source.name)), link.name),
      ...options.debugDirectories.map((folder) => link.name.replace(/^.*(?=\/\.dwz\/)/, () => folder)),
    ];
    const matches = (file: ElfFile): boolean => (file.buildId() ?? supplementLink(file)?.id) === link.id;
    const file = this.keep(() => firstMatch(paths, options, matches) ?? byBuildId(link.id, options));
    if (!file) holder.complain(`could not find "${link.name}", which has part of the debug information`);
    return file;
  }

  /** The .dwp file that gathers all of the program's .dwo files. */
  package(): ElfFile | undefined {
    const { name } = this.program.source;
    const inFolders = this.options.debugDirectories.map((folder) => resolve(folder, basename(name)));
    const paths = [name, realPath(name), ...inFolders].map((path) => `${path}.dwp`);
    return this.keep(() => firstMatch(paths, this.options, () => true));
  }

  /** A .dwo file. There can be more of them than descriptors, so it is read whole and closed. */
  split(name: string, directory = '.'): ElfFile | undefined {
    const home = dirname(realPath(this.program.source.name));
    const folders = [resolve(home, directory), directory, home, ...this.options.debugDirectories];
    const paths = [...folders.map((folder) => resolve(folder, name)), resolve(home, basename(name))];
    const source = firstMatch(paths, this.options, () => true)?.source;
    try {
      const copy = source && memorySource(source.name, source.read(0, source.size));
      return copy && new ElfFile(copy, (text) => this.options.warn(text));
    } finally {
      source?.close();
    }
  }

  private keep(find: () => ElfFile | undefined): ElfFile | undefined {
    const file = this.closed ? undefined : find();
    if (file) this.opened.push(file);
    return file;
  }
}

/** From gcc's .gnu_debugaltlink or DWARF 5's .debug_sup. */
function supplementLink(file: ElfFile): { name: string; id: string } | undefined {
  const hexBytes = (bytes: Uint8Array): string => Buffer.from(bytes).toString('hex');
  const gnu = file.cursorNamed('.gnu_debugaltlink');
  if (!gnu.atEnd) return { name: gnu.string(), id: hexBytes(gnu.bytes(gnu.end - gnu.offset)) };
  const standard = file.cursorNamed('.debug_sup');
  if (standard.atEnd) return undefined;
  return { name: standard.seek(3).string(), id: hexBytes(standard.bytes(standard.uleb())) };
}
