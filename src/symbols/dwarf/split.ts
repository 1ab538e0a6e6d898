import { hex } from '../../support/bytes.ts';
import { lazy } from '../../support/lazy.ts';
import type { ElfFile } from '../elf/file.ts';
import { AT } from './constants.ts';
import type { DebugInfo } from './debug-info.ts';
import { readPackageIndex } from './package-index.ts';
import { DwarfSections } from './sections.ts';
import type { DwarfUnit } from './unit.ts';

const UNIT_SECTIONS = ['.debug_info', '.debug_types'];

function splitId(unit: DwarfUnit): bigint | undefined {
  return unit.header.id ?? unit.guard(undefined, () => unit.root.own(AT.GNU_dwo_id)?.constant());
}

/** Finds the entries that -gsplit-dwarf left outside the program, in .dwo files or in one .dwp package. */
export class SplitUnits {
  private readonly byId = new Map<bigint | undefined, DwarfUnit>();
  private readonly readPackage = lazy(() => {
    const file = this.info.companions.package();
    file?.guard(undefined, () => this.addPackage(file));
  });

  constructor(private readonly info: DebugInfo) {}

  /** Undefined if the unit is no skeleton, or, after a warning, if its other half is missing. */
  of(skeleton: DwarfUnit): DwarfUnit | undefined {
    const { root } = skeleton;
    const name = (root.own(AT.dwo_name) ?? root.own(AT.GNU_dwo_name))?.string();
    if (name === undefined) return undefined;
    const id = splitId(skeleton) ?? 0n;
    this.readPackage();
    const file = this.byId.has(id)
      ? undefined
      : this.info.companions.split(name, root.own(AT.comp_dir)?.string());
    if (file) this.addFile(file);
    const unit = this.byId.get(id);
    if (!unit)
      this.info.file.complain(
        `Could not find DWO CU ${name}(${hex(id)}) referenced by CU at offset ${hex(skeleton.offset)}`,
      );
    return unit;
  }

  /** gcc gives each type unit a section of its own, all of one name. */
  private addFile(file: ElfFile): void {
    const sections = new DwarfSections(file, true);
    for (const header of file.sections.filter(({ name }) => UNIT_SECTIONS.includes(name.replace('.dwo', ''))))
      this.add(this.info.readUnits(sections, file.cursor(header)));
  }

  private addPackage(file: ElfFile): void {
    const rows = ['.debug_cu_index', '.debug_tu_index'].flatMap((name) =>
      readPackageIndex(file.cursorNamed(name)),
    );
    for (const row of rows) {
      const sections = new DwarfSections(file, true, row);
      for (const name of UNIT_SECTIONS.filter((each) => row.has(each)))
        this.add(this.info.readUnits(sections, sections.cursor(name)));
    }
  }

  private add(units: readonly DwarfUnit[]): void {
    for (const unit of units) if (!unit.isTypeUnit) this.byId.set(splitId(unit), unit);
  }
}
