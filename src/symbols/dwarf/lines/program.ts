import type { Cursor } from '../../../support/cursor.ts';
import type { LineHeader } from './header.ts';

const LNS = {
  extended: 0,
  copy: 1,
  advance_pc: 2,
  advance_line: 3,
  set_file: 4,
  negate_stmt: 6,
  const_add_pc: 8,
  fixed_advance_pc: 9,
  set_prologue_end: 10,
} as const;
const LNE = { end_sequence: 1, set_address: 2, set_discriminator: 4 } as const;

/** The registers of the line-number machine. */
export class LineState {
  /** The address last set outright, and the distance from it: rows need no BigInt. */
  base = 0n;
  offset = 0;
  file = 1;
  line = 1;
  discriminator = 0;
  prologueEnd = false;

  constructor(public isStatement: boolean) {}
}

export interface LineSink {
  /** The state has a new base. */
  rebase(state: LineState): void;
  row(state: LineState): void;
  endSequence(state: LineState): void;
}

function emit(state: LineState, sink: LineSink): void {
  sink.row(state);
  state.discriminator = 0;
  state.prologueEnd = false;
}

/** Tells whether the sequence goes on. */
function runExtended(cursor: Cursor, state: LineState, sink: LineSink): boolean {
  const length = cursor.uleb();
  const end = cursor.skip(length) + length;
  const opcode = length > 0 ? cursor.seek(end - length).u8() : 0;
  if (opcode === LNE.set_discriminator) state.discriminator = cursor.uleb();
  else if (opcode === LNE.set_address) {
    if (length > 9) throw cursor.error('overlong address');
    state.base = cursor.bigUnsigned(length - 1);
    state.offset = 0;
    sink.rebase(state);
  }
  cursor.seek(end);
  return opcode !== LNE.end_sequence;
}

function runSequence(header: LineHeader, cursor: Cursor, sink: LineSink): void {
  const { opcodeBase, lineBase, lineRange, minimumInstructionLength: step } = header;
  const state = new LineState(header.defaultIsStatement);
  while (!cursor.atEnd) {
    const opcode = cursor.u8();
    if (opcode >= opcodeBase) {
      state.offset += (((opcode - opcodeBase) / lineRange) | 0) * step;
      state.line += lineBase + ((opcode - opcodeBase) % lineRange);
      emit(state, sink);
    } else if (opcode === LNS.extended) {
      if (!runExtended(cursor, state, sink)) break;
    } else if (opcode === LNS.copy) emit(state, sink);
    else if (opcode === LNS.advance_pc) state.offset += cursor.uleb() * step;
    else if (opcode === LNS.advance_line) state.line += cursor.sleb();
    else if (opcode === LNS.set_file) state.file = cursor.uleb();
    else if (opcode === LNS.negate_stmt) state.isStatement = !state.isStatement;
    else if (opcode === LNS.const_add_pc) state.offset += (((255 - opcodeBase) / lineRange) | 0) * step;
    else if (opcode === LNS.fixed_advance_pc) state.offset += cursor.u16();
    else if (opcode === LNS.set_prologue_end) state.prologueEnd = true;
    else for (let count = header.operandCounts[opcode - 1]; count > 0; count--) cursor.uleb();
  }
  sink.endSequence(state);
}

export function runLineProgram(header: LineHeader, sink: LineSink): void {
  for (const cursor = header.program(); !cursor.atEnd;) runSequence(header, cursor, sink);
}
