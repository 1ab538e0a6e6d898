import { FormatError } from '../../support/errors.ts';
import { openingTags, type XmlTag } from './xml.ts';

export interface RemoteRegister {
  readonly number: number;
  readonly size: number;
  /** In bytes, within the reply to `g`. A stub may end that reply before any register. */
  readonly offset: number;
}

export type RegisterLayout = ReadonlyMap<string, RemoteRegister>;

const DEEPEST_INCLUDE = 8;

function registerTags(name: string, fetch: (name: string) => string, depth: number): XmlTag[] {
  if (depth > DEEPEST_INCLUDE) throw new FormatError('The target description includes itself.');
  return openingTags(fetch(name)).flatMap((tag) => {
    if (tag.name === 'xi:include') return registerTags(tag.attributes.get('href') ?? '', fetch, depth + 1);
    return tag.name === 'reg' ? [tag] : [];
  });
}

/** Reads a target description, whose documents `fetch` gives by name. */
export function readRegisterLayout(fetch: (name: string) => string): RegisterLayout {
  let number = -1;
  const registers = registerTags('target.xml', fetch, 0).map(({ attributes }) => {
    const name = attributes.get('name');
    const size = Number(attributes.get('bitsize')) / 8;
    number = Number(attributes.get('regnum') ?? number + 1);
    if (!name || !Number.isInteger(size) || size <= 0 || !Number.isInteger(number)) {
      throw new FormatError('The target description has a register without a valid name, size or number.');
    }
    return { name, number, size };
  });
  const layout = new Map<string, RemoteRegister>();
  let offset = 0;
  for (const { name, number, size } of registers.sort((left, right) => left.number - right.number)) {
    layout.set(name, { number, size, offset });
    offset += size;
  }
  return layout;
}
