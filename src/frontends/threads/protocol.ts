/* What the engine's thread and the main thread share. The engine asks by message, and sleeps until the reply cell changes. */
import type { Call } from '../tui/protocol.ts';
import type { ProtocolName } from './protocol-link.ts';

export interface EngineData {
  readonly words: readonly string[];
  readonly cells: SharedArrayBuffer;
  readonly interrupt: SharedArrayBuffer;
}

/** The first message to the engine's thread: its bundle, and V8's code cache for that. */
export interface EngineImage {
  readonly source: Uint8Array<ArrayBuffer>;
  readonly cache?: Uint8Array<ArrayBuffer>;
}

export type Request =
  /** Waits for one byte of standard input, for at most some milliseconds. The reply is the byte, or a NoByte. */
  | { readonly kind: 'byte'; readonly patience?: number }
  | { readonly kind: 'raw'; readonly on: boolean }
  /** Brings the cells for the screen's size up to date. */
  | { readonly kind: 'measure' }
  | { readonly kind: 'suspend' }
  /** For the text interface. The answer comes as a message. */
  | { readonly kind: 'display'; readonly call: Call; readonly isUnanswered?: boolean }
  /** Loads a protocol's endpoint. The port for its messages comes as a message. */
  | { readonly kind: 'open-protocol'; readonly name: ProtocolName; readonly counts: Int32Array }
  /** For that endpoint. It gets no reply. */
  | { readonly kind: 'protocol'; readonly message: unknown }
  /** The debugger is to end soon, as after SIGTERM. */
  | { readonly kind: 'end' }
  | { readonly kind: 'exit'; readonly status: number };

export const Cell = { reply: 0, ending: 1, columns: 2, rows: 3, spareHelper: 4 } as const;
export const CELL_COUNT = Object.keys(Cell).length;

/** Why a wait for input ended without a byte. A gesture comes as a message. */
export const NoByte = { end: -1, interrupted: -2, resized: -3, notYet: -4, gesture: -5 } as const;

/** In the reply cell while a request is being served. */
export const PENDING = -100;
