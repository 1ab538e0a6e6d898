import { hex } from '../../support/bytes.ts';
import { lazy } from '../../support/lazy.ts';
import type { Platform } from '../../symbols/model.ts';
import { floatType } from '../../symbols/types.ts';
import type { Architecture, Surroundings } from '../architecture.ts';
import { isLinux } from '../settings.ts';
import { basics } from '../common/basics.ts';
import { CAPSTONE, Capstone } from '../common/capstone.ts';
import { FrameAnalysis } from '../common/frames.ts';
import { fetch } from '../common/instructions.ts';
import { sizesOf } from '../common/register-file.ts';
import { Aapcs64 } from './convention.ts';
import { FRAME_MODEL, signalRow } from './frames.ts';
import { CORE_REGISTERS, registersOf, STANDARD } from './registers.ts';
import { wording } from './syntax.ts';

const BRK = Uint8Array.of(0x00, 0x00, 0x20, 0xd4);
const SIGNATURE = 0xffffn << 48n;

/** A return address may be signed in its top bits. Bit 55 tells what they were. */
function withoutSignature(address: bigint): bigint {
  return (address >> 55n) & 1n ? address | SIGNATURE : address & ~SIGNATURE;
}

export function aarch64(platform: Platform, around: Surroundings): Architecture {
  const registers = registersOf(around.description);
  const capstone = lazy(() => new Capstone(CAPSTONE.aarch64));
  return {
    ...basics(platform, registers, 16),
    ...new FrameAnalysis(FRAME_MODEL).operations,
    name: 'aarch64',
    charIsSigned: false,
    longDouble: floatType('long double', 16, 'quad'),
    coreRegisters: CORE_REGISTERS,
    breakpointAt: () => BRK,
    argumentRegisters: ['x0', 'x1'],
    pcAfterTrap: 0,
    watchFiresEarly: true,
    packetRegisters: sizesOf(STANDARD),
    convention: new Aapcs64(registers, 8),
    setByReturn: new Map([[registers.get('pc'), withoutSignature]]),
    interruptedRow: (frame) => (isLinux(around) ? signalRow(frame) : undefined),
    disassemble(address, read, options) {
      const word = hex(fetch(read, address, 4), 8);
      if (around.codeAt(address).module?.mappingAt(address) === 'd')
        return { length: 4, text: `.word\t${word}` };
      const decoded = capstone().decode(0, read(address, 4), address).at(0);
      return { length: 4, text: decoded ? wording(decoded, options) : `.inst\t${word} ; undefined` };
    },
  };
}
