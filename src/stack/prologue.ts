import { orUndefined } from '../support/errors.ts';
import { inScope, outOfLineFunction } from '../symbols/code.ts';
import type { FunctionSymbol, LineEntry } from '../symbols/model.ts';
import { readMemory } from '../target/memory.ts';
import type { Program } from './context.ts';

/** The index of the first entry at or after an address. */
function firstLineFrom(lines: readonly LineEntry[], address: bigint): number {
  let low = 0;
  for (let high = lines.length; low < high;) {
    const middle = (low + high) >> 1;
    if (lines[middle].start < address) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Where the compiler says that the body begins; clang does. */
function markedPrologueEnd({ space }: Program, symbol: FunctionSymbol): bigint | undefined {
  const { lines } = symbol.unit;
  for (
    let at = firstLineFrom(lines, symbol.entry);
    at < lines.length && inScope(symbol.body, lines[at].start);
    at++
  ) {
    if (!lines[at].prologueEnd) continue;
    // clang may count the prologue as part of an inlined call, and a stop after it would then be in that call.
    const inlined = space.codeAt(lines[at].start).inlinedFunctions();
    return inlined.some(({ body }) => inScope(body, symbol.entry)) ? undefined : lines[at].start;
  }
  return undefined;
}

/** The first address of a function at which its parameters can be read. */
export function afterPrologue({ arch, space, memory }: Program, entry: bigint): bigint {
  const symbol = space.codeAt(entry).function();
  const address =
    orUndefined(() => arch.skipPrologue(entry, (at, length) => readMemory(memory, at, length))) ?? entry;
  const line = space.codeAt(address).line();
  if (!line || line.start === address) return address;
  const next = space.codeAt(line.end);
  const staysInside = symbol ? outOfLineFunction(next.scope()) === symbol : next.functionStart() === entry;
  return staysInside ? line.end : address;
}

/** Where a breakpoint on a function goes. */
export function breakpointAddress(program: Program, symbol: FunctionSymbol): bigint {
  const exactFromEntry = symbol.inlinedAt || symbol.unit.tracksLocations || symbol.unit.language === 'asm';
  return exactFromEntry
    ? symbol.entry
    : (markedPrologueEnd(program, symbol) ?? afterPrologue(program, symbol.entry));
}
