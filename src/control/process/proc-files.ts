import { decodeText } from '../../support/text.ts';
import type { FileMapping } from '../../target/core/notes.ts';
import type { TargetFiles } from '../../target/target.ts';

export interface Mapping extends FileMapping {
  readonly permissions: string;
  readonly isFile: boolean;
  /** What smaps adds, by name: "Rss", "VmFlags". */
  readonly details: Map<string, string>;
}

const MAPPING = /^([0-9a-f]+)-([0-9a-f]+) (\S+) ([0-9a-f]+) \S+ (\d+) *(.*)$/s;

/** A process's folder in /proc, on whichever machine it runs. */
export class ProcFiles {
  constructor(
    private readonly files: TargetFiles,
    readonly pid: number,
  ) {}

  pathOf(name: string): string {
    return `/proc/${this.pid}/${name}`;
  }

  text(name: string): string | undefined {
    const bytes = this.files.read(this.pathOf(name));
    return bytes && decodeText(bytes);
  }

  link(name: string): string | undefined {
    return this.files.readLink(this.pathOf(name));
  }

  /** Reads memory as it stands, breakpoints and all. Gives the count of bytes, which is 0 if this is not allowed. */
  readMemoryInto(address: bigint, buffer: Uint8Array): number {
    return this.files.readInto?.(this.pathOf('mem'), address, buffer) ?? 0;
  }

  commandLine(): string | undefined {
    return this.text('cmdline')?.replace(/\0$/, '').replaceAll('\0', ' ');
  }

  mappings(name: 'maps' | 'smaps'): Mapping[] | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const mappings: Mapping[] = [];
    for (const line of text.split('\n')) {
      const match = MAPPING.exec(line);
      if (match) {
        const [, , , permissions, , inode, path] = match;
        const [start, end, offset] = [1, 2, 4].map((group) => BigInt(`0x${match[group]}`));
        mappings.push({ start, end, offset, permissions, path, isFile: inode !== '0', details: new Map() });
      } else {
        const [key, value = ''] = line.split(':');
        mappings.at(-1)?.details.set(key, value.trim());
      }
    }
    return mappings;
  }
}
