import type { ByteOrder } from '../support/bytes.ts';
import type { MacroTable } from './macros.ts';
import type { FunctionPattern } from './names/matcher.ts';
import type { EnumType, FunctionType, Type } from './types.ts';

/*
 * The facts that src/symbols gives to the layers above. Every address in them is a run-time
 * address: a Module applies its load bias as it decodes. Within one Module each fact is one object,
 * so `===` compares them. Many properties are getters that decode on first use.
 */

/** From `start` up to, but without, `end`. */
export interface AddressRange {
  readonly start: bigint;
  readonly end: bigint;
}

export interface Section extends AddressRange {
  readonly name: string;
  readonly fileOffset: number;
  readonly allocated: boolean;
  readonly writable: boolean;
  readonly executable: boolean;
  readonly threadLocal: boolean;
  /** False for .bss and its like. */
  readonly hasContents: boolean;
}

/** A loadable program header. Past `fileSize`, its memory starts as zeros. */
export interface Segment extends AddressRange {
  readonly fileOffset: number;
  readonly fileSize: number;
  /** From where it runs to where it is loaded: data may wait in flash, and an overlay elsewhere in memory. */
  readonly loadOffset: bigint;
  readonly writable: boolean;
  readonly executable: boolean;
}

/** An entry of an ELF symbol table, or a made-up "NAME@plt". Version suffixes are removed. */
export interface LinkerSymbol {
  readonly name: string;
  /** Demangled. */
  readonly fullName: string;
  /** For 'thread-local', the offset in the module's block. */
  readonly address: bigint;
  readonly size: number;
  readonly kind: 'function' | 'indirect-function' | 'plt' | 'data' | 'thread-local' | 'absolute';
  readonly global: boolean;
  readonly section?: Section;
  readonly module: Module;
}

export type SourceLanguage = 'c' | 'c++' | 'asm' | 'fortran' | 'rust' | 'modula-2' | 'unknown';

export interface SourceFile {
  /** As gdb shows it: "orders.c", "../Python/ceval.c". */
  readonly name: string;
  /** The name joined to the compilation directory. Not checked against the disk. */
  readonly path: string;
  readonly unit: Unit;
}

export interface Declaration {
  readonly file: SourceFile;
  readonly line: number;
}

/** A stretch of code that belongs to one source line. */
export interface LineEntry extends AddressRange {
  readonly file: SourceFile;
  readonly line: number;
  /** A recommended place to stop. */
  readonly isStatement: boolean;
  readonly prologueEnd: boolean;
}

export interface Unit {
  readonly module: Module;
  readonly name: string;
  readonly directory?: string;
  readonly producer?: string;
  readonly language: SourceLanguage;
  readonly dwarfVersion: number;
  readonly primaryFile: SourceFile;
  /** Each file once, the primary one first. */
  readonly files: readonly SourceFile[];
  /** In address order, without the rows that gdb drops. Of those at one address, all but lineAt's are empty. */
  readonly lines: readonly LineEntry[];
  /** The file scope, with the unit's functions as its children. */
  readonly scope: Scope;
  /** Variables have location lists, so they are right from a function's first instruction. */
  readonly tracksLocations: boolean;
  /** Only if it was compiled with -g3. */
  readonly macros?: MacroTable;
  /** Decodes now the lines and symbols that would otherwise wait until they are wanted. */
  readAll(): void;
}

export interface Scope {
  readonly unit: Unit;
  readonly parent?: Scope;
  readonly children: readonly Scope[];
  readonly ranges: readonly AddressRange[];
  /** Set on the outermost scope of a function or of an inlined copy of one. */
  readonly function?: FunctionSymbol;
  /** Parameters included, in the order that gdb lists them: as declared, except in large inner blocks. */
  readonly symbols: readonly ProgramSymbol[];
  /** What `using` and namespace aliases bring into sight. */
  readonly imports: readonly Import[];
  /** Variables, functions, enumerators and typedefs: C's ordinary names. */
  find(name: string): ProgramSymbol | undefined;
  /** Struct, union and enum tags. */
  findTag(name: string): TypeSymbol | undefined;
}

export interface Import {
  /** The namespace that it stands in; empty at the top, and in a function. */
  readonly into: string;
  readonly target: string;
  /** The one name that it declares. Without one, it opens the whole namespace `target`. */
  readonly name?: string;
}

export type ProgramSymbol = Variable | FunctionSymbol | ConstantSymbol | TypeSymbol | LabelSymbol;

interface SymbolBase {
  /** With the namespaces and classes that it stands in. */
  readonly name: string;
  readonly unit: Unit;
  readonly declaration?: Declaration;
}

export interface Variable extends SymbolBase {
  readonly kind: 'variable';
  readonly type: Type;
  readonly location: Location;
  readonly scope: Scope;
  readonly isParameter: boolean;
  /** The Fortran common block that it is part of. */
  readonly commonBlock?: string;
  readonly external: boolean;
  readonly linkageName?: string;
  /** Names the parameter's abstract entry, for CallSiteParameter.parameterKey. */
  readonly parameterKey?: number;
}

export interface FunctionSymbol extends SymbolBase {
  readonly kind: 'function';
  /** In C++ with its parameters; in C what the linker calls it. */
  readonly fullName: string;
  readonly type: FunctionType;
  readonly body: Scope;
  readonly entry: bigint;
  readonly external: boolean;
  readonly linkageName?: string;
  readonly frameBase?: Location;
  /** The compiler says that the program begins here. */
  readonly isMain: boolean;
  /** Set on an inlined copy: where the call stands in the source. */
  readonly inlinedAt?: Declaration;
  /** The calls that the function makes, those in inlined code included. */
  readonly callSites: readonly CallSite[];
  /** The compiler promises that callSites lists every tail call. */
  readonly listsAllTailCalls: boolean;
}

/** An enumerator. */
export interface ConstantSymbol extends SymbolBase {
  readonly kind: 'constant';
  readonly type: EnumType;
  readonly value: bigint;
}

/** A typedef or base type ('typedef'), or a struct, union or enum ('tag'). */
export interface TypeSymbol extends SymbolBase {
  readonly kind: 'typedef' | 'tag';
  readonly type: Type;
}

export interface LabelSymbol extends SymbolBase {
  readonly kind: 'label';
  readonly address?: bigint;
}

export type Location =
  | { readonly kind: 'expression'; readonly expression: DwarfExpression }
  | {
      readonly kind: 'list';
      readonly entries: readonly (AddressRange & { readonly expression: DwarfExpression })[];
    }
  /** DW_AT_const_value: a number to be cut to the variable's type, or its very bytes. */
  | { readonly kind: 'constant'; readonly value: bigint | Uint8Array }
  /** An `extern` declaration: the linker's symbol of that name has the address. */
  | { readonly kind: 'external' }
  | { readonly kind: 'optimized-out' };

export interface DwarfExpression {
  readonly code: Uint8Array;
  readonly context: ExpressionContext;
}

/** What the operators of a DWARF expression refer to. Addresses here are link-time: add `module.bias`. */
export interface ExpressionContext {
  readonly module: Module;
  readonly addressSize: number;
  /** The size of a reference into .debug_info. */
  readonly referenceSize: number;
  /** An entry of the unit's .debug_addr table. */
  indexedAddress(index: number): bigint;
  /** These turn an offset into the key of an entry, as the functions below and parameter keys use. */
  keyInUnit(offset: number): number;
  keyInSection(offset: number): number;
  typeAt(key: number): Type;
  /** The location and type of a variable or procedure. */
  objectAt(key: number): { readonly location: Location; readonly type: Type };
}

export interface CallSite {
  readonly returnAddress: bigint;
  readonly isTailCall: boolean;
  /** The callee: its entry, its linkage name if it is in another unit, or how the caller computes it. */
  readonly target?: bigint | string | DwarfExpression;
  readonly parameters: readonly CallSiteParameter[];
}

export interface CallSiteParameter {
  /** Where the callee finds it. */
  readonly location?: DwarfExpression;
  /** For a parameter that was optimised away: its entry's key. */
  readonly parameterKey?: number;
  /** Its value, and the value it points to, as computed in the caller's frame. */
  readonly value?: DwarfExpression;
  readonly dataValue?: DwarfExpression;
}

/** How to find a register's value in the caller. Offsets are from the canonical frame address (CFA). */
export type RegisterRule =
  | { readonly kind: 'undefined' | 'same-value' }
  | { readonly kind: 'offset' | 'value-offset'; readonly offset: bigint }
  | { readonly kind: 'register'; readonly register: number }
  | { readonly kind: 'expression' | 'value-expression'; readonly expression: DwarfExpression };

/** One row of call-frame information. Registers go by their DWARF numbers. */
export interface UnwindRow {
  readonly cfa:
    | { readonly kind: 'register'; readonly register: number; readonly offset: bigint }
    | { readonly kind: 'expression'; readonly expression: DwarfExpression };
  readonly rules: ReadonlyMap<number, RegisterRule>;
  readonly returnAddressRegister: number;
  readonly isSignalFrame: boolean;
}

/** What kind of machine a file is for. */
export interface Platform {
  /** ELF's e_machine. */
  readonly machine: number;
  readonly addressSize: 4 | 8;
  readonly byteOrder: ByteOrder;
}

export type NameKind = 'function' | 'variable' | 'type' | 'constant';

/** The names of structs, classes, unions and enums stand apart from all others. */
export type NameSort = 'tag' | 'ordinary';

/** An executable or shared library at the address where it is loaded. */
export interface Module {
  readonly path: string;
  /** The separate file that the debug information comes from, if any. Finding it reads none of its DWARF. */
  readonly debugPath?: string;
  readonly platform: Platform;
  /** ELF's e_flags, whose meaning depends on the machine. */
  readonly machineFlags: number;
  readonly buildId?: string;
  /** Run-time address minus link-time address. */
  readonly bias: bigint;
  readonly positionIndependent: boolean;
  /** False for an object file, whose sections can be put anywhere. */
  readonly isLinked: boolean;
  /** As binutils name it: "elf64-x86-64". */
  readonly format: string;
  readonly entry: bigint;
  /** The dynamic linker that an executable names. */
  readonly interpreter?: string;
  /** The dynamic segment. */
  readonly dynamic?: AddressRange;
  /** Without the tables that only describe the others: symbols, names and an object file's relocations. */
  readonly sections: readonly Section[];
  readonly segments: readonly Segment[];
  readonly hasDebugInfo: boolean;

  /** The file on disk was changed or replaced. What was overwritten in place can no longer be read. */
  isStale(): boolean;
  /** Releases the descriptors of the file, for all its relocations. Reading more is then an error. */
  close(): void;

  /** The same file at another bias. It shares whatever has been read and indexed. */
  relocated(bias: bigint): Module;
  /** The allocated section, other than a thread-local one, that holds an address. */
  sectionAt(address: bigint): Section | undefined;
  /** Keeps sections, which share their addresses with others, out of look-ups by address. */
  hideSections(sections: ReadonlySet<Section>): void;
  /** The file's bytes for that memory, as far as its section goes (zeros for .bss); empty if it has none. */
  readMemory(address: bigint, length: number): Uint8Array;
  /** The file's bytes for one of its sections, which may share its addresses with others. */
  contentsOf(section: Section): Uint8Array;
  /** Changes the file itself. The bytes must lie within one section that has contents. */
  writeMemory(address: bigint, bytes: Uint8Array): void;

  /** The symbol that gdb would name an address after. */
  linkerSymbolAt(address: bigint): LinkerSymbol | undefined;
  /** What Arm's and RISC-V's mapping symbols say is at an address: 'a', 't', 'x' or 'd'. */
  mappingAt(address: bigint): string | undefined;
  /** Global before local, and the current version first. A stub is found only as "NAME@plt". */
  linkerSymbolsNamed(name: string): LinkerSymbol[];
  /** The mangled symbols whose demangled names match. */
  linkerSymbolsMatching(pattern: FunctionPattern): LinkerSymbol[];
  /** The PLT stubs of mangled names. */
  stubsMatching(pattern: FunctionPattern): LinkerSymbol[];
  linkerSymbols(): Iterable<LinkerSymbol>;
  /** Where the dynamic linker leaves the address that this module's code uses for a global name. */
  slotFor(name: string): bigint | undefined;

  unwindRowAt(pc: bigint): UnwindRow | undefined;

  /** These three decode one unit, and do not need the name index. */
  unitAt(pc: bigint): Unit | undefined;
  /** The innermost scope, which may be inside an inlined copy, or the file scope. */
  scopeAt(pc: bigint): Scope | undefined;
  /** The entry that gdb's rules pick for an address; never one for line 0. */
  lineAt(pc: bigint): LineEntry | undefined;

  units(): readonly Unit[];
  /** Builds the name index and decodes every unit now. */
  readAll(): void;
  /** File-scope definitions with that name, static or not, tags too, in unit order, decoded one by one. */
  symbolsNamed(name: string, sort?: NameSort): Iterable<ProgramSymbol>;
  /** Every copy of a function that has code: out of line, nested and inlined. */
  functionsNamed(name: string | FunctionPattern): FunctionSymbol[];
  /** The indexed names that pass `accept`, each once, without decoding any unit. */
  names(kind: NameKind, accept: (name: string) => boolean): string[];
  /** Files whose name or path ends in `name` at a directory boundary, from line-table headers alone. */
  sourceFilesNamed(name: string): SourceFile[];
}
