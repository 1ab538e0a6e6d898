/* The notes that Linux puts in a core, as far as they are the same for every CPU. */
import { integerBytes, packFields } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';
import { decodeText, encodeText } from '../../support/text.ts';
import type { AddressRange, Platform } from '../../symbols/model.ts';

export const NT = { PRSTATUS: 1, PRPSINFO: 3, AUXV: 6, SIGINFO: 0x53494749, FILE: 0x46494c45 } as const;

const CURRENT_SIGNAL = 12;
const [IDS_SIZE, NAME_SIZE, COMMAND_SIZE] = [16, 16, 80];

/** NT_PRSTATUS, which opens each thread's notes. */
export interface ThreadStatus {
  readonly tid: number;
  /** By Linux's numbering. */
  readonly signal: number;
  readonly general: Uint8Array;
}

/** NT_PRPSINFO. */
export interface ProcessSummary {
  readonly pid: number;
  readonly name: string;
  /** Cut to 79 bytes. */
  readonly command: string;
}

/** An entry of NT_FILE. */
export interface FileMapping extends AddressRange {
  readonly offset: bigint;
  readonly path: string;
}

function statusLayout(word: number): { tid: number; general: number } {
  return { tid: 16 + 2 * word, general: 32 + 10 * word };
}

export function decodeStatus(bytes: Uint8Array, { addressSize, byteOrder }: Platform): ThreadStatus {
  const cursor = new Cursor(bytes, byteOrder, "a thread's status");
  const { tid, general } = statusLayout(addressSize);
  return {
    signal: cursor.seek(CURRENT_SIGNAL).u16(),
    tid: cursor.seek(tid).u32(),
    general: bytes.subarray(general),
  };
}

export function encodeStatus(status: ThreadStatus, { addressSize, byteOrder }: Platform): Uint8Array {
  const { tid, general } = statusLayout(addressSize);
  const bytes = new Uint8Array(general + status.general.length + addressSize);
  bytes.set(packFields(byteOrder, [status.signal, 4], [0, 8], [status.signal, 2]));
  bytes.set(packFields(byteOrder, [status.tid, 4]), tid);
  bytes.set(status.general, general);
  return bytes;
}

/** The fields at its start differ in size from CPU to CPU, so it is read from the end. */
export function decodeSummary(bytes: Uint8Array, { byteOrder }: Platform): ProcessSummary {
  const cursor = new Cursor(bytes, byteOrder, "the process's summary");
  const text = (size: number): string => decodeText(cursor.bytes(size)).split('\0')[0];
  const pid = cursor.seek(bytes.length - COMMAND_SIZE - NAME_SIZE - IDS_SIZE).u32();
  cursor.skip(IDS_SIZE - 4);
  return { pid, name: text(NAME_SIZE), command: text(COMMAND_SIZE).trimEnd() };
}

export function encodeSummary({ pid, name, command }: ProcessSummary, platform: Platform): Uint8Array {
  const text = (value: string, size: number): Uint8Array =>
    Buffer.concat([encodeText(value).subarray(0, size - 1)], size);
  return Buffer.concat([
    new Uint8Array(3 * platform.addressSize),
    integerBytes(BigInt(pid), 4, platform.byteOrder),
    new Uint8Array(IDS_SIZE - 4),
    text(name, NAME_SIZE),
    text(command, COMMAND_SIZE),
  ]);
}

export function decodeMappings(bytes: Uint8Array, { addressSize, byteOrder }: Platform): FileMapping[] {
  const cursor = new Cursor(bytes, byteOrder, 'the list of mapped files');
  const count = cursor.unsigned(addressSize);
  const pageSize = cursor.bigUnsigned(addressSize);
  const table = cursor.take(count * 3 * addressSize);
  const word = (): bigint => table.bigUnsigned(addressSize);
  return Array.from({ length: count }, () => ({
    start: word(),
    end: word(),
    offset: word() * pageSize,
    path: cursor.string(),
  }));
}

export function encodeMappings(
  mappings: readonly FileMapping[],
  { addressSize, byteOrder }: Platform,
): Uint8Array {
  const words = [
    BigInt(mappings.length),
    1n,
    ...mappings.flatMap(({ start, end, offset }) => [start, end, offset]),
  ];
  return Buffer.concat([
    ...words.map((word) => integerBytes(word, addressSize, byteOrder)),
    ...mappings.map(({ path }) => encodeText(`${path}\0`)),
  ]);
}
