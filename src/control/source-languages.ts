import { posix } from 'node:path';
import { orUndefined } from '../support/errors.ts';
import type { Unit } from '../symbols/model.ts';
import type { ProgramSpace } from '../symbols/program-space.ts';

const USUAL_EXTENSIONS = {
  c: '.c',
  'c++': '.C .cc .cp .cpp .cxx .c++',
  fortran: '.f .F .for .FOR .ftn .FTN .fpp .FPP .f90 .F90 .f95 .F95 .f03 .F03 .f08 .F08',
  asm: '.s .sx .S',
  'modula-2': '.mod',
  rust: '.rs',
};

const USUAL: ReadonlyMap<string, string> = new Map(
  Object.entries(USUAL_EXTENSIONS).flatMap(([language, all]) =>
    all.split(' ').map((each) => [each, language] as const),
  ),
);

/** Tells the language of a unit, from its debug information and the names of its files. */
export class SourceLanguages {
  private readonly chosen = new Map<string, string>();
  private known = new WeakMap<Unit, string>();
  /** Goes up whenever an answer may have changed. */
  generation = 0;

  get extensions(): ReadonlyMap<string, string> {
    return new Map([...USUAL, ...this.chosen]);
  }

  /** What the user says of an extension counts for more than what the compiler said. */
  setExtension(extension: string, language: string): void {
    this.chosen.set(extension, language);
    this.known = new WeakMap();
    this.generation++;
  }

  of(unit: Unit): string {
    let language = this.known.get(unit);
    if (language === undefined) this.known.set(unit, (language = this.deduce(unit)));
    return language;
  }

  /** For when no frame or listed file says more. */
  ofProgram(space: ProgramSpace): string {
    const unit = orUndefined(() => space.mainUnit);
    return unit ? this.of(unit) : 'c';
  }

  private deduce({ name, language, files }: Unit): string {
    const extension = posix.extname(name);
    const chosen = this.chosen.get(extension);
    if (chosen !== undefined || language === 'unknown') return chosen ?? USUAL.get(extension) ?? language;
    if (language !== 'c') return language;
    // C that a translator such as f2c wrote names the real source in its #line directives.
    const sources = files.map((file) => USUAL.get(posix.extname(file.name)));
    return sources.find((each) => each === 'fortran' || each === 'c++') ?? language;
  }
}
