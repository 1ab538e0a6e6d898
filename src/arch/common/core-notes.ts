import type { CoreRegisters } from '../architecture.ts';
import { type Run, sizesOf } from './register-file.ts';

export interface RegisterNote {
  readonly owner: 'CORE' | 'LINUX';
  readonly type: number;
  readonly runs: readonly Run[];
}

function unpack(runs: readonly Run[], bytes: Uint8Array | undefined): [string, Uint8Array][] {
  let end = 0;
  return sizesOf(runs).flatMap(([name, size]) => {
    end += size;
    return name && bytes && end <= bytes.length
      ? [[name, bytes.subarray(end - size, end)] as [string, Uint8Array]]
      : [];
  });
}

/** For cores whose notes are plain rows of registers. A register with no name is padding. */
export function coreRegisters(general: readonly Run[], others: readonly RegisterNote[]): CoreRegisters {
  return {
    decode: (status, ofThread) =>
      new Map([
        ...unpack(general, status),
        ...others.flatMap(({ type, runs }) => unpack(runs, ofThread(type))),
      ]),
    encode(read) {
      const pack = (runs: readonly Run[]): Uint8Array =>
        Buffer.concat(
          sizesOf(runs).map(([name, size]) => Buffer.concat([read(name) ?? new Uint8Array()], size)),
        );
      const notes = others
        .filter(({ runs }) => read(runs[0][0][0]))
        .map(({ owner, type, runs }) => ({ owner, type, contents: pack(runs) }));
      return { general: pack(general), notes };
    },
  };
}
