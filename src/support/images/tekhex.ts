import {
  bytesOfHex,
  type Chunk,
  forEachRecord,
  hexOf,
  joinPieces,
  piecesOf,
  requireRecord,
  upperHex,
} from './image.ts';

/* Tektronix's extended format. A name or number is a digit for its length, with 0 for 16, and then itself. */

const SYMBOLS = '3';
const DATA = '6';
const END = '8';
const SECTION_RANGE = '1';
/** A character's place here is what it adds to a checksum. */
const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ$%._abcdefghijklmnopqrstuvwxyz';

function checksum(text: string): string {
  return upperHex([...text].reduce((sum, each) => sum + Math.max(0, ALPHABET.indexOf(each)), 0) & 0xff, 2);
}

function record(type: string, body: string): string {
  const head = upperHex(body.length + 5, 2) + type;
  return `%${head}${checksum(head + body)}${body}\n`;
}

function field(value: string | bigint): string {
  const text = typeof value === 'string' ? value : upperHex(value, 1);
  return upperHex(text.length % 16, 1) + text;
}

function takeField(text: string): [string, string] {
  const length = parseInt(text[0], 16) || 16;
  requireRecord(text.length > length, 'length');
  return [text.slice(1, length + 1), text.slice(length + 1)];
}

function takeNumber(text: string): [bigint, string] {
  const [digits, rest] = takeField(text);
  requireRecord(/^[\da-f]+$/i.test(digits), 'record');
  return [BigInt(`0x${digits}`), rest];
}

export function writeTekhex(chunk: Chunk): string {
  const end = chunk.address + BigInt(chunk.bytes.length);
  return [
    ...Array.from(piecesOf(chunk, 32), ({ address, bytes }) => record(DATA, field(address) + hexOf(bytes))),
    record(SYMBOLS, field('.newsec') + SECTION_RANGE + field(chunk.address) + field(end)),
    record(END, field(0n)),
  ].join('');
}

interface SectionRange {
  readonly name: string;
  readonly start: bigint;
  readonly end: bigint;
}

/** The GNU tools leave out records that are all zeros, so a section is as large as it says. */
const LARGEST_SECTION = 1n << 30n;

function fill({ name, start, end }: SectionRange, pieces: readonly Chunk[]): Chunk {
  requireRecord(start <= end && end - start <= LARGEST_SECTION, 'length');
  const bytes = new Uint8Array(Number(end - start));
  for (const piece of pieces) {
    const offset = Number(piece.address - start);
    if (offset < bytes.length)
      bytes.set(piece.bytes.subarray(Math.max(0, -offset), bytes.length - offset), Math.max(0, offset));
  }
  return { name, address: start, bytes };
}

export function readTekhex(text: string): Chunk[] {
  const pieces: Chunk[] = [];
  const sections: SectionRange[] = [];
  forEachRecord(text, (line) => {
    requireRecord(line[0] === '%', 'record');
    requireRecord(parseInt(line.slice(1, 3), 16) === line.length - 1, 'length');
    const body = line.slice(6);
    requireRecord(checksum(line.slice(1, 4) + body) === line.slice(4, 6).toUpperCase(), 'checksum');
    if (line[3] === DATA) {
      const [address, digits] = takeNumber(body);
      pieces.push({ address, bytes: bytesOfHex(digits) });
    }
    const [name, rest] = line[3] === SYMBOLS ? takeField(body) : ['', ''];
    if (rest[0] !== SECTION_RANGE) return;
    const [start, after] = takeNumber(rest.slice(1));
    sections.push({ name, start, end: takeNumber(after)[0] });
  });
  // Data records are padded, so only the sections say which bytes are meant.
  return sections.length > 0 ? sections.map((section) => fill(section, pieces)) : joinPieces(pieces);
}
