import { createRequire } from 'node:module';
import type * as Iced from 'iced-x86';
import { attempt, DebuggerError, orUndefined } from '../../support/errors.ts';
import type { DisassemblyOptions, Instruction, ReadMemory } from '../architecture.ts';
import { DISASSEMBLY_FLAVOR } from '../settings.ts';
import { InstructionPrinter, MNEMONIC_WIDTH } from './instruction-printer.ts';

const LONGEST_INSTRUCTION = 15;

/** The bytes that an instruction could span, and the error that cut them short, if one did. */
export function readCode(address: bigint, read: ReadMemory): { bytes: Uint8Array; error?: DebuggerError } {
  let error: DebuggerError | undefined;
  for (let length = LONGEST_INSTRUCTION; length > 0; length--) {
    const bytes = attempt(() => read(address, length));
    if (!(bytes instanceof DebuggerError)) return { bytes, error };
    error = bytes;
  }
  throw error;
}

function shortenedMnemonic(_whole: string, rest: string, space: string): string {
  return space ? `${`f${rest}`.padEnd(MNEMONIC_WIDTH)} ` : `f${rest}`;
}

export function loadIced(): typeof Iced {
  return createRequire(import.meta.url)('iced-x86') as typeof Iced;
}

export class Disassembler {
  private readonly iced = loadIced();
  private readonly printer = new InstructionPrinter(this.iced);

  constructor(private readonly bits: 32 | 64) {}

  disassemble(address: bigint, read: ReadMemory, options: DisassemblyOptions): Instruction {
    const first = this.decode(address, read, options);
    if (first.text !== 'fwait') return first;
    // fstsw and its like are written as one instruction, though they are fwait and then fnstsw.
    const second = orUndefined(() => this.decode(address + 1n, read, options));
    if (!second || !/^fn(st|init|clex|save)/.test(second.text)) return first;
    return { length: second.length + 1, text: second.text.replace(/^fn(\w+)( ?)/, shortenedMnemonic) };
  }

  private decode(address: bigint, read: ReadMemory, options: DisassemblyOptions): Instruction {
    const { Decoder, DecoderError, DecoderOptions } = this.iced;
    const { bytes, error } = readCode(address, read);
    const decoder = new Decoder(this.bits, bytes, DecoderOptions.NoInvalidCheck | DecoderOptions.MPX);
    decoder.ip = address;
    const instruction = decoder.decode();
    try {
      if (error && decoder.lastError === DecoderError.NoMoreBytes) throw error;
      if (instruction.isInvalid) return { length: 1, text: '(bad)' };
      const { length } = instruction;
      const flavor = options.settings.get(DISASSEMBLY_FLAVOR);
      const text = this.printer.print(instruction, bytes.subarray(0, length), flavor, (target) =>
        options.formatAddress(target),
      );
      return { length, text };
    } finally {
      // These live in WebAssembly memory, which is not collected.
      instruction.free();
      decoder.free();
    }
  }
}
