import type { Environment } from '../../expr/context.ts';
import { printAddress } from '../../expr/print/address.ts';
import { textOf } from '../../support/output.ts';
import type { AddressRange, LineEntry, SourceFile } from '../../symbols/model.ts';
import { readMemory } from '../../target/memory.ts';

export interface DisassembledInstruction {
  readonly address: bigint;
  readonly bytes: Uint8Array;
  readonly text: string;
}

/** Source lines, from `first` to `line`, and the code of the last. Those before it have none of their own. */
export interface SourceBlock {
  readonly source?: { readonly file: SourceFile; readonly first: number; readonly line: number };
  readonly instructions: Iterable<DisassembledInstruction>;
}

export function instructionAt(env: Environment, address: bigint): DisassembledInstruction {
  const { text, length } = env.arch.disassemble(address, (at, size) => readMemory(env.memory, at, size), {
    settings: env.settings,
    formatAddress: (target) => textOf((out) => printAddress(env, target, out, true)),
  });
  return { address, text, bytes: readMemory(env.memory, address, length) };
}

/** The instructions that begin in a range, decoded as they are asked for. */
export function* instructionsIn(
  env: Environment,
  { start, end }: AddressRange,
): Generator<DisassembledInstruction> {
  for (let address = start; address < end;) {
    env.interrupt.poll();
    const instruction = instructionAt(env, address);
    yield instruction;
    address += BigInt(instruction.bytes.length);
  }
}

/** The function that holds an address. The compiler may have put it in several stretches. */
export function functionAround(
  { space }: Environment,
  address: bigint,
): { name: string; ranges: readonly AddressRange[] } | undefined {
  const code = space.codeAt(address);
  const [name, range] = [code.functionName(), code.functionRange()];
  return name !== undefined && range ? { name, ranges: code.function()?.body.ranges ?? [range] } : undefined;
}

/** The line table's entries for a range, the empty ones too. */
function entriesIn({ space }: Environment, { start, end }: AddressRange): LineEntry[] {
  const lines = space.codeAt(start).line()?.file.unit.lines ?? [];
  return lines.filter(
    (entry) => entry.line > 0 && entry.start < end && (entry.start >= start || entry.end > start),
  );
}

/** The code in address order, in a block for each change of line. */
export function* blocksByAddress(env: Environment, range: AddressRange): Generator<SourceBlock> {
  const entries = entriesIn(env, range);
  const withCode = entries.filter(({ start, end }) => start < end);
  const firstShown = ({ file, line }: LineEntry, previous: LineEntry | undefined): number => {
    if (!previous) return entries[0]?.file === file ? Math.min(entries[0].line, line) : line;
    if (previous.file !== file || previous.line > line) return line;
    const before = withCode.filter((entry) => entry.file === file && entry.line < line);
    return before.reduce((most, entry) => Math.max(most, entry.line), previous.line) + 1;
  };
  let block: { source: SourceBlock['source']; instructions: DisassembledInstruction[] } | undefined;
  let previous: LineEntry | undefined;
  for (const instruction of instructionsIn(env, range)) {
    const entry = env.space.codeAt(instruction.address).line();
    if (!block || entry?.file !== previous?.file || entry?.line !== previous?.line) {
      if (block) yield block;
      block = {
        source: entry && { file: entry.file, first: firstShown(entry, previous), line: entry.line },
        instructions: [],
      };
      previous = entry;
    }
    block.instructions.push(instruction);
  }
  if (block) yield block;
}

/** The code of the range's first source file, in the order of its lines. Code from other files is left out. */
export function* blocksByLine(env: Environment, range: AddressRange): Generator<SourceBlock> {
  const file = env.space.codeAt(range.start).line()?.file;
  if (!file) return yield { instructions: instructionsIn(env, range) };
  const entries = entriesIn(env, range).filter((entry) => entry.file === file);
  let previous: number | undefined;
  for (const line of [...new Set(entries.map((entry) => entry.line))].sort((left, right) => left - right)) {
    const instructions = entries
      .filter((entry) => entry.line === line)
      .flatMap(({ start, end }) => [
        ...instructionsIn(env, {
          start: start > range.start ? start : range.start,
          end: end < range.end ? end : range.end,
        }),
      ]);
    yield { source: { file, first: previous === undefined ? line : previous + 1, line }, instructions };
    previous = line;
  }
}

/**
 * The addresses of up to `count` instructions before one. Code can be decoded only forward, from a place
 * known to begin an instruction, so there are fewer where neither a line nor a function gives one.
 */
export function instructionsBefore(env: Environment, address: bigint, count: number): bigint[] {
  let found: bigint[] = [];
  for (let end = address; found.length < count && end > 0n;) {
    const code = env.space.codeAt(end - 1n);
    const range = code.line() ?? code.functionRange();
    if (!range) break;
    found = [
      ...Array.from(instructionsIn(env, { start: range.start, end }), (each) => each.address),
      ...found,
    ];
    end = range.start;
  }
  return found.slice(-count);
}
