import { MemoryError } from '../support/errors.ts';
import type { Module } from '../symbols/model.ts';
import type { Target } from './target.ts';

/** A program that is not running: its memory is what its files say it starts with. */
export class ExecutableTarget implements Target {
  readonly kind = 'executable';

  constructor(private readonly modules: () => readonly Module[]) {}

  readMemory(address: bigint, length: number): Uint8Array {
    const module = this.modules().find((each) => each.sectionAt(address));
    return module?.readMemory(address, length) ?? new Uint8Array();
  }

  writeMemory(address: bigint): void {
    throw new MemoryError(address);
  }
}
