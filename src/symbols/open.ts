import { DebuggerError } from '../support/errors.ts';
import { IMAGE_HEAD, imageFormatOf, readImage } from '../support/images/formats.ts';
import { ElfFile } from './elf/file.ts';
import { ET } from './elf/headers.ts';
import { FileSource, memorySource, type ByteSource } from './elf/source.ts';
import { wrapImage } from './elf/wrap-image.ts';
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

/** A file in a format such as Intel hex is read whole, and presented as ELF. */
function asElf(file: ByteSource, { imagePlatform }: OpenOptions): ByteSource {
  const format = imagePlatform && imageFormatOf(file.read(0, Math.min(file.size, IMAGE_HEAD)));
  if (!format) return file;
  try {
    const chunks = readImage(format, file.name, file.read(0, file.size));
    return { ...memorySource(file.name, wrapImage(chunks, imagePlatform)), isStale: () => file.isStale() };
  } finally {
    file.close();
  }
}

/** Opens an executable or shared library at its link-time addresses. Only its headers are read. */
export function openModule(path: string, options: OpenOptions): Module {
  return open(asElf(new FileSource(path), options), options);
}

/** Opens an ELF image that is held in memory, such as the vDSO. */
export function openModuleImage(name: string, bytes: Uint8Array, options: OpenOptions): Module {
  return open(memorySource(name, bytes), options);
}
