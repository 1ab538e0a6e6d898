import { machineState } from '../../stack/registers.ts';
import { hex, readUnsigned } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { LinkerSymbol } from '../../symbols/model.ts';
import { readMemory } from '../../target/memory.ts';
import type { Inferior } from '../inferior.ts';
import type { Thread } from '../thread.ts';

/** A resolver that has been entered, and where it will come back with its answer. */
interface Resolution {
  readonly resolver: bigint;
  readonly thread: Thread;
  readonly returnAddress: bigint;
}

/**
 * The symbol of an indirect function, such as the C library's memcpy, names a resolver that picks the
 * code for this machine. This finds out what it picked, without running anything of its own accord.
 */
export class IndirectFunctions {
  private readonly chosen = new Map<bigint, bigint>();
  private underWay: Resolution[] = [];

  constructor(private readonly inferior: Inferior) {}

  get returnAddresses(): bigint[] {
    return this.underWay.map(({ returnAddress }) => returnAddress);
  }

  /** Undefined until the program has asked the resolver. */
  targetOf(symbol: LinkerSymbol): bigint | undefined {
    if (!this.inferior.target?.process) return undefined;
    return this.chosen.get(symbol.address) ?? this.boundTarget(symbol);
  }

  entered(thread: Thread): void {
    const returnAddress = thread.stack.innermost.returnsTo?.pc;
    if (returnAddress !== undefined) this.underWay.push({ resolver: thread.pc, thread, returnAddress });
  }

  /** To be told of each trap. Moves breakpoints from a resolver that has answered to its choice. */
  trapped(thread: Thread, pc: bigint): void {
    const done = this.underWay.findLast((each) => each.thread === thread && each.returnAddress === pc);
    if (!done) return;
    const { arch, types, debug } = this.inferior;
    this.underWay = this.underWay.filter((each) => each !== done);
    const answer = arch.convention.readReturnValue(types.codePointer, machineState(thread));
    if (answer) this.chosen.set(done.resolver, readUnsigned(answer.bytes, arch.byteOrder));
    debug.breakpoints.rebind();
  }

  forget(): void {
    this.chosen.clear();
    this.underWay = [];
  }

  /** What the dynamic linker has left in a slot for the function, if it has bound one. */
  private boundTarget({ name, address, module }: LinkerSymbol): bigint | undefined {
    const { arch, memory, space } = this.inferior;
    const read = (at: bigint, length: number): Uint8Array => readMemory(memory, at, length);
    const isBound = space.linkerSymbol(name)?.address === address;
    const users = isBound ? space.modules : [];
    const stubs = [
      ...users.flatMap((each) => each.linkerSymbolsNamed(`${name}@plt`)),
      ...module.linkerSymbolsNamed(`*ABS*+${hex(address - module.bias)}@plt`),
    ];
    const slots = [
      ...users.flatMap((each) => each.slotFor(name) ?? []),
      ...stubs.flatMap((stub) => arch.pltSlot(stub.address, read) ?? []),
    ];
    return slots
      .flatMap((slot) => orUndefined(() => readUnsigned(read(slot, arch.addressSize), arch.byteOrder)) ?? [])
      .find((target) => target !== address && space.moduleAt(target)?.sectionAt(target)?.name === '.text');
  }
}
