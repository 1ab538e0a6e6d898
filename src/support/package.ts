import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** The folder that holds gander's package.json, whether this code runs from src/ or from a bundle in dist/. */
export function packageRoot(): string {
  let folder = import.meta.dirname;
  while (!existsSync(join(folder, 'package.json'))) {
    if (folder === dirname(folder)) throw new Error(`no package.json above ${import.meta.dirname}`);
    folder = dirname(folder);
  }
  return folder;
}
