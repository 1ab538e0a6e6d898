import { existsSync, mkdirSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { homeFolder } from '../../support/paths.ts';
import { CacheEntry, EntryWriter, unlessRefused } from './entry.ts';

const SUFFIX = '.gander-index';
/** The folder may be shared with gdb, or with anything else. A draft has its writer's number at the end. */
const OURS = /^[0-9a-f]+\.gander-index(\.\d+-\d+)?$/;
const MOST_BYTES = 2 ** 30;
/** A draft that has not grown for so long was left by a debugger that was killed. */
const DRAFT_LIFE_MS = 600_000;

/** What a debugger's files have found in the cache. */
export interface CacheCounts {
  hits: number;
  misses: number;
}

/** The index cache's folder. It has an entry for each build id, and drops those that were used longest ago. */
export class CacheFolder {
  constructor(
    private readonly path: string,
    readonly counts: CacheCounts = { hits: 0, misses: 0 },
    private readonly mostBytes = MOST_BYTES,
  ) {}

  open(id: string, stamp: string): CacheEntry | undefined {
    const entry = CacheEntry.open(this.pathOf(id), stamp);
    this.counts[entry ? 'hits' : 'misses']++;
    if (entry) unlessRefused(() => utimesSync(this.pathOf(id), new Date(), new Date()));
    return entry;
  }

  /** Undefined if the folder cannot be written. */
  create(id: string, stamp: string): EntryWriter | undefined {
    if (!this.make()) return undefined;
    const writer = new EntryWriter(this.pathOf(id), stamp);
    return writer.isOpen ? writer : undefined;
  }

  trim(): void {
    const names = unlessRefused(() => readdirSync(this.path))?.filter((name) => OURS.test(name)) ?? [];
    const files = names.flatMap((name) => {
      const path = join(this.path, name);
      const stats = unlessRefused(() => statSync(path));
      return stats ? [{ path, size: stats.size, age: Date.now() - stats.mtimeMs }] : [];
    });
    let total = 0;
    for (const { path, size, age } of files.sort((a, b) => a.age - b.age)) {
      const isEntry = path.endsWith(SUFFIX);
      if (isEntry ? total + size > this.mostBytes : age > DRAFT_LIFE_MS) unlessRefused(() => rmSync(path));
      else if (isEntry) total += size;
    }
  }

  /** No home is made for an account that has none. */
  private make(): boolean {
    if (this.path.startsWith(`${homeFolder()}/`) && !existsSync(homeFolder())) return false;
    unlessRefused(() => mkdirSync(this.path, { recursive: true, mode: 0o700 }));
    return true;
  }

  private pathOf(id: string): string {
    return join(this.path, id + SUFFIX);
  }
}
