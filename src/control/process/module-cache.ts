import type { Module } from '../../symbols/model.ts';
import { openModule, openModuleImage, type OpenOptions } from '../../symbols/open.ts';
import type { Debugger } from '../debugger.ts';
import { DEBUG_FILE_DIRECTORY } from '../settings.ts';

/** Keeps files open from run to run, so that a library is indexed once. */
export class ModuleCache {
  private readonly opened = new Map<string, Module>();
  /** Values in the history may still refer to the types of a file that has been rebuilt. */
  private readonly replaced: Module[] = [];

  constructor(private readonly debug: Debugger) {}

  /** The file as it is on disk now, not relocated. */
  open(path: string): Module {
    const options = this.options();
    const key = [path, ...options.debugDirectories].join('\0');
    const known = this.opened.get(key);
    if (known && !known.isStale()) return known;
    const module = openModule(path, options);
    if (known) this.replaced.push(known);
    this.opened.set(key, module);
    return module;
  }

  openImage(name: string, bytes: Uint8Array): Module {
    return openModuleImage(name, bytes, this.options());
  }

  close(): void {
    for (const module of [...this.opened.values(), ...this.replaced.splice(0)]) module.close();
    this.opened.clear();
  }

  private options(): OpenOptions {
    const { settings, interrupt, events } = this.debug;
    return {
      debugDirectories: settings.get(DEBUG_FILE_DIRECTORY).split(':').filter(Boolean),
      interrupt,
      warn: (message) => events.warning.emit(message),
    };
  }
}
