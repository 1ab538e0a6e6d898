import { MemoryError } from '../support/errors.ts';
import type { AddressRange, Module, Section } from '../symbols/model.ts';
import { holds } from '../symbols/search.ts';
import type { Target } from './target.ts';

/** A file's section, at the addresses where it stands for memory. */
export interface MappedSection extends AddressRange {
  readonly module: Module;
  readonly section: Section;
  /** Writing to that memory changes the file. */
  readonly patchable: boolean;
}

/** A program that is not running: its memory is what its files say it starts with. */
export class ExecutableTarget implements Target {
  readonly kind = 'executable';

  constructor(readonly sections: () => readonly MappedSection[]) {}

  sectionAt(address: bigint): MappedSection | undefined {
    return this.sections().find(
      (each) => holds(each, address) && (each.section.hasContents || !each.section.threadLocal),
    );
  }

  readMemory(address: bigint, length: number): Uint8Array {
    const mapped = this.sectionAt(address);
    return (
      mapped?.module.readMemory(address - mapped.start + mapped.section.start, length) ?? new Uint8Array()
    );
  }

  writeMemory(address: bigint, bytes: Uint8Array): void {
    const mapped = this.sectionAt(address);
    if (!mapped?.patchable) throw new MemoryError(address);
    mapped.module.writeMemory(address - mapped.start + mapped.section.start, bytes);
  }
}
