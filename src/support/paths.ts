import { homedir } from 'node:os';
import { join } from 'node:path';

const NO_HOME = '/nonexistent';

export function expandTilde(path: string): string {
  return path.replace(/^~(?=\/|$)/, () => homedir());
}

/** An account in a container may have no home, nor any name for one. */
export function homeFolder(): string {
  try {
    return homedir() || NO_HOME;
  } catch {
    return NO_HOME;
  }
}

/** Where gander keeps what it can make again. */
export function cacheFolder(): string {
  return join(process.env.XDG_CACHE_HOME || join(homeFolder(), '.cache'), 'gander');
}
