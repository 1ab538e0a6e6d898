/* Where the parts of a sound ELF64 file lie, found without the code under test. */
import { execFileSync } from 'node:child_process';

const [PT_LOAD, PT_NOTE, PF_W, SHT_NOBITS] = [1, 4, 2, 8];
const word = (bytes, at) => Number(bytes.readBigUInt64LE(at));

export const toolOutput = (tool, ...words) =>
  execFileSync(tool, words, { encoding: 'utf8', maxBuffer: 1 << 28 });

function table(bytes, offsetAt, countAt, entrySize) {
  const [offset, count] = [word(bytes, offsetAt), bytes.readUInt16LE(countAt)];
  const entries = Array.from({ length: count }, (_, index) => offset + index * entrySize);
  return { name: 'headers', offset, size: count * entrySize, entries };
}

const segmentTable = (bytes) => table(bytes, 32, 56, 56);

/** The headers, and each section that has contents. */
export function regionsOf(bytes) {
  const sectionTable = table(bytes, 40, 60, 64);
  const { entries } = sectionTable;
  const sections = entries
    .filter((at) => bytes.readUInt32LE(at + 4) !== SHT_NOBITS)
    .map((at) => {
      const start = word(bytes, entries[bytes.readUInt16LE(62)] + 24) + bytes.readUInt32LE(at);
      const name = bytes.toString('latin1', start, bytes.indexOf(0, start));
      return { name, header: at, offset: word(bytes, at + 24), size: word(bytes, at + 32) };
    });
  const notes = segmentTable(bytes)
    .entries.filter((at) => bytes.readUInt32LE(at) === PT_NOTE)
    .map((at) => ({ name: 'notes', offset: word(bytes, at + 8), size: word(bytes, at + 32) }));
  const headers = [{ name: 'headers', offset: 0, size: 64 }, segmentTable(bytes), sectionTable];
  return [...headers, ...sections, ...notes].filter(({ size }) => size > 0);
}

/** For each writable segment of a core, the words that look like pointers, and their own addresses. */
export function pointersOf(bytes) {
  const writable = (at) => bytes.readUInt32LE(at) === PT_LOAD && bytes.readUInt32LE(at + 4) & PF_W;
  const segments = segmentTable(bytes)
    .entries.filter(writable)
    .map((at) => {
      const [start, address, size] = [8, 16, 32].map((field) => word(bytes, at + field));
      const offsets = Array.from({ length: size / 8 }, (_, index) => start + index * 8);
      return offsets
        .filter((offset) => word(bytes, offset) > 2 ** 46 && word(bytes, offset) < 2 ** 47)
        .map((offset) => ({ offset, owner: address + offset - start }));
    });
  return segments.filter((pointers) => pointers.length > 0);
}

/** The references from one entry of the first unit to another, with the entry that holds each. */
export function referencesOf(path, info) {
  const [, unit] = toolOutput('readelf', '--debug-dump=info', path).split('Compilation Unit @');
  const references = [];
  let owner = 0;
  for (const [, entry, attribute] of unit.matchAll(/^ <\d+><(\w+)>|^ +<(\w+)> +DW_AT_\w+ *: <0x/gm)) {
    if (entry) owner = parseInt(entry, 16);
    else references.push({ offset: info.offset + parseInt(attribute, 16), owner });
  }
  return references;
}
