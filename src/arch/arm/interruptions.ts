import type { UnwindRow } from '../../symbols/model.ts';
import type { LiveFrame } from '../architecture.ts';
import { lastRow, range, savedInTurn, unwindRow } from '../common/frames.ts';
import { codeIs, fetch } from '../common/instructions.ts';
import type { RegisterFile } from '../common/register-file.ts';
import { D0, LR, PC, PSP, SP, STATUS } from './registers.ts';

/** Each way to make the system call that ends a handler, and the room that a siginfo takes below the ucontext. */
const SIGNAL_RETURNS: readonly (readonly [code: readonly string[], siginfo: number])[] = [
  [['7770a0e3', '770090ef', '772700df', '4ff0770700df'], 0],
  [['ad70a0e3', 'ad0090ef', 'ad2700df', '4ff0ad0700df'], 128],
];
const R0_IN_UCONTEXT = 32;

export function signalRow({ pc, read }: LiveFrame): UnwindRow | undefined {
  const isHere = (code: string): boolean =>
    code.endsWith('a0e3')
      ? [pc, pc - 4n].some((at) => codeIs(read, at, code) && codeIs(read, at + 7n, 'ef'))
      : codeIs(read, pc, code) ||
        (code.endsWith('00df') && codeIs(read, pc + 2n - BigInt(code.length / 2), code));
  const found = SIGNAL_RETURNS.find(([codes]) => codes.some(isHere));
  return (
    found && unwindRow(SP, 0, savedInTurn([...range(0, PC), STATUS], found[1] + R0_IN_UCONTEXT, 4), PC, true)
  );
}

/** A Cortex-M handler is given such a value for its return address. */
export function isExceptionReturn(address: bigint): boolean {
  return address >= 0xffffff80n && address < 0xfffffffen;
}

const [ON_PROCESS_STACK, WITHOUT_FLOATS, WITHOUT_CALLEE_SAVED] = [4n, 0x10n, 0x20n];
const WAS_REALIGNED = 1 << 9;
const FPCCR = 0xe000ef34n;

/** The registers that a Cortex-M pushed as it took an exception. */
export function exceptionRow(
  { pc, read, register }: LiveFrame,
  registers: RegisterFile,
): UnwindRow | undefined {
  if (!isExceptionReturn(pc)) return undefined;
  const base = pc & ON_PROCESS_STACK ? PSP : SP;
  const pointer = registers.dwarf(base);
  if (!pointer) return lastRow(SP, PC, true);
  const first = pc & WITHOUT_CALLEE_SAVED ? 0 : 40;
  const hasFloats = !(pc & WITHOUT_FLOATS);
  const padding = fetch(read, register(pointer) + BigInt(first + 28), 4) & WAS_REALIGNED ? 4 : 0;
  const size = first + 32 + (hasFloats ? 72 : 0) + padding;
  // The room for the floating-point registers stays empty until the handler uses one.
  const savedFloats = hasFloats && !(fetch(read, FPCCR, 4) & 1);
  const saved = [
    ...(first ? savedInTurn(range(4, 11), 8 - size, 4) : []),
    ...savedInTurn([0, 1, 2, 3, 12, LR, PC, STATUS], first - size, 4),
    ...(savedFloats ? savedInTurn(range(D0, D0 + 7), first + 32 - size, 8) : []),
  ];
  return unwindRow(base, size, saved, PC, true);
}
