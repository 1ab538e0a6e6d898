/** A generator of its own for each input, so that any one can be made again from its number. */
export function randomFor(seed, index) {
  let state = Math.imul(seed, 0x9e3779b1) ^ Math.imul(index + 1, 0x85ebca6b);
  const below = (count) => {
    let mixed = (state = (state + 0x9e3779b9) | 0);
    mixed = Math.imul(mixed ^ (mixed >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return Math.floor((((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32) * count);
  };
  const pick = (items) => items[below(items.length)];
  return { below, pick, some: (items, count) => Array.from({ length: count }, () => pick(items)) };
}

const EDGES = ['00', 'ff', '7f', '80', '01', '0000', 'ffff', '00000000', 'ffffffff', 'ffffff7f', '00000080']
  .concat(['00000010', 'ffffffff0f', 'ffffffffffffffff', 'ffffffffffffff7f', '0000000001000000'])
  .map((digits) => Buffer.from(digits, 'hex'));

/** A copy with a few changes in one of the regions, each of which has an `offset` and a `size`. */
export function mutateBytes(original, regions, random) {
  const bytes = Buffer.from(original);
  const { offset, size } = random.pick(regions);
  const place = () => offset + random.below(size);
  const changes = [
    (at) => (bytes[at] ^= 1 << random.below(8)),
    (at) => (bytes[at] = random.below(256)),
    (at) => (bytes[at] += random.below(33) - 16),
    (at) => random.pick(EDGES).copy(bytes, at),
    (at) => random.pick(EDGES).copy(bytes, at & ~3),
    (at, from = place()) => bytes.copy(bytes, at, from, from + 1 + random.below(16)),
  ];
  for (let count = 1 << random.below(4); count > 0; count--) random.pick(changes)(place());
  return bytes;
}

/** Points references at other things of their kind, or at their owners: this is what makes cycles. */
export function redirect(original, references, width, random) {
  const bytes = Buffer.from(original);
  for (let count = 1 << random.below(6); count > 0; count--) {
    const index = random.below(references.length);
    const other = references[index + random.below(9) - 4] ?? random.pick(references);
    const value = random.pick([references[index].owner, other.owner, random.pick(references).owner]);
    bytes.writeUIntLE(value, references[index].offset, width);
  }
  return bytes;
}

const NUMBERS = '0 1 -1 255 65536 2147483648 4294967295 18446744073709551615 0x7fffffffffffffff 1e999'.split(
  ' ',
);
const MARKS = [...'()[]{}<>\'"\\,.:;*&@#$%-+=~^?/ \0\x1bé'];
const piecesOf = (text) => text.match(/[a-z_]+|\d+|\s+|./gis) ?? [];

/** One of the samples, with pieces lost, repeated, or taken from the others. */
export function mutateText(samples, random, sample = random.pick(samples)) {
  const pieces = piecesOf(sample);
  const borrowed = (count, from = piecesOf(random.pick(samples))) =>
    from.splice(random.below(from.length), count);
  const alike = (piece = '') =>
    random.pick([...borrowed(50), ...NUMBERS].filter((each) => /\w/.test(each) === /\w/.test(piece))) ?? '';
  const changes = [
    (at) => pieces.splice(at, 1 + random.below(3)),
    (at) => pieces.splice(at, 1, ...borrowed(1)),
    // Like for like keeps the syntax, and so gets past the parser.
    ...Array(3).fill((at) => pieces.splice(at, 1, alike(pieces[at]))),
    (at) => pieces.splice(at, random.below(2), ...borrowed(1 + random.below(8))),
    (at) => pieces.splice(at, 1, random.pick(NUMBERS)),
    (at) =>
      pieces.splice(
        pieces.findIndex((each, index) => index >= at && /^\d/.test(each)),
        1,
        random.pick(NUMBERS),
      ),
    (at) => pieces.splice(at, random.below(2), random.pick(MARKS)),
    (at) =>
      pieces.splice(
        at,
        0,
        pieces
          .slice(at, at + 1 + random.below(3))
          .join('')
          .slice(0, 20)
          .repeat(random.below(40) ? 2 : 3000),
      ),
  ];
  for (let count = random.pick([1, 1, 1, 2, 3]); count > 0; count--)
    random.pick(changes)(random.below(pieces.length));
  return pieces.join('');
}
