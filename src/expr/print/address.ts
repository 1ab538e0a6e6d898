import { hex } from '../../support/bytes.ts';
import type { Output } from '../../support/output.ts';
import type { Settings } from '../../support/settings.ts';
import { visible } from '../../support/text.ts';
import type { Program } from '../../stack/context.ts';
import { isRustName } from '../../symbols/demangle/rust.ts';
import type { FunctionSymbol, LinkerSymbol } from '../../symbols/model.ts';
import { ASM_DEMANGLE, DEMANGLE, DEMANGLE_STYLE } from '../classes/settings.ts';
import { MAX_SYMBOLIC_OFFSET, SYMBOL_FILENAME } from '../settings.ts';

export interface SymbolicAddress {
  readonly name: string;
  /** Negative in a part of a function that lies before its entry. */
  readonly offset: bigint;
}

/** A symbol's name, demangled or not as the settings say. */
export function shownName(
  settings: Settings,
  symbol: FunctionSymbol | LinkerSymbol,
  isAssembly = false,
): string {
  const style = settings.get(DEMANGLE_STYLE);
  const mangled = ('body' in symbol ? symbol.linkageName : undefined) ?? symbol.name;
  const fits = style === 'auto' || style === (isRustName(mangled) ? 'rust' : 'gnu-v3');
  const demangles = fits && settings.get(isAssembly ? ASM_DEMANGLE : DEMANGLE);
  if (demangles) return symbol.fullName;
  return 'body' in symbol ? (symbol.linkageName ?? symbol.fullName) : symbol.name;
}

/** The function or variable that an address is in. The start of a cold part has a name of its own, unless `prefer` says otherwise. */
export function symbolize(
  { space, settings }: Program,
  address: bigint,
  prefer?: 'function',
  isAssembly = false,
): SymbolicAddress | undefined {
  const code = space.codeAt(address);
  const inCode = code.module?.sectionAt(address)?.executable;
  const described = inCode ? code.function() : undefined;
  const linked = code.linkerSymbol();
  let found: SymbolicAddress | undefined;
  if (described && (prefer || linked?.address !== address || described.entry === address)) {
    found = { name: shownName(settings, described, isAssembly), offset: address - described.entry };
  } else if (linked && (linked.size > 0 || inCode)) {
    found = { name: shownName(settings, linked, isAssembly), offset: address - linked.address };
  }
  return found && found.offset <= settings.get(MAX_SYMBOLIC_OFFSET) ? found : undefined;
}

/** Prints "<main+4>" after `lead`, if the address has a name. */
export function printSymbolic(
  program: Program,
  address: bigint,
  lead: string,
  out: Output,
  isAssembly = false,
): boolean {
  const { overlays } = program.space;
  const kept = overlays.keptAt(address);
  const symbol = overlays.asIfMapped(kept, () =>
    symbolize(program, address - (kept?.offset ?? 0n), undefined, isAssembly),
  );
  if (!symbol) return false;
  out.text(`${lead}<${kept ? '*' : ''}`);
  out.field('func-name', visible(symbol.name), 'function');
  if (symbol.offset !== 0n) out.text(`${symbol.offset > 0n ? '+' : ''}${symbol.offset}`);
  const line = program.settings.get(SYMBOL_FILENAME) ? program.space.codeAt(address).line() : undefined;
  if (line) out.text(` at ${visible(line.file.name)}:${line.line}`);
  out.text(kept ? '*>' : '>');
  return true;
}

/** Prints "0x1139 <main+4>". */
export function printAddress(program: Program, address: bigint, out: Output, isAssembly = false): void {
  out.field('addr', hex(address), 'address');
  printSymbolic(program, address, ' ', out, isAssembly);
}

/** An address with all of its digits, as frames and tables show it. */
export function paddedAddress({ arch }: Program, address: bigint): string {
  return hex(address, arch.addressSize * 2);
}
