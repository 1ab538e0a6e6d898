import type { Cursor } from '../../../support/cursor.ts';
import type { LineHeader } from './header.ts';

const LNS = {
  extended: 0,
  copy: 1,
  advance_pc: 2,
  advance_line: 3,
  set_file: 4,
  set_column: 5,
  negate_stmt: 6,
  const_add_pc: 8,
  fixed_advance_pc: 9,
  set_prologue_end: 10,
} as const;
const LNE = { end_sequence: 1, set_address: 2, set_discriminator: 4 } as const;

export const IS_STATEMENT = 1;
export const PROLOGUE_END = 2;
export const HAS_DISCRIMINATOR = 4;

/** Takes the rows of a line program. Each offset counts from the last base, so that rows need no BigInt. */
export interface LineSink {
  rebase(address: bigint): void;
  row(offset: number, line: number, file: number, flags: number): void;
  endSequence(offset: number): void;
}

/** Reads an extended instruction's length and opcode, and leaves `cursor` at its operands. */
function readExtended(cursor: Cursor): { opcode: number; end: number } {
  const length = cursor.uleb();
  const start = cursor.skip(length);
  const end = cursor.offset;
  return { opcode: length > 0 ? cursor.seek(start).u8() : 0, end };
}

function readAddress(cursor: Cursor, end: number): bigint {
  if (end - cursor.offset > 8) throw cursor.error('overlong address');
  return cursor.bigUnsigned(end - cursor.offset);
}

/** The machine's registers are locals, and one-byte operands are read in line: this loop runs cold. */
function runSequence(header: LineHeader, cursor: Cursor, sink: LineSink): void {
  const { opcodeBase, lineBase, lineRange, operandCounts, minimumInstructionLength: step } = header;
  const { data, end } = cursor;
  let at = cursor.offset;
  let offset = 0;
  let file = 1;
  let line = 1;
  let flags = header.defaultIsStatement ? IS_STATEMENT : 0;
  while (at < end) {
    const opcode = data[at++];
    if (opcode >= opcodeBase || opcode === LNS.copy) {
      if (opcode >= opcodeBase) {
        offset += (((opcode - opcodeBase) / lineRange) | 0) * step;
        line += lineBase + ((opcode - opcodeBase) % lineRange);
      }
      sink.row(offset, line, file, flags);
      flags &= IS_STATEMENT;
    } else if (opcode === LNS.set_column && data[at] < 0x80) at++;
    else if (opcode === LNS.negate_stmt) flags ^= IS_STATEMENT;
    else if (opcode === LNS.const_add_pc) offset += (((255 - opcodeBase) / lineRange) | 0) * step;
    else if (opcode === LNS.set_prologue_end) flags |= PROLOGUE_END;
    else {
      cursor.offset = at;
      if (opcode === LNS.advance_line) line += cursor.sleb();
      else if (opcode === LNS.advance_pc) offset += cursor.uleb() * step;
      else if (opcode === LNS.set_file) file = cursor.uleb();
      else if (opcode === LNS.fixed_advance_pc) offset += cursor.u16();
      else if (opcode === LNS.extended) {
        const extended = readExtended(cursor);
        if (extended.opcode === LNE.set_discriminator && cursor.uleb() !== 0) flags |= HAS_DISCRIMINATOR;
        if (extended.opcode === LNE.set_address) {
          sink.rebase(readAddress(cursor, extended.end));
          offset = 0;
        }
        cursor.offset = extended.end;
        if (extended.opcode === LNE.end_sequence) return sink.endSequence(offset);
      } else for (let count = operandCounts[opcode - 1]; count > 0; count--) cursor.uleb();
      at = cursor.offset;
    }
  }
  throw cursor.error('line program without an end', end);
}

export function runLineProgram(header: LineHeader, sink: LineSink): void {
  for (const cursor = header.program(); !cursor.atEnd;) runSequence(header, cursor, sink);
}
