import { integerBytes, readSigned } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';
import type { ElfFile } from './file.ts';
import { SHT, type SectionHeader } from './headers.ts';
import { machineOf } from './machines.ts';

/* An object file that is not linked yet has every section at address 0, and gaps where addresses go. */

const STT_TLS = 6;

/** Where to put an object file's sections: those that are named, and from `base` on all the others. */
export interface Placement {
  readonly sections: ReadonlyMap<string, bigint>;
  readonly base: bigint;
}

/** Gives each allocated section an address of its own, in order, as gdb does. */
export function layOut(sections: readonly SectionHeader[], placement?: Placement): SectionHeader[] {
  let next = 0n;
  return sections.map((section) => {
    if (!section.allocated) return section;
    const alignment = BigInt(section.alignment || 1);
    const size = BigInt(section.size);
    let start = placement?.sections.get(section.name);
    if (start === undefined) {
      const offset = ((next + alignment - 1n) / alignment) * alignment;
      next = offset + size;
      start = (placement?.base ?? 0n) + offset;
    }
    return { ...section, start, end: start + size };
  });
}

function symbolLayout({ platform }: ElfFile): { stride: number; info: number; value: number } {
  return platform.addressSize === 8 ? { stride: 24, info: 4, value: 8 } : { stride: 16, info: 12, value: 4 };
}

/** Turns the symbols' offsets in their sections into addresses. */
function placeSymbols(file: ElfFile, bytes: Uint8Array): void {
  const { addressSize, byteOrder } = file.platform;
  const { stride, info, value } = symbolLayout(file);
  const cursor = new Cursor(bytes, byteOrder, '.symtab');
  for (let at = 0; at + stride <= bytes.length; at += stride) {
    const home = file.sections.at(cursor.seek(at + info + 2).u16());
    if (!home?.allocated || (bytes[at + info] & 0xf) === STT_TLS) continue;
    const address = home.start + cursor.seek(at + value).bigUnsigned(addressSize);
    bytes.set(integerBytes(address, addressSize, byteOrder), at + value);
  }
}

function applyRelocations(
  file: ElfFile,
  table: SectionHeader,
  target: SectionHeader,
  bytes: Uint8Array,
): void {
  const { addressSize: word, byteOrder, machine } = file.platform;
  const { stride, value } = symbolLayout(file);
  const symbolTable = file.sections.at(table.link);
  const symbols = file.cursor(symbolTable?.type === SHT.SYMTAB ? symbolTable : undefined);
  const fields = new Cursor(bytes, byteOrder, target.name);
  const typeBits = word === 8 ? 32n : 8n;
  for (const entries = file.cursor(table); !entries.atEnd;) {
    const [offset, info] = [entries.unsigned(word), entries.bigUnsigned(word)];
    const addend = table.type === SHT.RELA ? entries.bigSigned(word) : undefined;
    const type = Number(BigInt.asUintN(Number(typeBits), info));
    if (type === 0) continue;
    const kind = machineOf(machine).relocations?.[type];
    if (!kind) throw fields.error(`relocation of unknown type ${type}`, offset);
    const field = fields.seek(offset).bytes(kind.size);
    const symbol = symbols.seek(Number(info >> typeBits) * stride + value).bigUnsigned(word);
    const origin = kind.relative ? target.start + BigInt(offset) : 0n;
    field.set(integerBytes(symbol + (addend ?? readSigned(field, byteOrder)) - origin, kind.size, byteOrder));
  }
}

/** A section's bytes as a linker would have left them. */
export function linkedContents(file: ElfFile, section: SectionHeader, raw: Uint8Array): Uint8Array {
  const isTable = ({ type }: SectionHeader): boolean => type === SHT.REL || type === SHT.RELA;
  if (isTable(section)) return raw;
  const bytes = Uint8Array.from(raw);
  if (section.type === SHT.SYMTAB) placeSymbols(file, bytes);
  else
    for (const table of file.sections)
      if (isTable(table) && table.info === section.index) applyRelocations(file, table, section, bytes);
  return bytes;
}
