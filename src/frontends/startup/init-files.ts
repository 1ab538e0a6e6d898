import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { expandTilde } from '../../support/paths.ts';
import { compareText } from '../../support/text.ts';

const SYSTEM_FILE = '/etc/gdb/gdbinit';
const SYSTEM_FOLDER = '/etc/gdb/gdbinit.d';

function statsOf(path: string | undefined): Stats | undefined {
  try {
    return path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

export function isSameFile(path: string, other: string | undefined): boolean {
  const [left, right] = [statsOf(path), statsOf(other)];
  return !!left && !!right && left.dev === right.dev && left.ino === right.ino;
}

export function configFolder(): string {
  return join(process.env.XDG_CONFIG_HOME || expandTilde('~/.config'), 'gdb');
}

/** Only the first that exists is read. */
export function homeInitFile(name: 'gdbinit' | 'gdbearlyinit'): string | undefined {
  return [join(configFolder(), name), expandTilde(`~/.${name}`)].find(isFile);
}

export function systemInitFiles(): string[] {
  const names = statsOf(SYSTEM_FOLDER)?.isDirectory() ? readdirSync(SYSTEM_FOLDER) : [];
  const scripts = names.filter((name) => name.endsWith('.gdb')).sort(compareText);
  return [SYSTEM_FILE, ...scripts.map((name) => join(SYSTEM_FOLDER, name))].filter(isFile);
}
