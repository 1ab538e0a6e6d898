import zlib from 'node:zlib';
import { lazy } from './lazy.ts';

const POLYNOMIAL = 0xedb88320;

const table = lazy(() =>
  Int32Array.from({ length: 256 }, (_, value) => {
    for (let bit = 0; bit < 8; bit++) value = (value >>> 1) ^ (value & 1 ? POLYNOMIAL : 0);
    return value;
  }),
);

/** The checksum of zlib and of .gnu_debuglink. `before` is that of the bytes that came earlier. */
export function crc32(bytes: Uint8Array, before = 0): number {
  // node:zlib has it only from Node 20.15.
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes, before);
  const steps = table();
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = steps[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
