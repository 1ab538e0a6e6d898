import { hex } from '../bytes.ts';
import { DebuggerError, FormatError } from '../errors.ts';
import { decodeSavedFile } from '../text.ts';
import type { Chunk } from './image.ts';
import { readIntelHex, writeIntelHex } from './intel-hex.ts';
import { readSRecords, writeSRecords } from './s-record.ts';
import { readTekhex, writeTekhex } from './tekhex.ts';
import { readVerilog, writeVerilog } from './verilog.ts';

/** A way to write memory, with its addresses, as text. */
export interface ImageFormat {
  readonly name: string;
  readonly title: string;
  readonly addressBits: bigint;
  /** How its files begin. */
  readonly start: RegExp;
  read(text: string): Chunk[];
  write(chunk: Chunk): string;
}

export const IMAGE_FORMATS: readonly ImageFormat[] = [
  {
    name: 'ihex',
    title: 'Intel hex',
    addressBits: 32n,
    start: /^\s*:[\da-f]{8}/i,
    read: readIntelHex,
    write: writeIntelHex,
  },
  {
    name: 'srec',
    title: 'S-record',
    addressBits: 32n,
    start: /^\s*S\d[\da-f]{6}/i,
    read: readSRecords,
    write: writeSRecords,
  },
  {
    name: 'tekhex',
    title: 'Tekhex',
    addressBits: 64n,
    start: /^\s*%[\da-f]{5}/i,
    read: readTekhex,
    write: writeTekhex,
  },
  {
    name: 'verilog',
    title: 'Verilog hex',
    addressBits: 64n,
    start: /^\s*@[\da-f]+\s/i,
    read: readVerilog,
    write: writeVerilog,
  },
];

/** How many of a file's first bytes tell its format. */
export const IMAGE_HEAD = 64;

export function imageFormatOf(bytes: Uint8Array): ImageFormat | undefined {
  const head = decodeSavedFile(bytes.subarray(0, IMAGE_HEAD));
  return IMAGE_FORMATS.find(({ start }) => start.test(head));
}

export function writeImage(format: ImageFormat, chunk: Chunk): Uint8Array {
  const last = chunk.address + BigInt(chunk.bytes.length - 1);
  if (last >> format.addressBits > 0n)
    throw new DebuggerError(`Address ${hex(last)} is out of range for ${format.title} files.`);
  return Buffer.from(format.write(chunk));
}

/** Where the format names no sections, they are .sec1, .sec2 and so on. */
export function readImage(format: ImageFormat, name: string, bytes: Uint8Array): Required<Chunk>[] {
  try {
    return format
      .read(decodeSavedFile(bytes))
      .map((chunk, index) => ({ name: `.sec${index + 1}`, ...chunk }));
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new FormatError(`${name}: ${error.message} in ${format.title} file.`);
  }
}
