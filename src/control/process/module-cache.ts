import { resolve } from 'node:path';
import { visible } from '../../support/text.ts';
import { CacheFolder } from '../../symbols/cache/folder.ts';
import type { Placement } from '../../symbols/elf/relocatable.ts';
import type { Module } from '../../symbols/model.ts';
import { openModule, openModuleImage, type OpenOptions } from '../../symbols/open.ts';
import type { Debugger } from '../debugger.ts';
import { COMPLAINTS, INDEX_CACHE_DIRECTORY, INDEX_CACHE_ENABLED } from '../files/settings.ts';
import { DEBUG_FILE_DIRECTORY } from '../settings.ts';

/** Keeps files open from run to run, so that a library is indexed once. */
export class ModuleCache {
  /** When debug information is read, unless a command says otherwise. */
  reading: 'on-demand' | 'now' | 'never' = 'on-demand';
  readonly cacheCounts = { hits: 0, misses: 0 };
  private complaints = 0;
  private readonly opened = new Map<string, Module>();
  /** These stay open too: values in the history may still refer to the types of a file that has been rebuilt. */
  private readonly uncached: Module[] = [];

  constructor(private readonly debug: Debugger) {}

  /** The file as it is on disk now, not relocated. */
  open(path: string, withoutDebugInfo = this.reading === 'never'): Module {
    const options = { ...this.options(), withoutDebugInfo };
    const key = [path, withoutDebugInfo, ...options.debugDirectories].join('\0');
    const known = this.opened.get(key);
    if (known && !known.isStale()) return known;
    const module = openModule(path, options);
    if (known) this.uncached.push(known);
    this.opened.set(key, module);
    return module;
  }

  /** An object file with its sections at given addresses. It shares nothing with other openings. */
  openPlaced(path: string, placement: Placement): Module {
    const module = openModule(path, {
      ...this.options(),
      placement,
      withoutDebugInfo: this.reading === 'never',
    });
    this.uncached.push(module);
    return module;
  }

  openImage(name: string, bytes: Uint8Array): Module {
    return openModuleImage(name, bytes, this.options());
  }

  close(): void {
    for (const module of [...this.opened.values(), ...this.uncached.splice(0)]) module.close();
    this.opened.clear();
  }

  private options(): OpenOptions {
    const { settings, interrupt, events } = this.debug;
    return {
      debugDirectories: settings.get(DEBUG_FILE_DIRECTORY).split(':').filter(Boolean),
      interrupt,
      imagePlatform: this.debug.inferior.arch.platform,
      warn: (message) => events.warning.emit(message),
      progress: (progress) => events.indexing.emit(progress),
      indexCache: () =>
        settings.get(INDEX_CACHE_ENABLED)
          ? new CacheFolder(
              resolve(this.debug.directory, settings.get(INDEX_CACHE_DIRECTORY)),
              this.cacheCounts,
            )
          : undefined,
      quibble: (problem) => {
        if (this.complaints >= settings.get(COMPLAINTS)) return;
        this.complaints++;
        events.failure.emit(`During symbol reading: ${visible(problem)}`);
      },
    };
  }
}
