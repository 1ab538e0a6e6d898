import { readUnsigned } from '../../support/bytes.ts';
import { Cursor } from '../../support/cursor.ts';
import { decodeText } from '../../support/text.ts';
import type { Module } from '../model.ts';
import { readNotes } from './notes.ts';

const NT_STAPSDT = 3;

/** A place that the program has marked for SystemTap. */
export interface Probe {
  readonly provider: string;
  readonly name: string;
  readonly address: bigint;
  /** The counter that tells the program that somebody is listening. */
  readonly semaphore: bigint | undefined;
}

/** Each note has three addresses (the probe, `.stapsdt.base` and the semaphore), then its names. */
export function probesOf(module: Module, addressSize: number): Probe[] {
  const [notes, base] = ['.note.stapsdt', '.stapsdt.base'].map((name) =>
    module.sections.find((each) => each.name === name),
  );
  if (!notes || !base) return [];
  const { byteOrder } = module.platform;
  return [...readNotes(new Cursor(module.contentsOf(notes), byteOrder, notes.name))]
    .filter(
      ({ owner, type, contents }) =>
        owner === 'stapsdt' && type === NT_STAPSDT && contents.length > 3 * addressSize,
    )
    .map(({ contents }) => {
      const [address, linkedBase, semaphore] = [0, 1, 2].map((at) =>
        readUnsigned(contents.subarray(at * addressSize, (at + 1) * addressSize), byteOrder),
      );
      const [provider, name = ''] = decodeText(contents.subarray(3 * addressSize)).split('\0');
      const shift = base.start - linkedBase;
      return {
        provider,
        name,
        address: address + shift,
        semaphore: semaphore ? semaphore + shift : undefined,
      };
    });
}
