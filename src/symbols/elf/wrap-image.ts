import { type Field, packFields } from '../../support/bytes.ts';
import type { Chunk } from '../../support/images/image.ts';
import type { Platform } from '../model.ts';
import { ET } from './headers.ts';

const PROGBITS = 1;
const STRTAB = 3;
const WRITE_ALLOC_EXECUTE = 7;

/** An ELF file with a section for each chunk and nothing else, so that an image opens like any program. */
export function wrapImage(
  chunks: readonly Required<Chunk>[],
  { machine, addressSize: word, byteOrder }: Platform,
): Uint8Array {
  const pack = (...fields: Field[]): Uint8Array => packFields(byteOrder, ...fields);
  const headerSize = 40 + 3 * word;
  const entrySize = 16 + 6 * word;
  const names = Buffer.from(['', ...chunks.map(({ name }) => name), '.shstrtab', ''].join('\0'));
  const sections = [...chunks, { name: '.shstrtab', address: 0n, bytes: names }];
  let [nameAt, offset] = [1, headerSize];
  const table = sections.map(({ name, address, bytes }) => {
    const [type, flags] = bytes === names ? [STRTAB, 0] : [PROGBITS, WRITE_ALLOC_EXECUTE];
    const entry = pack(
      [nameAt, 4],
      [type, 4],
      [flags, word],
      [address, word],
      [offset, word],
      [bytes.length, word],
    );
    nameAt += Buffer.byteLength(name) + 1;
    offset += bytes.length;
    return Buffer.concat([entry], entrySize);
  });
  return Buffer.concat([
    Buffer.concat([Buffer.from('\x7fELF'), Buffer.of(word / 4, byteOrder === 'little' ? 1 : 2, 1)], 16),
    pack([ET.EXEC, 2], [machine, 2], [1, 4], [0, 2 * word], [offset, word], [0, 4], [headerSize, 2], [0, 4]),
    pack([entrySize, 2], [sections.length + 1, 2], [sections.length, 2]),
    ...sections.map(({ bytes }) => bytes),
    new Uint8Array(entrySize),
    ...table,
  ]);
}
