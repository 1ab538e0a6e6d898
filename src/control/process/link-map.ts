import type { Environment } from '../../expr/context.ts';
import { readString } from '../../expr/text/read-string.ts';
import { readUnsigned } from '../../support/bytes.ts';
import { decodeText } from '../../support/text.ts';
import type { Module } from '../../symbols/model.ts';
import { readMemory } from '../../target/memory.ts';

const DT_NULL = 0n;
const DT_DEBUG = 21n;
const RT_CONSISTENT = 0n;
const LONGEST_PATH = 4096;

/** An entry of the dynamic linker's list of loaded objects. */
export interface LinkMapEntry {
  readonly address: bigint;
  readonly name: string;
  readonly bias: bigint;
  readonly dynamic: bigint;
}

function readWords({ memory, arch }: Environment, address: bigint, count: number): bigint[] {
  const size = arch.addressSize;
  const bytes = readMemory(memory, address, count * size);
  return Array.from({ length: count }, (_, index) =>
    readUnsigned(bytes.subarray(index * size, (index + 1) * size), arch.byteOrder),
  );
}

/** The address of the dynamic linker's `r_debug`, once it has told the executable. */
function findRendezvous(env: Environment, executable: Module | undefined): bigint | undefined {
  const dynamic = executable?.dynamic;
  const words = dynamic
    ? readWords(env, dynamic.start, Number(dynamic.end - dynamic.start) / env.arch.addressSize)
    : [];
  for (let at = 0; at + 1 < words.length && words[at] !== DT_NULL; at += 2) {
    if (words[at] === DT_DEBUG) return words[at + 1] || undefined;
  }
  return executable?.linkerSymbolsNamed('_r_debug')[0]?.address;
}

/** The loaded libraries; undefined while the list is not set up, or is being changed. */
export function readLinkMap(env: Environment, executable: Module | undefined): LinkMapEntry[] | undefined {
  const entries: LinkMapEntry[] = [];
  const seen = new Set<bigint>();
  // Each dlmopen namespace has a list of its own; from version 2 they are chained.
  for (let rendezvous = findRendezvous(env, executable); rendezvous && !seen.has(rendezvous);) {
    seen.add(rendezvous);
    const [version, first, , state] = readWords(env, rendezvous, 4).map((word, index) =>
      index % 3 ? word : asInt(word, env),
    );
    if (state !== RT_CONSISTENT) return undefined;
    for (let address = first; address !== 0n && !seen.has(address);) {
      seen.add(address);
      const [bias, name, dynamic, next] = readWords(env, address, 4);
      entries.push({
        address,
        bias,
        dynamic,
        name: decodeText(readString(env, name, 1, LONGEST_PATH).bytes),
      });
      address = next;
    }
    rendezvous = version >= 2n ? readWords(env, rendezvous, 6)[5] : undefined;
  }
  return entries.length > 0 ? entries.slice(1).filter(({ name }) => name !== '') : undefined;
}

/** An int that is padded to the size of a word. */
function asInt(word: bigint, { arch }: Environment): bigint {
  return BigInt.asUintN(32, arch.byteOrder === 'big' ? word >> BigInt(arch.addressSize * 8 - 32) : word);
}
