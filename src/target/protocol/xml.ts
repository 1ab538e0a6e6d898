export interface XmlTag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** What stands between it and the next tag. */
  readonly text: string;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,5}|x[0-9a-f]{1,4}));/g,
    (_, name?: string, code?: string) => (name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`))),
  );
}

/** The opening tags of a document, in order. The protocol's documents are too flat to need a tree. */
export function openingTags(xml: string): XmlTag[] {
  const tags = xml
    .replace(/<!--.*?-->/gs, '')
    .matchAll(/<([\w:]+)((?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*\/?>([^<]*)/g);
  return Array.from(tags, ([, name, rest, text]) => {
    const pairs = rest.matchAll(/([\w:-]+)\s*=\s*("[^"]*"|'[^']*')/g);
    const attributes = new Map(
      Array.from(pairs, ([, key, quoted]) => [key, decodeEntities(quoted.slice(1, -1))]),
    );
    return { name, attributes, text: decodeEntities(text).trim() };
  });
}
