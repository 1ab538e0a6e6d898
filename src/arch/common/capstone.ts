import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { DebuggerError } from '../../support/errors.ts';

export const CAPSTONE = {
  arm: 0,
  aarch64: 1,
  riscv: 15,
  thumb: 16,
  mClass: 32,
  v8: 64,
  rv32: 1,
  rv64: 2,
  compressed: 4,
} as const;

export interface Decoded {
  readonly length: number;
  readonly mnemonic: string;
  readonly operands: string;
}

interface Library {
  _malloc(size: number): number;
  _cs_open(architecture: number, mode: number, handle: number): number;
  _cs_disasm(
    handle: number,
    code: number,
    size: number,
    address: bigint,
    count: number,
    result: number,
  ): number;
  _cs_free(instructions: number, count: number): void;
}

interface Instance {
  readonly exports: Readonly<Record<string, unknown>>;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => Instance;
  Memory: new () => { readonly buffer: ArrayBuffer };
};

/** Offsets in a cs_insn, and its size. */
const [LENGTH, MNEMONIC, OPERANDS, RECORD_SIZE] = [16, 42, 74, 240];
const MOST_BYTES = 32;

/** The package's factory gives a promise, but it fills in the C functions as soon as it is handed an instance. */
function loadLibrary(): { library: Library; heap: () => Buffer } {
  const require = createRequire(import.meta.url);
  const code = new WebAssembly.Module(
    readFileSync(require.resolve('@alexaltea/capstone-js/dist/capstone.wasm')),
  );
  let exported: unknown[] = [];
  const library = {
    instantiateWasm(imports: object, receive: (instance: Instance) => void): void {
      const instance = new WebAssembly.Instance(code, imports);
      exported = Object.values(instance.exports);
      receive(instance);
    },
  };
  (require('@alexaltea/capstone-js') as (module: object) => unknown)(library);
  const memory = exported.find((each) => each instanceof WebAssembly.Memory);
  if (!memory) throw new DebuggerError('The disassembler could not be loaded.');
  return { library: library as unknown as Library, heap: () => Buffer.from(memory.buffer) };
}

/** Capstone's decoder for one architecture, in any of its modes. */
export class Capstone {
  private readonly loaded = loadLibrary();
  private readonly result = this.loaded.library._malloc(4 + MOST_BYTES);
  private readonly handles = new Map<number, number>();

  constructor(private readonly architecture: number) {}

  /** Fewer than `count` where the bytes end or are no instruction. */
  decode(mode: number, bytes: Uint8Array, address: bigint, count = 1): Decoded[] {
    const { library, heap } = this.loaded;
    const handle = this.handleFor(mode);
    const code = bytes.subarray(0, MOST_BYTES);
    heap().set(code, this.result + 4);
    const found = library._cs_disasm(handle, this.result + 4, code.length, address, count, this.result);
    const memory = heap();
    const first = memory.readUInt32LE(this.result);
    const text = (at: number): string => memory.toString('latin1', at, memory.indexOf(0, at));
    const decoded = Array.from({ length: found }, (_, index) => {
      const at = first + index * RECORD_SIZE;
      return {
        length: memory.readUInt16LE(at + LENGTH),
        mnemonic: text(at + MNEMONIC),
        operands: text(at + OPERANDS),
      };
    });
    if (found > 0) library._cs_free(first, found);
    return decoded;
  }

  private handleFor(mode: number): number {
    const { library, heap } = this.loaded;
    const known = this.handles.get(mode);
    if (known !== undefined) return known;
    if (library._cs_open(this.architecture, mode, this.result) !== 0)
      throw new DebuggerError('The disassembler lacks this CPU.');
    const handle = heap().readUInt32LE(this.result);
    this.handles.set(mode, handle);
    return handle;
  }
}

/** Capstone's numbers may be negative and in hex, which BigInt does not take together. */
export function numberIn(text: string): bigint {
  return text.startsWith('-') ? -BigInt(text.slice(1)) : BigInt(text);
}

export function inDecimal(text: string): string {
  return text.replace(/\b0x[\da-f]+/g, (digits) => String(BigInt(digits)));
}

export function statement(mnemonic: string, operands: string): string {
  return operands ? `${mnemonic}\t${operands}` : mnemonic;
}
