import { hex } from '../../support/bytes.ts';
import { holds } from '../search.ts';
import type { ElfFile } from './file.ts';
import { SHT, type SectionHeader } from './headers.ts';
import { machineOf } from './machines.ts';
import { SymbolTable, type ElfSymbol } from './symbol-table.ts';

export const PLT_SUFFIX = '@plt';

export function isPltSection(name: string): boolean {
  return /^\.(plt|plt\.sec|plt\.got|iplt)$/.test(name);
}

interface Stub {
  readonly section: SectionHeader;
  readonly address: bigint;
  readonly size: number;
}

/** A relocation's slot, and a way to get the name of what fills it. */
type Relocation = readonly [slot: bigint, target: () => string];

function* relocationsIn(file: ElfFile, section: SectionHeader): Generator<Relocation> {
  const word = file.platform.addressSize;
  const hasAddend = section.type === SHT.RELA;
  const stride = word * (hasAddend ? 3 : 2);
  const linked = file.sections.at(section.link);
  const symbols = linked?.type === SHT.DYNSYM ? new SymbolTable(file, linked) : undefined;
  const cursor = file.cursor(section);
  const target = (at: number): string => {
    const index = Number(cursor.seek(at + word).bigUnsigned(word) >> (word === 8 ? 32n : 8n));
    const addend = hasAddend ? cursor.bigUnsigned(word) : 0n;
    return (symbols?.nameOf(index) || '*ABS*') + (addend ? `+${hex(addend)}` : '');
  };
  for (let at = 0; at + stride <= cursor.end; at += stride)
    yield [cursor.seek(at).bigUnsigned(word), () => target(at)];
}

function named({ section, address, size }: Stub, target: string): ElfSymbol {
  return { name: target + PLT_SUFFIX, address, size, kind: 'plt', global: true, section };
}

function stubsInOrder(file: ElfFile, headerSize: number, size: number): ElfSymbol[] {
  const section = file.section('.plt');
  const table = file.section('.rela.plt') ?? file.section('.rel.plt');
  if (!section || !table) return [];
  const relocations = [...relocationsIn(file, table)];
  // Another linker's layout would get wrong names, which is worse than none.
  if (section.size !== headerSize + relocations.length * size) return [];
  return relocations.map(([, target], index) =>
    named({ section, address: section.start + BigInt(headerSize + index * size), size }, target()),
  );
}

function stubsBySlot(
  file: ElfFile,
  slotOf: (code: Uint8Array, address: bigint, offsetTable: bigint) => bigint | undefined,
): ElfSymbol[] {
  const offsetTable = (file.section('.got.plt') ?? file.section('.got'))?.start ?? 0n;
  const stubs = new Map<bigint, Stub>();
  for (const section of file.sections.filter(({ name }) => isPltSection(name))) {
    const code = file.contents(section);
    const slotAt = (at: number): bigint | undefined =>
      slotOf(code.subarray(at, at + 16), section.start + BigInt(at), offsetTable);
    // Headers do not reliably give the size. A second jump at 8 bytes means short stubs.
    const size = code.length === 8 || slotAt(8) !== undefined ? 8 : 16;
    for (let at = 0; at < code.length; at += size) {
      const slot = slotAt(at);
      if (slot !== undefined) stubs.set(slot, { section, address: section.start + BigInt(at), size });
    }
  }
  const symbols: ElfSymbol[] = [];
  // The table for the PLT comes last, and is often the only one needed.
  for (const table of file.sections.toReversed()) {
    if (!table.allocated || (table.type !== SHT.RELA && table.type !== SHT.REL)) continue;
    for (const [slot, target] of relocationsIn(file, table)) {
      const stub = stubs.get(slot);
      if (stub) symbols.push(named(stub, target()));
      stubs.delete(slot);
      if (stubs.size === 0) return symbols;
    }
  }
  return symbols;
}

/** The slots of the global offset table that the dynamic linker fills at load time, by the name that each is for. */
export function offsetTableSlots(file: ElfFile): Map<string, bigint> {
  const slots = file.section('.got');
  const table = file.section('.rela.dyn') ?? file.section('.rel.dyn');
  const relocations =
    slots && table ? [...relocationsIn(file, table)].filter(([slot]) => holds(slots, slot)) : [];
  return new Map(relocations.map(([slot, target]) => [target(), slot]));
}

/** Makes up a "NAME@plt" symbol for each stub that calls into another module. */
export function pltSymbols(file: ElfFile): ElfSymbol[] {
  const layout = machineOf(file.platform.machine).plt;
  if (!layout) return [];
  return 'slotOf' in layout
    ? stubsBySlot(file, layout.slotOf)
    : stubsInOrder(file, layout.headerSize, layout.stubSize);
}
