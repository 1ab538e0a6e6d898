import { lazy } from '../../support/lazy.ts';
import type { Platform } from '../../symbols/model.ts';
import { floatType } from '../../symbols/types.ts';
import type { Architecture, Surroundings } from '../architecture.ts';
import { isLinux } from '../settings.ts';
import { basics } from '../common/basics.ts';
import { FrameAnalysis } from '../common/frames.ts';
import { sizesOf } from '../common/register-file.ts';
import { Disassembler } from '../x86-64/disassembler.ts';
import { describeFloatUnit } from '../x86-64/float-unit.ts';
import { Cdecl } from './convention.ts';
import { FRAME_MODEL, signalRow } from './frames.ts';
import { CORE_REGISTERS, registersOf, STANDARD } from './registers.ts';

const INT3 = Uint8Array.of(0xcc);

export function i386(platform: Platform, around: Surroundings): Architecture {
  const registers = registersOf(around.description);
  const systemCallNumber = registers.named('orig_eax');
  const disassembler = lazy(() => new Disassembler(32));
  return {
    ...basics(platform, registers, 4),
    ...new FrameAnalysis(FRAME_MODEL).operations,
    name: 'i386',
    charIsSigned: true,
    longDouble: floatType('long double', 12, 'x87'),
    writesAfterJump: systemCallNumber ? [{ register: systemCallNumber, value: -1n }] : [],
    frameBaseOffset: 8,
    coreRegisters: CORE_REGISTERS,
    breakpointAt: () => INT3,
    argumentRegisters: [],
    pcAfterTrap: 1,
    watchFiresEarly: false,
    packetRegisters: sizesOf(STANDARD),
    convention: new Cdecl(registers, 4),
    interruptedRow: (frame) => (isLinux(around) ? signalRow(frame) : undefined),
    describeFloatUnit: (read) => describeFloatUnit((name) => read(registers.get(name))),
    disassemble: (address, read, options) => disassembler().disassemble(address, read, options),
  };
}
