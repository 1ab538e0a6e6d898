import { DebuggerError, MemoryError } from '../../support/errors.ts';
import type { Client } from '../protocol/client.ts';
import type { RemoteMemory } from '../protocol/memory.ts';

/** How a breakpoint is held: by the stub, with a Z0 or Z1 packet, or by us, as bytes written over the code. */
interface Inserted {
  readonly hardware: boolean;
  readonly instruction: Uint8Array;
  readonly original?: Uint8Array;
  /** As they end a Z0 packet. */
  readonly conditions?: string;
}

/** The breakpoints in one process behind a stub that may or may not hold them for us. */
export class PlainBreakpoints {
  private readonly inserted = new Map<bigint, Inserted>();
  /** Taken out for a while, to be put back as they were. */
  private readonly lifted = new Set<bigint>();

  constructor(
    private readonly client: Client,
    private readonly pid: number,
    private readonly memory: RemoteMemory,
  ) {}

  get addresses(): bigint[] {
    return [...this.inserted.keys()];
  }

  get hardwareCount(): number {
    return [...this.inserted.values()].filter(({ hardware }) => hardware).length;
  }

  has(address: bigint): boolean {
    return this.inserted.has(address) && !this.lifted.has(address);
  }

  isWritten(address: bigint): boolean {
    return this.has(address) && this.inserted.get(address)?.original !== undefined;
  }

  copyFrom({ inserted, lifted }: PlainBreakpoints): void {
    for (const [address, each] of inserted) this.inserted.set(address, each);
    for (const address of lifted) this.lifted.add(address);
  }

  forget(): void {
    this.inserted.clear();
    this.lifted.clear();
  }

  insert(address: bigint, hardware: boolean, instruction: Uint8Array, conditions = ''): void {
    const reply = this.ask('Z', address, { hardware, instruction, conditions });
    if (reply === 'OK') return void this.inserted.set(address, { hardware, instruction, conditions });
    if (hardware)
      throw new DebuggerError('Could not insert hardware breakpoint: the target has none to spare.');
    const original = reply === '' ? this.memory.fetch(address, instruction.length) : undefined;
    if (original?.length !== instruction.length) throw new MemoryError(address);
    this.memory.write(address, instruction);
    this.inserted.set(address, { hardware, instruction, original });
  }

  remove(address: bigint): void {
    this.lift(address);
    this.lifted.delete(address);
    this.inserted.delete(address);
  }

  lift(address: bigint): void {
    const breakpoint = this.inserted.get(address);
    if (!breakpoint || this.lifted.has(address)) return;
    this.lifted.add(address);
    if (!breakpoint.original) return void this.ask('z', address, breakpoint);
    // If other code has been loaded there since, the old bytes must not go over it.
    const now = this.memory.fetch(address, breakpoint.instruction.length);
    if (Buffer.compare(now, breakpoint.instruction) === 0) this.memory.write(address, breakpoint.original);
  }

  restore(address: bigint): void {
    const breakpoint = this.inserted.get(address);
    if (breakpoint && this.lifted.delete(address))
      this.insert(address, breakpoint.hardware, breakpoint.instruction, breakpoint.conditions);
  }

  /** Puts the program's own bytes in place of the breakpoints that we wrote. */
  hide(address: bigint, bytes: Uint8Array): Uint8Array {
    for (const at of this.writtenOver(address, bytes.length))
      this.inserted.get(at)?.original?.forEach((byte, index) => {
        const offset = Number(at - address) + index;
        if (offset >= 0 && offset < bytes.length) bytes[offset] = byte;
      });
    return bytes;
  }

  /** The breakpoints that we wrote, and that share a byte with some memory. */
  writtenOver(address: bigint, length: number): bigint[] {
    return [...this.inserted].flatMap(([at, { original }]) =>
      original && this.has(at) && at < address + BigInt(length) && address < at + BigInt(original.length)
        ? at
        : [],
    );
  }

  private ask(
    letter: 'Z' | 'z',
    address: bigint,
    { hardware, instruction, conditions = '' }: Inserted,
  ): string {
    if (!this.client.select({ pid: this.pid, tid: 0 })) return 'E01';
    const kind = `${letter}${Number(hardware)}`;
    return this.client.optional(
      kind,
      `${kind},${address.toString(16)},${instruction.length}${letter === 'Z' ? conditions : ''}`,
    );
  }
}
