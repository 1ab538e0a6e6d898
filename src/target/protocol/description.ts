import type {
  DescribedRegister,
  DescribedType,
  NumberedRegister,
  TargetDescription,
} from '../../arch/description.ts';
import { FormatError } from '../../support/errors.ts';
import { openingTags, type XmlTag } from './xml.ts';

export interface RemoteRegister extends Omit<NumberedRegister, 'name'> {
  /** In bytes, within the reply to `g`. A stub may end that reply before any register. */
  readonly offset: number;
}

export type RegisterLayout = ReadonlyMap<string, RemoteRegister>;

const MOST_DOCUMENTS = 64;

/** Reads a target description, whose documents `fetch` gives by name. Undefined if there is none. */
export function readDescription(fetch: (name: string) => string): TargetDescription | undefined {
  let documents = 0;
  const tagsOf = (name: string): XmlTag[] => {
    if (++documents > MOST_DOCUMENTS) throw new FormatError('The target description includes itself.');
    return openingTags(fetch(name)).flatMap((tag) =>
      tag.name === 'xi:include' ? tagsOf(tag.attributes.get('href') ?? '') : tag,
    );
  };
  const tags = tagsOf('target.xml');
  const textOf = (name: string): string | undefined => tags.find((tag) => tag.name === name)?.text;
  if (tags.length === 0) return undefined;
  return {
    architecture: textOf('architecture'),
    osabi: textOf('osabi'),
    registers: registersIn(tags),
    types: typesIn(tags),
  };
}

function typesIn(tags: readonly XmlTag[]): DescribedType[] {
  let fields: XmlTag['attributes'][] = [];
  return tags.flatMap(({ name: kind, attributes }) => {
    if (kind === 'field') fields.push(attributes);
    else fields = [];
    return ['vector', 'union', 'struct', 'flags'].includes(kind) ? { kind, attributes, fields } : [];
  });
}

function registersIn(tags: readonly XmlTag[]): DescribedRegister[] {
  let [number, feature] = [-1, ''];
  return tags.flatMap(({ name: tag, attributes }) => {
    const name = attributes.get('name');
    if (tag === 'feature') feature = name ?? '';
    if (tag !== 'reg') return [];
    const size = Math.ceil(Number(attributes.get('bitsize')) / 8);
    number = Number(attributes.get('regnum') ?? number + 1);
    if (!name || !Number.isInteger(size) || size <= 0 || !Number.isInteger(number)) {
      throw new FormatError('The target description has a register without a valid name, size or number.');
    }
    return { name, number, size, feature, type: attributes.get('type'), group: attributes.get('group') };
  });
}

export function layoutOf(registers: readonly NumberedRegister[]): RegisterLayout {
  const layout = new Map<string, RemoteRegister>();
  let offset = 0;
  for (const { name, number, size } of registers.toSorted((left, right) => left.number - right.number)) {
    // QEMU gives some of Arm's system registers twice, in two sizes.
    if (!layout.has(name)) layout.set(name, { number, size, offset });
    offset += size;
  }
  return layout;
}
