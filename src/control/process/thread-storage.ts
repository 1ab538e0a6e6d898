import { readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Module } from '../../symbols/model.ts';
import { readMemory } from '../../target/memory.ts';
import type { Inferior } from '../inferior.ts';
import type { Thread } from '../thread.ts';

function readWord({ memory, arch }: Inferior, address: bigint, size = arch.addressSize): bigint {
  return readUnsigned(readMemory(memory, address, size), arch.byteOrder);
}

/** A member of glibc's private part of a link map. It publishes each offset, after a size and a count, for debuggers. */
function linkMapMember(inferior: Inferior, linkMap: bigint | undefined, name: string): bigint | undefined {
  const descriptor =
    linkMap === undefined ? undefined : inferior.space.linkerSymbol(`_thread_db_link_map_${name}`);
  if (linkMap === undefined || !descriptor) return undefined;
  return BigInt.asIntN(
    inferior.arch.addressSize * 8,
    readWord(inferior, linkMap + readWord(inferior, descriptor.address + 8n, 4)),
  );
}

/** Without the C library's word for it, modules are numbered in the order they were loaded, as every dynamic linker does. */
function guessModuleId({ space }: Inferior, module: Module): bigint {
  const holders = space.modules.filter(({ sections }) => sections.some(({ threadLocal }) => threadLocal));
  return BigInt(holders.indexOf(module) + 1);
}

/** Whether the program has a thread library that gdb would name its threads through. */
export function hasThreadLibrary({ space }: Inferior): boolean {
  return ['__nptl_version', 'nptl_version'].some((name) => space.linkerSymbol(name));
}

/** The address of a module's thread-local data for one thread. It needs no libthread_db, and so works on any core. */
export function threadLocalBlock(thread: Thread, module: Module): bigint {
  const { inferior, pointer } = thread;
  const { threadLayout, addressSize } = inferior.arch;
  const library = inferior.libraries.list.find((each) => each.module === module);
  const owner = `${library ? 'shared library' : 'executable'}`;
  if (!threadLayout || !pointer) {
    throw new DebuggerError(
      `Cannot find thread-local storage for ${thread.targetId}, ${owner} file ${module.path}:\nCannot find thread-local variables on this target`,
    );
  }
  // A block that lies at a fixed distance from the pointer is there even before the thread's vector says so.
  const offset = linkMapMember(inferior, library?.linkMap, 'l_tls_offset') ?? 0n;
  if (offset > 0n) return threadLayout.blocksBelow ? pointer - offset : pointer + offset;
  const isGlibc = hasThreadLibrary(inferior) || inferior.space.linkerSymbol('__libc_setup_tls') !== undefined;
  const id = linkMapMember(inferior, library?.linkMap, 'l_tls_modid') ?? guessModuleId(inferior, module);
  const stride = BigInt(isGlibc ? 2 * addressSize : addressSize);
  const vector = readWord(inferior, pointer + BigInt(threadLayout.vectorOffset));
  const length = readWord(inferior, isGlibc ? vector - stride : vector);
  const block = id > 0n && id <= length ? readWord(inferior, vector + id * stride) : 0n;
  if (block !== 0n && BigInt.asIntN(addressSize * 8, block) !== -1n) return block;
  throw new DebuggerError(
    `The inferior has not yet allocated storage for thread-local variables in\nthe ${owner} \`${module.path}'\nfor ${thread.targetId}`,
  );
}
