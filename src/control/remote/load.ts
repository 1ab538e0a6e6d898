import { equalBytes, hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { inRange } from '../../symbols/code.ts';
import { loadAddressOf } from '../../symbols/load-address.ts';
import type { Module } from '../../symbols/model.ts';
import { readMemory } from '../../target/memory.ts';
import { type Block, blocksToErase, rangeOf } from '../../target/remote/flash.ts';
import type { RemoteDriver } from '../../target/remote/driver.ts';
import type { Target } from '../../target/target.ts';
import type { Inferior } from '../inferior.ts';

export interface LoadedSection extends Block {
  readonly name: string;
  readonly writable: boolean;
}

/** Told of each piece as it is written. */
export type Progress = (section: LoadedSection, sent: number) => void;

const CRC_POLYNOMIAL = 0x04c11db7;

/** What a file puts into memory, at its load addresses. */
export function loadedSections(module: Module, offset = 0n): LoadedSection[] {
  return module.sections
    .filter(({ allocated, hasContents, start, end }) => allocated && hasContents && start < end)
    .map((section) => ({
      name: section.name,
      writable: section.writable,
      address: loadAddressOf(module, section) + offset,
      bytes: module.contentsOf(section),
    }));
}

/** Writes sections to the target. Flash is erased first, and what else its blocks held is lost. */
export function load(
  inferior: Inferior,
  remote: RemoteDriver,
  target: Target,
  sections: readonly LoadedSection[],
  progress: Progress,
): void {
  const { memoryMap, flash, client } = remote;
  const regionOf = (address: bigint): (typeof memoryMap)[number] | undefined =>
    memoryMap.find((each) => inRange(each, address));
  const erased = blocksToErase(memoryMap, sections.map(rangeOf));
  const inOrder =
    erased.length > 0
      ? sections.toSorted((left, right) => (left.address < right.address ? -1 : 1))
      : sections;
  for (const range of erased) flash.erase(range);
  for (const section of inOrder) {
    for (let sent = 0; sent < section.bytes.length;) {
      inferior.interrupt.poll();
      const address = section.address + BigInt(sent);
      const region = regionOf(address);
      if (memoryMap.length > 0 && (!region || region.type === 'rom'))
        throw new DebuggerError(
          `Load failed: the target's memory map has nothing writable at ${hex(address)}.`,
        );
      const size = Math.min(
        client.memoryPieceSize('write'),
        region ? Number(region.end - address) : Infinity,
      );
      const bytes = section.bytes.subarray(sent, sent + size);
      if (region?.type === 'flash') flash.write({ address, bytes });
      else target.writeMemory(address, bytes);
      progress(section, (sent += bytes.length));
    }
  }
  if (erased.length > 0) flash.finish();
  for (const thread of inferior.threads) thread.forgetStack();
}

/** The protocol's checksum, which unlike zlib's takes the bits of a byte from the top. */
function checksum(bytes: Uint8Array): number {
  let crc = -1;
  for (const byte of bytes) {
    crc ^= byte << 24;
    for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? CRC_POLYNOMIAL : 0);
  }
  return crc >>> 0;
}

/** A stub's checksum spares reading the memory. It may take in breakpoints, so only a match is believed. */
export function matchesTarget({ remote, memory }: Inferior, { address, bytes }: Block): boolean {
  const reply = remote?.client.slowRequest(`qCRC:${address.toString(16)},${bytes.length.toString(16)}`);
  if (reply?.[0] === 'C' && parseInt(reply.slice(1), 16) === checksum(bytes)) return true;
  return equalBytes(readMemory(memory, address, bytes.length), bytes);
}
