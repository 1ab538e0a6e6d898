import {
  blocksByAddress,
  blocksByLine,
  type DisassembledInstruction,
  functionAround,
  instructionsIn,
  type SourceBlock,
} from '../../../control/data/disassembly.ts';
import { evaluate } from '../../../expr/evaluate.ts';
import { toAddress } from '../../../expr/operators/kinds.ts';
import { parseExpressionList } from '../../../expr/parse.ts';
import { paddedAddress, symbolize } from '../../../expr/print/address.ts';
import type { Frame } from '../../../stack/frame.ts';
import { hex } from '../../../support/bytes.ts';
import { attempt, DebuggerError } from '../../../support/errors.ts';
import { autoBooleanSetting } from '../../../support/settings.ts';
import { visible } from '../../../support/text.ts';
import type { AddressRange, SourceFile } from '../../../symbols/model.ts';
import { Listing, printFileName } from '../../files/source-lines.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeExpression } from '../../table/completers.ts';

export const DISASSEMBLE_NEXT_LINE: ReturnType<typeof autoBooleanSetting> = {
  ...autoBooleanSetting(
    'disassemble-next-line',
    'Whether a stop also shows the instructions of its line.\nWith "auto" it shows the next instruction, and only where there is no line.',
    "Debugger's willingness to use disassemble-next-line is %s.",
  ),
  initial: 'off',
};

interface Layout {
  readonly bytes: boolean;
  /** Off where a heading has already named the function. */
  readonly names: boolean;
}

/** Wide enough for most instructions, so that their text lines up. */
const BYTES_WIDTH = 19;

function printInstructions(
  session: Session,
  instructions: Iterable<DisassembledInstruction>,
  layout: Layout,
): void {
  const { out, debug } = session;
  const pc = debug.context().frame?.pc;
  for (const { address, bytes, text } of instructions) {
    out.text(address === pc ? '=> ' : '   ');
    out.field('address', paddedAddress(debug.inferior, address), 'address');
    const symbol = symbolize(debug.inferior, address, 'function', true);
    if (symbol) {
      out.text(' <');
      if (layout.names) out.field('func-name', visible(symbol.name), 'function');
      out.text(`${symbol.offset < 0n ? '' : '+'}${symbol.offset}>`);
    }
    out.text(':\t');
    if (layout.bytes) {
      out.field(
        'opcodes',
        Array.from(bytes, (byte) => hex(byte, 2).slice(2))
          .join(' ')
          .padEnd(BYTES_WIDTH),
      );
      out.text('\t');
    }
    out.field('inst', text);
    out.text('\n');
  }
}

function printLines(session: Session, { file, first, line }: NonNullable<SourceBlock['source']>): void {
  for (let each = first; each <= line; each++) session.state(Listing).printAtStop({ file, line: each });
}

function printByAddress(session: Session, range: AddressRange, layout: Layout): void {
  let lastFile: SourceFile | undefined;
  for (const { source, instructions } of blocksByAddress(session.debug.inferior, range)) {
    if (lastFile) session.print('\n');
    if (source && source.file !== lastFile) {
      printFileName(session, source.file);
      session.print(':\n');
    }
    if (source) printLines(session, source);
    lastFile = source?.file;
    printInstructions(session, instructions, layout);
  }
}

function printByLine(session: Session, range: AddressRange, layout: Layout): void {
  for (const { source, instructions } of blocksByLine(session.debug.inferior, range)) {
    if (source) printLines(session, source);
    printInstructions(session, instructions, layout);
    if (source) session.print('\n');
  }
}

/** What `set disassemble-next-line` adds after a frame's source line. */
export function printNextInstructions(session: Session, frame: Frame): void {
  const wanted = session.settings.get(DISASSEMBLE_NEXT_LINE);
  const line = frame.activation.code.line();
  if (wanted === 'off' || (wanted === 'auto' && line)) return;
  const instructions = instructionsIn(
    session.debug.inferior,
    line ?? { start: frame.pc, end: frame.pc + 1n },
  );
  const fault = attempt(() => printInstructions(session, instructions, { bytes: true, names: true }));
  if (fault instanceof DebuggerError) session.out.error(`${fault.message}\n`);
}

function parseModifiers(args: string): [string, string] {
  const [whole = '', modifiers = ''] = /^\/(\S*)\s*/.exec(args) ?? [];
  if (whole && !modifiers) throw new DebuggerError('Missing modifier.');
  if (/[^mrsb]/.test(modifiers)) throw new DebuggerError('Invalid disassembly modifier.');
  if (modifiers.includes('m') && modifiers.includes('s'))
    throw new DebuggerError('Cannot specify both /m and /s.');
  return [modifiers, args.slice(whole.length)];
}

function codeNamed({ debug }: Session, text: string): { name?: string; ranges: readonly AddressRange[] } {
  const context = debug.context();
  const [start, second] = parseExpressionList(text, context);
  const first = start
    ? toAddress(evaluate(start, context), context)
    : debug.requireFrame('No frame selected.').activation.code.address;
  if (second) {
    const isLength = /^,\s*\+/.test(context.language.parse(text, context, { stopAtComma: true }).rest);
    return {
      ranges: [
        { start: first, end: toAddress(evaluate(second, context), context) + (isLength ? first : 0n) },
      ],
    };
  }
  const found = functionAround(debug.inferior, first);
  if (found) return found;
  throw new DebuggerError(
    `No function contains ${start ? 'specified address' : 'program counter for selected frame'}.`,
  );
}

function disassemble(session: Session, args: string): void {
  const { out } = session;
  const [modifiers, rest] = parseModifiers(args);
  const { name, ranges } = codeNamed(session, rest);
  if (modifiers === '' && name !== undefined && session.viewer?.showCode(ranges[0].start)) return;
  const layout = { bytes: /[rb]/.test(modifiers), names: name === undefined };
  const span = ({ start, end }: AddressRange): string => `${hex(start)} to ${hex(end)}`;
  out.text(`Dump of assembler code ${name === undefined ? `from ${span(ranges[0])}` : 'for function '}`);
  if (name !== undefined) out.field('func-name', visible(name), 'function');
  out.text(':\n');
  for (const range of ranges) {
    if (ranges.length > 1) out.text(`Address range ${span(range)}:\n`);
    if (modifiers.includes('s')) printByAddress(session, range, layout);
    else if (modifiers.includes('m')) printByLine(session, range, layout);
    else printInstructions(session, instructionsIn(session.debug.inferior, range), layout);
  }
  out.text('End of assembler dump.\n');
}

export const DISASSEMBLE_COMMAND: Command = {
  name: 'disassemble',
  helpClass: 'data',
  help: `Show machine instructions.
Usage: disassemble [/MODIFIERS] [ADDRESS | START,END | START,+LENGTH]
One address shows the function around it, and none the selected frame's function.
/r or /b adds each instruction's bytes. /s adds the source lines, in the order of the code.
/m follows the order of the source instead, and leaves out code inlined from other files.`,
  complete: completeExpression,
  run: disassemble,
};
