import type { Architecture } from '../../arch/architecture.ts';
import type { TargetDescription } from '../../arch/description.ts';

/** What a stub's client has to know of the CPU and the program, and only the layers above can tell. */
export interface Machine {
  readonly arch: Architecture;
  /** Settles the architecture, from the stub's description if it has one, and else from the program. */
  identify(description: TargetDescription | undefined): void;
  /** The trap instruction that suits the code at an address. */
  breakpointAt(address: bigint): Uint8Array;
  /** Whether reading the bytes around an address is sure to be harmless, as it is not on a device. */
  isPlainMemory(address: bigint): boolean;
  /** Whether a breakpoint there needs the hardware. */
  isReadOnly(address: bigint): boolean;
}
