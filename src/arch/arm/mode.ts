import { integerBytes, readUnsigned } from '../../support/bytes.ts';
import type { MachineState, Surroundings } from '../architecture.ts';
import { ARM_FALLBACK_MODE, ARM_FORCE_MODE } from '../settings.ts';
import type { RegisterFile } from '../common/register-file.ts';

/** The state of an if-then block, in the status register. */
const IF_THEN = 0x0600fc00n;

/** Tells Thumb code from Arm code, and switches the CPU between them. */
export class Modes {
  private readonly thumbBit: bigint;

  constructor(
    private readonly around: Surroundings,
    private readonly registers: RegisterFile,
    private readonly isMicrocontroller: boolean,
  ) {
    this.thumbBit = isMicrocontroller ? 1n << 24n : 1n << 5n;
  }

  isThumb(address: bigint): boolean {
    const { settings } = this.around;
    if (address & 1n) return true;
    if (settings.get(ARM_FORCE_MODE) !== 'auto') return settings.get(ARM_FORCE_MODE) === 'thumb';
    if (this.isMicrocontroller) return true;
    const mapping = this.around.codeAt(address).module?.mappingAt(address);
    if (mapping === 't' || mapping === 'a') return mapping === 't';
    if (settings.get(ARM_FALLBACK_MODE) !== 'auto') return settings.get(ARM_FALLBACK_MODE) === 'thumb';
    return ((this.around.readRegister(this.registers.get('ps')) ?? 0n) & this.thumbBit) !== 0n;
  }

  /** The address as a pointer to code has it, with the low bit set for Thumb. */
  tagged(address: bigint): bigint {
    return this.isThumb(address) ? address | 1n : address;
  }

  /** The status register after a branch through a pointer. */
  statusAt(pointer: bigint, status: bigint): bigint {
    return (status & ~(IF_THEN | this.thumbBit)) | (pointer & 1n ? this.thumbBit : 0n);
  }

  jump(address: bigint, state: MachineState): void {
    const status = this.registers.get('ps');
    const wanted = this.statusAt(this.tagged(address), readUnsigned(state.readRegister(status), 'little'));
    state.writeRegister(status, integerBytes(wanted, 4, 'little'));
    state.writeRegister(this.registers.get('pc'), integerBytes(address & ~1n, 4, 'little'));
  }
}
