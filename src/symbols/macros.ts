/** One time that the preprocessor read a file. */
export interface Inclusion {
  readonly path: string;
  /** Absent for a unit's primary file. */
  readonly includedAt?: MacroPlace;
}

export interface MacroPlace {
  readonly inclusion: Inclusion;
  /** 0 for the compiler's command line, and -1 for the end of the file. */
  readonly line: number;
}

export interface Macro {
  readonly name: string;
  /** Absent for an object-like macro. The last may be "..." or "NAME...". */
  readonly parameters?: readonly string[];
  readonly body: string;
  /** Absent for a macro that the user defined. */
  readonly definedAt?: MacroPlace;
}

/** The macros that are in force at one place. */
export interface VisibleMacros {
  readonly place: MacroPlace;
  find(name: string): Macro | undefined;
  /** In the order of their names. */
  all(): Macro[];
}

/** The macros of a unit. */
export interface MacroTable {
  /** A file that the unit does not include stands for the unit's end. */
  visibleAt(path: string, line: number): VisibleMacros;
  definitionsOf(name: string): Macro[];
}
