import { cached, lazy } from '../../../support/lazy.ts';
import type { ExpressionContext, LineEntry, Module, SourceFile, SourceLanguage, Unit } from '../../model.ts';
import type { MacroTable } from '../../macros.ts';
import { shifted } from '../../search.ts';
import { AT } from '../constants.ts';
import { isListPointer } from '../forms.ts';
import { FileTable } from '../lines/files.ts';
import type { LineTable } from '../lines/table.ts';
import { readDirectives } from '../macros/directives.ts';
import { DwarfMacroTable } from '../macros/table.ts';
import type { DwarfUnit } from '../unit.ts';
import type { DebugFacts } from './debug-facts.ts';
import { FileScope } from './file-scope.ts';
import { expressionContext } from './locations.ts';

/** gcc's location lists have been right from a function's first instruction since 4.5. */
function hasTrustedLists(producer = ''): boolean {
  const [, major, minor] = /^GNU (?!AS )\S+ (\d+)\.(\d+)/.exec(producer)?.map(Number) ?? [];
  return major > 4 || (major === 4 && minor >= 5);
}

export class SourceUnit implements Unit {
  readonly module: Module;
  readonly name: string;
  readonly directory?: string;
  readonly producer?: string;
  readonly language: SourceLanguage;
  readonly dwarfVersion: number;
  private fileScope?: FileScope;
  private context?: ExpressionContext;
  private readonly entries = new Map<number, LineEntry>();
  private readonly sourceFiles = lazy(() => {
    const table = this.dwarf.lineHeader?.files ?? new FileTable(this.name, this.directory, []);
    return table.distinct.map(({ name, path }): SourceFile => ({ name, path, unit: this }));
  });
  private readonly allLines = lazy(() => {
    const table = this.dwarf.lineTable;
    return table ? table.indexes().map((index) => this.entry(table, index)) : [];
  });
  private readonly macroTable = lazy(() => {
    const directives = this.dwarf.guard(undefined, () => readDirectives(this.dwarf));
    return (
      directives &&
      new DwarfMacroTable(directives, {
        primaryPath: this.primaryFile.path,
        pathOf: (file) => this.fileNumbered(file)?.path,
        quibble: this.dwarf.info.quibble,
      })
    );
  });

  constructor(
    readonly facts: DebugFacts,
    readonly dwarf: DwarfUnit,
  ) {
    const text = (name: number): string | undefined =>
      dwarf.guard(undefined, () => dwarf.attribute(name)?.string());
    this.module = facts.module;
    this.name = text(AT.name) ?? '<unknown>';
    this.directory = text(AT.comp_dir);
    this.producer = text(AT.producer);
    this.dwarfVersion = dwarf.encoding.version;
    this.language = dwarf.language;
  }

  get files(): readonly SourceFile[] {
    return this.sourceFiles();
  }

  get primaryFile(): SourceFile {
    return this.files[0];
  }

  get lines(): readonly LineEntry[] {
    return this.allLines();
  }

  get macros(): MacroTable | undefined {
    return this.macroTable();
  }

  get scope(): FileScope {
    return (this.fileScope ??= new FileScope(this));
  }

  get expressionContext(): ExpressionContext {
    return (this.context ??= expressionContext(this));
  }

  get tracksLocations(): boolean {
    const { dwarf } = this;
    const usesLists = (): boolean =>
      dwarf.abbreviations.some(
        (shape) => shape && isListPointer(shape.forms[shape.attributes.indexOf(AT.location)], dwarf.encoding),
      );
    return hasTrustedLists(this.producer) && dwarf.guard(false, usesLists);
  }

  readAll(): void {
    void [this.dwarf.lineTable, this.scope.symbols];
  }

  fileNumbered(number: number): SourceFile | undefined {
    return this.files[this.dwarf.lineHeader?.files.positions[number] ?? -1];
  }

  lineAt(pc: bigint): LineEntry | undefined {
    const table = this.dwarf.lineTable;
    const index = table?.indexAt(pc - this.module.bias);
    return table && index !== undefined ? this.entry(table, index) : undefined;
  }

  private entry(table: LineTable, index: number): LineEntry {
    return cached(this.entries, index, () => {
      const row = table.row(index);
      const { start, end } = shifted(row, this.module.bias);
      const { line, isStatement, prologueEnd } = row;
      return { start, end, file: this.files[row.file], line, isStatement, prologueEnd };
    });
  }
}
