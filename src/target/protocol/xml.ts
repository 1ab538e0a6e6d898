export interface XmlTag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,5}|x[0-9a-f]{1,4}));/g,
    (_, name?: string, code?: string) => (name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`))),
  );
}

/** The opening tags of a document, in order. Register and thread lists keep all that we need in attributes. */
export function openingTags(xml: string): XmlTag[] {
  const tags = xml
    .replace(/<!--.*?-->/gs, '')
    .matchAll(/<([\w:]+)((?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)/g);
  return Array.from(tags, ([, name, rest]) => {
    const pairs = rest.matchAll(/([\w:-]+)\s*=\s*("[^"]*"|'[^']*')/g);
    const attributes = new Map(
      Array.from(pairs, ([, key, quoted]) => [key, decodeEntities(quoted.slice(1, -1))]),
    );
    return { name, attributes };
  });
}
