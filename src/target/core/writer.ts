import { fstatSync, ftruncateSync, writeSync } from 'node:fs';
import { equalBytes, type Field, packFields } from '../../support/bytes.ts';
import { ET, EXTENDED, PT } from '../../symbols/elf/headers.ts';
import { type Note, noteBytes } from '../../symbols/elf/notes.ts';
import type { AddressRange, Platform } from '../../symbols/model.ts';

const CHUNK_SIZE = 1 << 20;
const ALIGNMENT = 4096;

export interface DumpSegment extends AddressRange {
  /** As /proc has them: "rw-p". */
  readonly permissions: string;
  /** It holds only zeros, and takes no room in the file. */
  readonly untouched: boolean;
}

export interface Dump {
  readonly platform: Platform;
  readonly notes: readonly Note[];
  readonly segments: readonly DumpSegment[];
  /** Fills all of `bytes`, and gives them back. */
  read(address: bigint, bytes: Uint8Array): Uint8Array;
}

function fileSizeOf({ start, end, untouched }: DumpSegment): number {
  return untouched ? 0 : Number(end - start);
}

/** Everything before the memory. The notes come first, so that a file that is cut short still has them. */
function frontMatter({ platform, notes, segments }: Dump): Uint8Array {
  const { machine, addressSize: word, byteOrder } = platform;
  const pack = (...fields: Field[]): Uint8Array => packFields(byteOrder, ...fields);
  const entry = (type: number, flags: number, ...numbers: (number | bigint)[]): Uint8Array => {
    const words = numbers.map((number): Field => [number, word]);
    return pack([type, 4], ...words.toSpliced(word === 8 ? 0 : 5, 0, [flags, 4]), [1, word]);
  };
  const count = segments.length + 1;
  const [headerSize, entrySize, sectionSize] = [40 + 3 * word, 8 + 6 * word, 16 + 6 * word];
  const sectionsAt = headerSize + count * entrySize;
  // A count too large for its field stands in a section header.
  const sections = count < EXTENDED ? [] : [pack([0, 12 + 4 * word], [count, 4], [0, 2 * word])];
  const noteData = Buffer.concat(notes.map((note) => noteBytes(note, byteOrder)));
  const notesAt = sectionsAt + sections.length * sectionSize;
  const size = Math.ceil((notesAt + noteData.length) / ALIGNMENT) * ALIGNMENT;
  let offset = size;
  const loads = segments.map((segment) => {
    const { start, end, permissions } = segment;
    const flags = ['x', 'w', 'r'].reduce(
      (bits, letter, bit) => bits | (Number(permissions.includes(letter)) << bit),
      0,
    );
    const at = offset;
    offset += fileSizeOf(segment);
    return entry(PT.LOAD, flags, at, start, 0, fileSizeOf(segment), end - start);
  });
  const header = [
    Buffer.concat([Buffer.from('\x7fELF'), Buffer.of(word / 4, byteOrder === 'little' ? 1 : 2, 1)], 16),
    pack(
      [ET.CORE, 2],
      [machine, 2],
      [1, 4],
      [0, word],
      [headerSize, word],
      [sections.length && sectionsAt, word],
    ),
    pack([0, 4], [headerSize, 2], [entrySize, 2], [Math.min(count, EXTENDED), 2]),
    pack([sectionSize, 2], [sections.length, 2], [0, 2]),
  ];
  const noteEntry = entry(PT.NOTE, 0, notesAt, 0, 0, noteData.length, 0);
  return Buffer.concat([...header, noteEntry, ...loads, ...sections, noteData], size);
}

/** Writes a core a piece at a time. In a regular file, long runs of zeros become holes. */
export function writeCore(descriptor: number, dump: Dump): void {
  const seekable = fstatSync(descriptor).isFile();
  const zeros = new Uint8Array(CHUNK_SIZE);
  const chunk = new Uint8Array(CHUNK_SIZE);
  let position = 0;
  const put = (bytes: Uint8Array): void => {
    const isHole = seekable && equalBytes(bytes, zeros.subarray(0, bytes.length));
    for (let done = 0; !isHole && done < bytes.length;)
      done += writeSync(descriptor, bytes, done, bytes.length - done, seekable ? position + done : null);
    position += bytes.length;
  };
  put(frontMatter(dump));
  for (const segment of dump.segments)
    for (let done = 0, size = fileSizeOf(segment); done < size; done += CHUNK_SIZE)
      put(dump.read(segment.start + BigInt(done), chunk.subarray(0, size - done)));
  if (seekable) ftruncateSync(descriptor, position);
}
