import { MemoryError } from '../../support/errors.ts';
import type { Client } from './client.ts';
import { bytesToHex, escapeBinary, hexToBytes, isErrorReply, unescapeBinary } from './packets.ts';

/** Divides the page size, so that a block is readable as a whole or not at all. */
const BLOCK_SIZE = 1024;
const PAGE_SIZE = 4096n;
const MOST_BLOCKS = 16384;
const MOST_READ_AHEAD = 32;
/** Up to this length, a loop copies bytes sooner than a view of them can be made. */
const FEW_BYTES = 16;
const ADDRESS_LIMIT = 1n << 64n;

/** One process's memory. Small reads go through a cache of blocks that lasts until anything may change. */
export class RemoteMemory {
  private readonly blocks = new Map<bigint, Uint8Array>();
  private recent: { readonly start: bigint; readonly block: Uint8Array } | undefined;
  private validFor = -1;
  private takesBinary = false;
  /** Where the last fetch for the cache ended, and how many blocks it took. */
  private run = { end: -1n, count: 1 };

  constructor(
    private readonly client: Client,
    private readonly pid: number,
    private readonly blockSize = BLOCK_SIZE,
  ) {}

  read(address: bigint, length: number): Uint8Array {
    if (length > 4 * this.blockSize) return this.fetch(address, length);
    const bytes = new Uint8Array(length);
    if (length <= FEW_BYTES && this.copyFromRecent(address, bytes)) return bytes;
    let skip = Number(address % BigInt(this.blockSize));
    let start = address - BigInt(skip);
    for (let filled = 0; filled < length; skip = 0, start += BigInt(this.blockSize)) {
      const block = this.block(start);
      this.recent = { start, block };
      const end = Math.min(block.length, skip + length - filled);
      bytes.set(block.subarray(skip, end), filled);
      filled += Math.max(0, end - skip);
      if (block.length === this.blockSize || filled === length) continue;
      // On a board, memory can begin or end in the middle of a block.
      return this.blockSize === BLOCK_SIZE ? bytes.subarray(0, filled) : this.fetch(address, length);
    }
    return bytes;
  }

  /** Most reads are near the one before, and to find a block by its address takes several BigInt operations. */
  private copyFromRecent(address: bigint, bytes: Uint8Array): boolean {
    this.dropStaleBlocks();
    if (!this.recent) return false;
    const { start, block } = this.recent;
    const skip = Number(address - start);
    if (skip < 0 || skip + bytes.length > block.length) return false;
    for (let at = 0; at < bytes.length; at++) bytes[at] = block[skip + at];
    return true;
  }

  write(address: bigint, bytes: Uint8Array): void {
    const { client } = this;
    client.memoryChanges++;
    const size = client.memoryPieceSize('write');
    for (let done = 0; done < bytes.length; done += size) {
      const piece = bytes.subarray(done, done + size);
      const at = BigInt.asUintN(64, address + BigInt(done));
      if (!this.select() || this.writePiece(at, piece) !== 'OK') throw new MemoryError(at);
    }
  }

  private writePiece(address: bigint, bytes: Uint8Array): string {
    const place = `${address.toString(16)},${bytes.length.toString(16)}:`;
    // A stub that does not know binary data could take it for packets, so it is first asked with none.
    const isWorthIt =
      bytes.length > 16 &&
      (this.takesBinary ||= this.client.optional('X', `X${address.toString(16)},0:`) === 'OK');
    return (
      (isWorthIt && this.client.request(`X${place}${escapeBinary(bytes)}`)) ||
      this.client.request(`M${place}${bytesToHex(bytes)}`)
    );
  }

  private select(): boolean {
    return this.client.select({ pid: this.pid, tid: 0 });
  }

  /** Fills the cache with the blocks that hold some addresses. */
  prefetch(addresses: readonly bigint[]): void {
    this.dropStaleBlocks();
    const starts = [
      ...new Set(addresses.map((address) => address - (address % BigInt(this.blockSize)))),
    ].filter((start) => !this.blocks.has(start));
    if (!this.client.queuesRequests || !this.select()) return;
    const replies = this.client.requestAll(starts.map((start) => this.readPacket(start, this.blockSize)));
    replies
      .map((reply) => this.bytesOf(reply))
      .forEach((bytes, index) => bytes.length === this.blockSize && this.blocks.set(starts[index], bytes));
  }

  private dropStaleBlocks(): void {
    if (this.validFor === this.client.memoryChanges && this.blocks.size < MOST_BLOCKS) return;
    this.blocks.clear();
    this.recent = undefined;
    this.validFor = this.client.memoryChanges;
  }

  private block(start: bigint): Uint8Array {
    this.dropStaleBlocks();
    const known = this.blocks.get(start);
    if (known) return known;
    // A walk up the stack, or along an array, is given ever more at a time. A board's memory is not guessed at.
    const isWalk = start === this.run.end && this.client.supports('gander');
    const count = isWalk ? Math.min(2 * this.run.count, MOST_READ_AHEAD) : 1;
    const { blockSize } = this;
    const bytes = this.fetch(start, count * blockSize);
    this.run = { end: start + BigInt(count * blockSize), count };
    for (let at = 0; at === 0 || at < bytes.length; at += blockSize)
      this.blocks.set(start + BigInt(at), bytes.subarray(at, at + blockSize));
    return bytes.subarray(0, blockSize);
  }

  fetch(address: bigint, length: number): Uint8Array {
    const pieces: Uint8Array[] = [];
    for (let done = 0; done < length;) {
      const piece = this.fetchPiece(
        address + BigInt(done),
        Math.min(length - done, this.client.memoryPieceSize('read')),
      );
      if (piece.length === length) return piece;
      if (piece.length === 0) break;
      pieces.push(piece);
      done += piece.length;
    }
    return new Uint8Array(Buffer.concat(pieces));
  }

  private fetchPiece(address: bigint, length: number): Uint8Array {
    if (address < 0n || address >= ADDRESS_LIMIT || !this.select()) return new Uint8Array();
    const bytes = this.bytesOf(this.client.request(this.readPacket(address, length))).subarray(0, length);
    // Many stubs refuse the whole of a read that runs into a missing page.
    const inPage = Number(PAGE_SIZE - (address % PAGE_SIZE));
    return bytes.length === 0 && inPage < length ? this.fetchPiece(address, inPage) : bytes;
  }

  private readPacket(address: bigint, length: number): string {
    return `${this.client.supports('gander') ? 'x' : 'm'}${address.toString(16)},${length.toString(16)}`;
  }

  private bytesOf(reply: string): Uint8Array {
    if (isErrorReply(reply)) return new Uint8Array();
    return this.client.supports('gander') ? unescapeBinary(reply.slice(1)) : hexToBytes(reply);
  }
}
