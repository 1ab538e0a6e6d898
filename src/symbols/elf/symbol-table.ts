import { integerBytes } from '../../support/bytes.ts';
import type { Cursor } from '../../support/cursor.ts';
import { cached } from '../../support/lazy.ts';
import type { LinkerSymbol } from '../model.ts';
import { countLeading, occurrences } from '../search.ts';
import type { ElfFile } from './file.ts';
import { SHT, type SectionHeader } from './headers.ts';
import { machineOf, type Machine } from './machines.ts';
import type { Mapping } from './mapping-symbols.ts';
import { StringTable } from './string-table.ts';

const STT = { FUNC: 2, SECTION: 3, FILE: 4, TLS: 6, GNU_IFUNC: 10 } as const;
const STB_LOCAL = 0;
const SHN_ABS = 0xfff1;
const SHN_LORESERVE = 0xff00;
const VERSYM_HIDDEN = 0x8000;

/** A linker symbol at its link-time address. */
export interface ElfSymbol extends Pick<LinkerSymbol, 'name' | 'address' | 'size' | 'kind' | 'global'> {
  readonly section?: SectionHeader;
  /** A version kept for old programs, which new ones do not link to. */
  readonly superseded?: boolean;
}

/** .symtab or .dynsym, searched in place: an entry becomes an object only when it is an answer. */
export class SymbolTable {
  readonly count: number;
  private readonly entries: Cursor;
  private readonly strings: StringTable;
  private readonly versions?: Cursor;
  private readonly word: number;
  private readonly stride: number;
  /** Where st_info stands in an entry; st_shndx is two bytes after it. */
  private readonly infoField: number;
  private readonly machine: Machine;
  private readonly decoded = new Map<number, ElfSymbol | undefined>();
  private readonly sorted = new Map<SectionHeader, Float64Array>();

  constructor(
    private readonly file: ElfFile,
    table: SectionHeader,
  ) {
    this.entries = file.cursor(table);
    this.strings = new StringTable(file, file.sections.at(table.link));
    const versions = file.sections.find(({ type, link }) => type === SHT.VERSYM && link === table.index);
    this.versions = versions && file.cursor(versions);
    this.word = file.platform.addressSize;
    this.stride = this.word === 8 ? 24 : 16;
    this.infoField = this.word === 8 ? 4 : 12;
    this.count = Math.floor(this.entries.end / this.stride);
    this.machine = machineOf(file.platform.machine);
  }

  /** With any version suffix. Empty if the entry points outside the string table. */
  nameOf(index: number): string {
    return index < this.count ? this.strings.at(this.entries.seek(index * this.stride).u32()) : '';
  }

  /** Undefined for an entry that defines nothing. */
  symbol(index: number): ElfSymbol | undefined {
    return cached(this.decoded, index, () => this.decode(index));
  }

  named(name: string): ElfSymbol[] {
    const { strings, entries, stride } = this;
    return strings
      .offsetsOf(name)
      .flatMap((offset) => [...occurrences(entries.data, integerBytes(BigInt(offset), 4, entries.order))])
      .filter((at) => at % stride === 0 && at / stride < this.count)
      .flatMap((at) => this.symbol(at / stride) ?? []);
  }

  /** A function's tag counts too, since a stripped library has no mapping symbols. */
  mappings(): Mapping[] {
    const { entries, stride, word, infoField } = this;
    const found: Mapping[] = [];
    for (let index = 1, at = stride; index < this.count; index++, at += stride) {
      if (!this.file.sections.at(entries.seek(at + infoField + 2).u16())?.executable) continue;
      const value = entries.seek(at + word).bigUnsigned(word);
      const isFunction = this.isTagged(entries.data[at + infoField] & 0xf);
      const kind = isFunction ? 'at'[Number(value & 1n)] : /^\$([adtx])/.exec(this.nameOf(index))?.[1];
      if (kind) found.push({ address: isFunction ? value & ~1n : value, kind });
    }
    return found;
  }

  containing(text: string): ElfSymbol[] {
    const { strings, entries, stride } = this;
    const starts = strings.containing(text);
    const found: ElfSymbol[] = [];
    for (let index = 0; starts.size > 0 && index < this.count; index++) {
      const symbol = starts.has(entries.seek(index * stride).u32()) ? this.symbol(index) : undefined;
      if (symbol) found.push(symbol);
    }
    return found;
  }

  /** The symbols of the section that holds `address`, from there downwards, in a group for each address. */
  *downFrom(address: bigint, sectionName: string): Generator<ElfSymbol[], undefined> {
    const section = this.file.sections.find(
      (each) => each.name === sectionName && each.allocated && each.start <= address && address < each.end,
    );
    if (!section) return;
    const { count } = this;
    const keys = cached(this.sorted, section, () => this.sortByAddress(section));
    const limit = (Number(address - section.start) + 1) * count;
    for (let at = countLeading(keys.length, (each) => keys[each] < limit) - 1; at >= 0;) {
      const group: ElfSymbol[] = [];
      for (const first = keys[at] - (keys[at] % count); at >= 0 && keys[at] >= first; at--) {
        const symbol = this.symbol((keys[at] % count) | 0);
        if (symbol) group.push(symbol);
      }
      if (group.length > 0) yield group;
    }
  }

  /** Each key packs an offset in the section above an entry's index, so that the sort needs no callback. */
  private sortByAddress(section: SectionHeader): Float64Array {
    const { entries, count, stride, infoField } = this;
    const lowWord = this.word === 8 && entries.order === 'big' ? 12 : this.word;
    const base = Number(BigInt.asUintN(32, section.start));
    const view = new DataView(entries.data.buffer, entries.data.byteOffset);
    const little = entries.order === 'little';
    const hasTags = this.machine.taggedFunctions === true;
    const keys = new Float64Array(count);
    let used = 0;
    for (let index = 0, at = 0; index < count; index++, at += stride) {
      if (view.getUint16(at + infoField + 2, little) !== section.index) continue;
      const value = view.getUint32(at + lowWord, little);
      const tag = hasTags && this.isTagged(entries.data[at + infoField] & 0xf) ? value & 1 : 0;
      keys[used++] = ((value - tag - base) >>> 0) * count + index;
    }
    return keys.subarray(0, used).sort();
  }

  private isTagged(type: number): boolean {
    return this.machine.taggedFunctions === true && (type === STT.FUNC || type === STT.GNU_IFUNC);
  }

  private decode(index: number): ElfSymbol | undefined {
    const { entries, word } = this;
    const at = index * this.stride;
    const info = entries.seek(at + this.infoField).u8();
    const type = info & 0xf;
    const home = entries.seek(at + this.infoField + 2).u16();
    const section = home < SHN_LORESERVE ? this.file.sections.at(home) : undefined;
    if (type === STT.SECTION || type === STT.FILE || !(section?.allocated || home === SHN_ABS))
      return undefined;
    const [name, version] = this.nameOf(index).split('@');
    if (!name || name.startsWith('.L') || (this.machine.mappingSymbols && /^\$[adtx]/.test(name)))
      return undefined;
    const value = entries.seek(at + word).bigUnsigned(word);
    return {
      name,
      address: this.isTagged(type) ? value & ~1n : value,
      size: entries.unsigned(word),
      kind: kindOf(type, section),
      global: info >> 4 !== STB_LOCAL,
      section,
      superseded: !!version || this.isHidden(index),
    };
  }

  private isHidden(index: number): boolean {
    const { versions } = this;
    return !!versions && index * 2 + 2 <= versions.end && !!(versions.seek(index * 2).u16() & VERSYM_HIDDEN);
  }
}

function kindOf(type: number, section: SectionHeader | undefined): ElfSymbol['kind'] {
  if (!section) return 'absolute';
  if (type === STT.TLS) return 'thread-local';
  if (type === STT.GNU_IFUNC) return 'indirect-function';
  return section.executable ? 'function' : 'data';
}
