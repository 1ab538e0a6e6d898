import { hex } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import { lazy } from '../../support/lazy.ts';
import type { Platform } from '../../symbols/model.ts';
import { floatType } from '../../symbols/types.ts';
import type { Architecture, Instruction, Surroundings } from '../architecture.ts';
import { isLinux } from '../settings.ts';
import { basics } from '../common/basics.ts';
import { CAPSTONE, Capstone } from '../common/capstone.ts';
import { FrameAnalysis } from '../common/frames.ts';
import { fetch } from '../common/instructions.ts';
import { sizesOf } from '../common/register-file.ts';
import { RiscvConvention } from './convention.ts';
import { frameModel, lengthAt, signalRow } from './frames.ts';
import { coreRegistersOf, describeRegister, generalRegisters, registersOf } from './registers.ts';
import { wording } from './syntax.ts';

const EBREAK = Uint8Array.of(0x73, 0x00, 0x10, 0x00);
const COMPRESSED_EBREAK = Uint8Array.of(0x02, 0x90);
/** By two bits of the ELF header's flags. */
const FLOAT_SIZES = [0, 4, 8, 16];

function disassembler(word: number): Architecture['disassemble'] {
  const capstone = lazy(() => new Capstone(CAPSTONE.riscv));
  const mode = (word === 8 ? CAPSTONE.rv64 : CAPSTONE.rv32) | CAPSTONE.compressed;
  let upper: { register: string; value: bigint; next: bigint } | undefined;
  return (address, read, options): Instruction => {
    const length = lengthAt(address, read);
    const decoded = capstone().decode(mode, read(address, length), address).at(0);
    if (!decoded) return { length, text: `.${length}byte\t${hex(fetch(read, address, length))}` };
    const text = wording(decoded, address, upper?.next === address ? upper : undefined, (target) =>
      options.formatAddress(BigInt.asUintN(word * 8, target)),
    );
    const [, name, register, digits] = /^(lui|auipc)\t(\w+),(\w+)$/.exec(text) ?? [];
    if (name)
      upper = {
        register,
        value: BigInt.asIntN(32, BigInt(digits) << 12n) + (name === 'lui' ? 0n : address),
        next: address + BigInt(length),
      };
    return { length, text };
  };
}

export function riscv(platform: Platform, around: Surroundings): Architecture {
  const word = platform.addressSize;
  const registers = registersOf(around.description, word);
  const floatSize = around.program
    ? FLOAT_SIZES[(around.program.machineFlags >> 1) & 3]
    : (registers.named('fa0')?.type.size ?? 0);
  return {
    ...basics(platform, registers, 16),
    ...new FrameAnalysis(frameModel(word)).operations,
    name: `riscv:rv${word * 8}`,
    charIsSigned: false,
    longDouble: floatType('long double', 16, 'quad'),
    coreRegisters: coreRegistersOf(word),
    breakpointAt: (address) =>
      orUndefined(() => lengthAt(address, around.read)) === 2 ? COMPRESSED_EBREAK : EBREAK,
    argumentRegisters: ['a0', 'a1'],
    pcAfterTrap: 0,
    watchFiresEarly: true,
    packetRegisters: sizesOf(generalRegisters(word)),
    convention: new RiscvConvention(registers, word, floatSize),
    interruptedRow: (frame) => (isLinux(around) ? signalRow(frame, word) : undefined),
    describeRegister,
    disassemble: disassembler(word),
  };
}
