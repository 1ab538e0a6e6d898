import { hex } from '../../support/bytes.ts';
import { lazy } from '../../support/lazy.ts';
import type { Platform } from '../../symbols/model.ts';
import { floatType } from '../../symbols/types.ts';
import type { Architecture, Register, Surroundings } from '../architecture.ts';
import { ARCHITECTURE, isLinux } from '../settings.ts';
import { basics } from '../common/basics.ts';
import { CAPSTONE } from '../common/capstone.ts';
import { FrameAnalysis } from '../common/frames.ts';
import { fetch } from '../common/instructions.ts';
import { buildOf } from './attributes.ts';
import { Aapcs } from './convention.ts';
import { Disassembler } from './disassembler.ts';
import { indexedRow } from './exception-index.ts';
import { exceptionRow, isExceptionReturn, signalRow } from './interruptions.ts';
import { Modes } from './mode.ts';
import { frameModel } from './prologue.ts';
import { CORE_REGISTERS, packetRegisters, registersOf } from './registers.ts';

export { VERSION_NAMES as ARM_VERSIONS } from './attributes.ts';

/** Linux takes certain undefined instructions for breakpoints; elsewhere there is bkpt. */
const TRAPS = {
  linux: { arm: Uint8Array.of(0xf0, 0x01, 0xf0, 0xe7), thumb: Uint8Array.of(0x01, 0xde) },
  bare: { arm: Uint8Array.of(0x70, 0x00, 0x20, 0xe1), thumb: Uint8Array.of(0xbe, 0xbe) },
};

export function arm(platform: Platform, around: Surroundings): Architecture {
  const { description, settings } = around;
  const build = buildOf(around.program);
  const name = settings.get(ARCHITECTURE) === 'auto' ? (build.name ?? 'arm') : settings.get(ARCHITECTURE);
  const isMicrocontroller = description?.registers.length
    ? description.registers.some(({ feature }) => feature.endsWith('.m-profile'))
    : build.isMicrocontroller || name.includes('-m');
  const registers = registersOf(description, isMicrocontroller);
  // A Thumb program, which starts at an odd address, keeps its frame pointer in a low register.
  registers.alias(isMicrocontroller || (around.program?.entry ?? 0n) & 1n ? 'r7' : 'r11', 'fp');
  const modes = new Modes(around, registers, isMicrocontroller);
  const frames = new FrameAnalysis(frameModel(modes));
  const disassembler = lazy(() => new Disassembler(isMicrocontroller ? CAPSTONE.mClass : 0));
  const codeAddress = (address: bigint): bigint =>
    isMicrocontroller && isExceptionReturn(address) ? address : address & ~1n;
  return {
    ...basics(platform, registers, 8),
    ...frames.operations,
    name,
    charIsSigned: false,
    longDouble: floatType('long double', 8, 'double'),
    coreRegisters: CORE_REGISTERS,
    breakpointAt: (address) =>
      TRAPS[isLinux(around) && !isMicrocontroller ? 'linux' : 'bare'][
        modes.isThumb(address) ? 'thumb' : 'arm'
      ],
    argumentRegisters: ['r0', 'r1'],
    pcAfterTrap: 0,
    watchFiresEarly: true,
    packetRegisters: packetRegisters(isMicrocontroller),
    convention: new Aapcs(registers, modes, build.hardFloat),
    codeAddress,
    jump: (address, state) => modes.jump(address, state),
    setByReturn: new Map<Register, (address: bigint, own: () => bigint) => bigint>([
      [registers.get('pc'), codeAddress],
      [registers.get('ps'), (address, own) => modes.statusAt(address, own())],
    ]),
    interruptedRow: (frame) =>
      isMicrocontroller ? exceptionRow(frame, registers) : isLinux(around) ? signalRow(frame) : undefined,
    guessUnwindRow(code) {
      // A call may be its function's last instruction, so the entry is found by the function's start.
      const address = code.start ?? code.pc - 1n;
      return frames.guess(code, () => indexedRow(around.codeAt(address).module, address));
    },
    disassemble(address, read, options) {
      // The constants that code keeps among its instructions.
      if (address % 4n === 0n && around.codeAt(address).module?.mappingAt(address) === 'd')
        return { length: 4, text: `.word\t${hex(fetch(read, address, 4), 8)}` };
      return modes.isThumb(address)
        ? disassembler().thumb(address & ~1n, read, options)
        : disassembler().arm(address, read, options);
    },
  };
}
