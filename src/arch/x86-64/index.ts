import { lazy } from '../../support/lazy.ts';
import type { Platform } from '../../symbols/model.ts';
import { floatType } from '../../symbols/types.ts';
import type { Architecture } from '../architecture.ts';
import type { TargetDescription } from '../description.ts';
import { X86Analysis } from './analysis.ts';
import { alignmentOf } from './classify.ts';
import { SystemVConvention } from './convention.ts';
import { CORE_REGISTERS } from './core-notes.ts';
import { Disassembler } from './disassembler.ts';
import { describeFloatUnit } from './float-unit.ts';
import { guessUnwindRow, inEpilogue, pltSlot, skipPrologue } from './prologue.ts';
import { PACKET_REGISTERS, RegisterSet } from './registers.ts';
import { systemCalls } from './system-calls.ts';

export const X86_64_PLATFORM: Platform = { machine: 62, addressSize: 8, byteOrder: 'little' };

const INT3 = Uint8Array.of(0xcc);
const LONG_DOUBLE = floatType('long double', 16, 'x87');

export function x86_64(registerNames?: ReadonlySet<string>, description?: TargetDescription): Architecture {
  const registers = new RegisterSet(registerNames, description);
  const systemCallNumber = registers.named('orig_rax');
  const pointer = registers.named('fs_base');
  const disassembler = lazy(() => new Disassembler(64));
  return {
    name: 'i386:x86-64',
    platform: X86_64_PLATFORM,
    addressSize: 8,
    byteOrder: 'little',
    longSize: 8,
    charIsSigned: true,
    longDouble: LONG_DOUBLE,

    registers: registers.all,
    pc: registers.get('rip'),
    sp: registers.get('rsp'),
    registerNamed: (name) => registers.named(name),
    dwarfRegister: (number) => registers.dwarf(number),
    writesAfterJump: systemCallNumber ? [{ register: systemCallNumber, value: -1n }] : [],

    threadLayout: pointer && { pointer, vectorOffset: 8, handleOffset: 0, blocksBelow: true },
    systemCalls: lazy(systemCalls),
    coreRegisters: CORE_REGISTERS,

    frameBaseOffset: 16,
    breakpointAt: () => INT3,
    argumentRegisters: ['rdi', 'rsi'],
    pcAfterTrap: 1,
    watchFiresEarly: false,
    packetRegisters: PACKET_REGISTERS,
    convention: new SystemVConvention(registers),
    alignmentOf,

    skipPrologue,
    inEpilogue,
    guessUnwindRow,
    pltSlot,
    describeFloatUnit: (read) => describeFloatUnit((name) => read(registers.get(name))),
    analysis: lazy(() => new X86Analysis()),
    disassemble: (address, read, options) => disassembler().disassemble(address, read, options),
  };
}
