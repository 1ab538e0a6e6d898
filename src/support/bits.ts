import { type ByteOrder, integerBytes, readUnsigned } from './bytes.ts';

/* Bits are counted from the start of the bytes: from the low bit on little-endian machines, the high on big. */

function window(bytes: Uint8Array, offset: number, size: number, order: ByteOrder): [Uint8Array, bigint] {
  const part = bytes.subarray(Math.floor(offset / 8), Math.ceil((offset + size) / 8));
  return [part, BigInt(order === 'little' ? offset % 8 : part.length * 8 - (offset % 8) - size)];
}

export function readBits(bytes: Uint8Array, offset: number, size: number, order: ByteOrder): bigint {
  const [part, shift] = window(bytes, offset, size, order);
  return BigInt.asUintN(size, readUnsigned(part, order) >> shift);
}

export function writeBits(
  bytes: Uint8Array,
  offset: number,
  size: number,
  value: bigint,
  order: ByteOrder,
): void {
  const [part, shift] = window(bytes, offset, size, order);
  const mask = ((1n << BigInt(size)) - 1n) << shift;
  part.set(integerBytes((readUnsigned(part, order) & ~mask) | ((value << shift) & mask), part.length, order));
}
