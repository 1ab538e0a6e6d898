import type { Platform } from '../../symbols/model.ts';
import type { Architecture } from '../architecture.ts';
import { alignmentOf } from './layout.ts';
import type { RegisterFile } from './register-file.ts';

type Basics = Pick<
  Architecture,
  | 'platform'
  | 'addressSize'
  | 'byteOrder'
  | 'longSize'
  | 'registers'
  | 'pc'
  | 'sp'
  | 'registerNamed'
  | 'dwarfRegister'
  | 'writesAfterJump'
  | 'systemCalls'
  | 'alignmentOf'
  | 'pltSlot'
>;

/** The parts of an Architecture that follow from its platform and registers. */
export function basics(platform: Platform, registers: RegisterFile, largestAlignment: number): Basics {
  return {
    platform,
    addressSize: platform.addressSize,
    byteOrder: platform.byteOrder,
    longSize: platform.addressSize,
    registers: registers.all,
    pc: registers.get('pc'),
    sp: registers.get('sp'),
    registerNamed: (name) => registers.named(name),
    dwarfRegister: (number) => registers.dwarf(number),
    writesAfterJump: [],
    systemCalls: () => ({ names: new Map(), groups: new Map() }),
    alignmentOf: (type) => alignmentOf(type, largestAlignment),
    pltSlot: () => undefined,
  };
}
