import { posix } from 'node:path';

/** Joins without tidying: gdb shows "sub/../a.h" as the compiler wrote it. */
export function joinPath(directory: string | undefined, name: string): string {
  if (!directory || name.startsWith('/')) return name;
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

export interface FileName {
  readonly name: string;
  readonly path: string;
}

/** The distinct source files of a unit. A line table may list one file several times, in several spellings. */
export class FileTable {
  /** The unit's primary file is first. */
  readonly distinct: FileName[];
  /** For each file number of the line table, a position in `distinct`, or -1. */
  readonly positions: readonly number[];

  constructor(unitName: string, directory: string | undefined, names: readonly (string | undefined)[]) {
    const located = (name: string): FileName => ({ name, path: joinPath(directory, name) });
    const listed = names.map((name) => (name === undefined ? undefined : located(name)));
    this.distinct = [primaryAmong(located(unitName), listed)];
    const known = new Map([[this.distinct[0].path, 0]]);
    this.positions = listed.map((file) => {
      if (!file) return -1;
      const position = known.get(file.path) ?? this.distinct.push(file) - 1;
      known.set(file.path, position);
      return position;
    });
  }
}

/** A unit whose own name is not listed (its directory is relative, say) goes by its only namesake. */
function primaryAmong(own: FileName, listed: readonly (FileName | undefined)[]): FileName {
  if (listed.some((file) => file?.path === own.path)) return own;
  const base = posix.basename(own.name);
  const namesakes = listed.filter((file) => file && posix.basename(file.name) === base);
  const [first] = namesakes;
  return first && namesakes.every((file) => file?.path === first.path) ? first : own;
}
