import { type ByteOrder, packFields } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';
import { orUndefined } from '../../support/errors.ts';
import { PT, readHeaders, readPart } from './headers.ts';
import { memorySource } from './source.ts';

const NT_GNU_BUILD_ID = 3;

export interface Note {
  readonly owner: string;
  readonly type: number;
  readonly contents: Uint8Array;
}

export function* readNotes(notes: Cursor): Generator<Note> {
  const padded = (size: number): Uint8Array => {
    const bytes = notes.bytes(size);
    notes.offset += -size & 3;
    return bytes;
  };
  while (notes.offset + 12 <= notes.end) {
    const [ownerSize, size, type] = [notes.u32(), notes.u32(), notes.u32()];
    const owner = Buffer.from(padded(ownerSize)).toString().replace(/\0$/, '');
    yield { owner, type, contents: padded(size) };
  }
}

export function noteBytes({ owner, type, contents }: Note, order: ByteOrder): Uint8Array {
  const padded = (bytes: Uint8Array): Uint8Array => Buffer.concat([bytes], (bytes.length + 3) & ~3);
  const name = Buffer.from(`${owner}\0`);
  const header = packFields(order, [name.length, 4], [contents.length, 4], [type, 4]);
  return Buffer.concat([header, padded(name), padded(contents)]);
}

export function findBuildId(notes: Cursor): string | undefined {
  for (const { owner, type, contents } of readNotes(notes))
    if (type === NT_GNU_BUILD_ID && owner === 'GNU') return Buffer.from(contents).toString('hex');
  return undefined;
}

/** From the first page of a file, which is all that a core keeps of it. */
export function buildIdInHead(head: Uint8Array): string | undefined {
  const source = memorySource('a mapped file', head);
  return orUndefined(() => {
    const { segments, platform } = readHeaders(source, 'segments');
    return segments
      .filter(({ type, fileOffset, fileSize }) => type === PT.NOTE && fileOffset + fileSize <= head.length)
      .map(({ fileOffset, fileSize }) => readPart(source, fileOffset, fileSize, 'a note'))
      .map((bytes) => findBuildId(new Cursor(bytes, platform.byteOrder, 'a note')))
      .find((id) => id !== undefined);
  });
}
