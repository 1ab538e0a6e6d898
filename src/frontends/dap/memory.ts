import type { DebugProtocol } from '@vscode/debugprotocol';
import { instructionAt, instructionsBefore } from '../../control/data/disassembly.ts';
import { symbolize } from '../../expr/print/address.ts';
import { hex } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { Adapter, Handlers } from './adapter.ts';

const PAGE = 4096n;

export function addressOf(reference: string, offset = 0): bigint {
  return BigInt.asUintN(64, BigInt(reference) + BigInt(offset));
}

function placeholder(address: bigint): DebugProtocol.DisassembledInstruction {
  return { address: hex(BigInt.asUintN(64, address)), instruction: '??', presentationHint: 'invalid' };
}

function describeCode(
  { debug: { inferior, sources }, client }: Adapter,
  address: bigint,
): [DebugProtocol.DisassembledInstruction, number] {
  const decoded = orUndefined(() => instructionAt(inferior, address));
  if (!decoded) return [placeholder(address), 1];
  const symbol = symbolize(inferior, address, 'function');
  const position = inferior.space.codeAt(address).line();
  const place = position && client.place(sources, position);
  const described = {
    address: hex(address),
    instruction: decoded.text,
    instructionBytes: [...decoded.bytes].map((byte) => byte.toString(16).padStart(2, '0')).join(' '),
    symbol: symbol && Number(symbol.offset) === 0 ? symbol.name : undefined,
    location: place?.source,
    line: place?.line,
  };
  return [described, decoded.bytes.length];
}

/** The client counts on getting as many as it asks for, each at its index, so gaps are filled. */
function* codeFrom(
  adapter: Adapter,
  origin: bigint,
  offset: number,
): Generator<DebugProtocol.DisassembledInstruction> {
  const { inferior, interrupt } = adapter.debug;
  const earlier = offset < 0 ? (orUndefined(() => instructionsBefore(inferior, origin, -offset)) ?? []) : [];
  for (let gap = -offset - earlier.length; gap > 0; gap--)
    yield placeholder((earlier.at(0) ?? origin) - BigInt(gap));
  for (const address of earlier) yield describeCode(adapter, address)[0];
  for (let [address, index] = [origin, 0]; ; index++) {
    interrupt.poll();
    const [instruction, length] = describeCode(adapter, address);
    if (index >= offset) yield instruction;
    address += BigInt(length);
  }
}

export const MEMORY_HANDLERS: Handlers<'readMemory' | 'writeMemory' | 'disassemble'> = {
  readMemory({ debug }, { memoryReference, offset, count }) {
    const address = addressOf(memoryReference, offset);
    const bytes = debug.inferior.memory.readSome(address, count);
    const restOfPage = Number(PAGE - ((address + BigInt(bytes.length)) % PAGE));
    return {
      address: hex(address),
      data: Buffer.from(bytes).toString('base64'),
      unreadableBytes: Math.min(count - bytes.length, restOfPage) || undefined,
    };
  },
  writeMemory({ debug, client }, { memoryReference, offset, data }) {
    const bytes = Buffer.from(data, 'base64');
    debug.inferior.memory.write(addressOf(memoryReference, offset), bytes);
    if (client.traits.supportsInvalidatedEvent) client.notify('invalidated', { areas: ['variables'] });
    return { bytesWritten: bytes.length };
  },
  disassemble(adapter, { memoryReference, offset, instructionOffset = 0, instructionCount }) {
    const instructions: DebugProtocol.DisassembledInstruction[] = [];
    for (const each of codeFrom(adapter, addressOf(memoryReference, offset), instructionOffset)) {
      if (instructions.length === instructionCount) break;
      instructions.push(each);
    }
    return { instructions };
  },
};
