import { DebuggerError } from '../support/errors.ts';
import { ElfFile } from './elf/file.ts';
import { ET } from './elf/headers.ts';
import { FileSource, memorySource, type ByteSource } from './elf/source.ts';
import type { Module } from './model.ts';
import { ElfModule } from './module.ts';
import { ObjectFile } from './object-file.ts';
import type { OpenOptions } from './options.ts';

export type { OpenOptions };

function open(source: ByteSource, options: OpenOptions): Module {
  const file = new ElfFile(source, (message) => options.warn(message), options.placement);
  if (file.type === ET.CORE) {
    source.close();
    throw new DebuggerError(`"${source.name}" is a core file.\nPlease specify an executable to debug.`);
  }
  return new ElfModule(new ObjectFile(file, options), 0n);
}

/** Opens an executable or shared library at its link-time addresses. Only its headers are read. */
export function openModule(path: string, options: OpenOptions): Module {
  return open(new FileSource(path), options);
}

/** Opens an ELF image that is held in memory, such as the vDSO. */
export function openModuleImage(name: string, bytes: Uint8Array, options: OpenOptions): Module {
  return open(memorySource(name, bytes), options);
}
