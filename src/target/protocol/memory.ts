import { MemoryError } from '../../support/errors.ts';
import type { Client } from './client.ts';
import { bytesToHex, hexToBytes, isErrorReply, unescapeBinary } from './packets.ts';

/** Divides the page size, so that a block is readable as a whole or not at all. */
const BLOCK_SIZE = 1024;
const LONGEST_CACHED_READ = 4 * BLOCK_SIZE;
const MOST_BLOCKS = 16384;
const ADDRESS_LIMIT = 1n << 64n;

/** One process's memory. Small reads go through a cache of blocks that lasts until anything may change. */
export class RemoteMemory {
  private readonly blocks = new Map<bigint, Uint8Array>();
  private validFor = -1;

  constructor(
    private readonly client: Client,
    private readonly pid: number,
  ) {}

  read(address: bigint, length: number): Uint8Array {
    if (length > LONGEST_CACHED_READ) return this.fetch(address, length);
    const bytes = new Uint8Array(length);
    let skip = Number(address % BigInt(BLOCK_SIZE));
    let start = address - BigInt(skip);
    for (let filled = 0; filled < length; skip = 0, start += BigInt(BLOCK_SIZE)) {
      const block = this.block(start);
      const piece = block.subarray(skip, skip + length - filled);
      bytes.set(piece, filled);
      filled += piece.length;
      if (block.length < BLOCK_SIZE) return bytes.subarray(0, filled);
    }
    return bytes;
  }

  write(address: bigint, bytes: Uint8Array): void {
    const { client } = this;
    client.memoryChanges++;
    for (let done = 0; done < bytes.length; done += client.dataSize) {
      const piece = bytes.subarray(done, done + client.dataSize);
      const at = address + BigInt(done);
      const packet = `M${at.toString(16)},${piece.length.toString(16)}:${bytesToHex(piece)}`;
      if (!this.select() || client.request(packet) !== 'OK') throw new MemoryError(at);
    }
  }

  private select(): boolean {
    return this.client.select({ pid: this.pid, tid: 0 });
  }

  /** Fills the cache with the blocks that hold some addresses. */
  prefetch(addresses: readonly bigint[]): void {
    this.dropStaleBlocks();
    const starts = [...new Set(addresses.map((address) => address - (address % BigInt(BLOCK_SIZE))))].filter(
      (start) => !this.blocks.has(start),
    );
    if (this.client.dataSize < BLOCK_SIZE || !this.select()) return;
    const replies = this.client.requestAll(starts.map((start) => this.readPacket(start, BLOCK_SIZE)));
    replies
      .map((reply) => this.bytesOf(reply))
      .forEach((bytes, index) => bytes.length === BLOCK_SIZE && this.blocks.set(starts[index], bytes));
  }

  private dropStaleBlocks(): void {
    if (this.validFor === this.client.memoryChanges && this.blocks.size < MOST_BLOCKS) return;
    this.blocks.clear();
    this.validFor = this.client.memoryChanges;
  }

  private block(start: bigint): Uint8Array {
    this.dropStaleBlocks();
    let block = this.blocks.get(start);
    if (!block) this.blocks.set(start, (block = this.fetch(start, BLOCK_SIZE)));
    return block;
  }

  fetch(address: bigint, length: number): Uint8Array {
    const pieces: Uint8Array[] = [];
    for (let done = 0; done < length;) {
      const piece = this.fetchPiece(address + BigInt(done), Math.min(length - done, this.client.dataSize));
      if (piece.length === length) return piece;
      if (piece.length === 0) break;
      pieces.push(piece);
      done += piece.length;
    }
    return new Uint8Array(Buffer.concat(pieces));
  }

  private fetchPiece(address: bigint, length: number): Uint8Array {
    if (address < 0n || address >= ADDRESS_LIMIT || !this.select()) return new Uint8Array();
    return this.bytesOf(this.client.request(this.readPacket(address, length))).subarray(0, length);
  }

  private readPacket(address: bigint, length: number): string {
    return `${this.client.supports('binary-upload') ? 'x' : 'm'}${address.toString(16)},${length.toString(16)}`;
  }

  private bytesOf(reply: string): Uint8Array {
    if (isErrorReply(reply)) return new Uint8Array();
    return this.client.supports('binary-upload') ? unescapeBinary(reply.slice(1)) : hexToBytes(reply);
  }
}
