import { FormatError } from '../../support/errors.ts';
import type { AddressRange } from '../../symbols/model.ts';
import { openingTags } from '../protocol/xml.ts';

/** A kind of memory that a board has. */
export interface MappedMemory extends AddressRange {
  readonly type: 'ram' | 'rom' | 'flash';
  /** Flash is erased in blocks of this size. */
  readonly blockSize?: bigint;
}

function numberIn(text = ''): bigint {
  if (/^\s*(0x[\da-f]+|\d+)\s*$/i.test(text)) return BigInt(text);
  throw new FormatError("The target's memory map has a region without a valid start, length or block size.");
}

export function parseMemoryMap(xml: string): MappedMemory[] {
  const tags = openingTags(xml);
  const regions = tags.flatMap(({ name, attributes }, index): MappedMemory[] => {
    const type = attributes.get('type');
    if (name !== 'memory' || (type !== 'ram' && type !== 'rom' && type !== 'flash')) return [];
    const start = numberIn(attributes.get('start'));
    const range = { start, end: start + numberIn(attributes.get('length')) };
    if (type !== 'flash') return [{ ...range, type }];
    const property = tags.at(index + 1);
    const size = property?.attributes.get('name') === 'blocksize' ? property.text : undefined;
    return [{ ...range, type, blockSize: numberIn(size) || 1n }];
  });
  return regions.sort((left, right) => (left.start < right.start ? -1 : 1));
}
