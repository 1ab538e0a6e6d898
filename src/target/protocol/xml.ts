export interface XmlTag {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** What stands between it and the next tag. */
  readonly text: string;
}

const ATTRIBUTE = /([\w:-]+)\s*=\s*("[^"]*"|'[^']*')/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function decodeEntities(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,5}|x[0-9a-f]{1,4}));/g,
    (_, name?: string, code?: string) => (name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`))),
  );
}

/** `matchAll` would copy its pattern for each of a description's hundreds of tags. */
function attributesIn(text: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (let pair = ATTRIBUTE.exec(text); pair; pair = ATTRIBUTE.exec(text))
    attributes.set(pair[1], decodeEntities(pair[2].slice(1, -1)));
  return attributes;
}

/** The opening tags of a document, in order. The protocol's documents are too flat to need a tree. */
export function openingTags(xml: string): XmlTag[] {
  const tags = xml
    .replace(/<!--.*?-->/gs, '')
    .matchAll(/<([\w:]+)((?:\s+[\w:-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)\s*\/?>([^<]*)/g);
  return Array.from(tags, (tag) => ({
    name: tag[1],
    attributes: attributesIn(tag[2]),
    text: decodeEntities(tag[3]).trim(),
  }));
}
