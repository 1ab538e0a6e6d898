import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseRequest, parseWords } from '../../src/frontends/mi/input.ts';
import { quote } from '../../src/frontends/mi/records.ts';
import { decodeText, encodeText } from '../../src/support/text.ts';

const OPTIONS = { seed: 7, numRuns: 500 };
const anyText = fc.oneof(fc.string({ unit: 'grapheme' }), fc.uint8Array().map(decodeText));

test('any bytes are quoted as one printable C string, which reads back the same', () => {
  const property = fc.property(anyText, (text) => {
    const quoted = quote(text);
    expect(quoted).toMatch(/^"([ !#-[\]-~]|\\[ntrbfea"\\]|\\[0-7]{3})*"$/);
    expect(parseWords(quoted).map((word) => [...encodeText(word)])).toEqual([[...encodeText(text)]]);
  });
  fc.assert(property, OPTIONS);
});

test('a request gives back its token, name, thread and words', () => {
  const [tokens, names] = [fc.stringMatching(/^\d{0,20}$/), fc.stringMatching(/^[a-z][a-z-]{0,12}$/)];
  const threads = fc.option(fc.nat().map(String), { nil: undefined });
  const property = fc.property(
    tokens,
    names,
    threads,
    fc.array(fc.string()),
    (token, name, thread, words) => {
      const request = parseRequest(
        `${token}-${name} ${thread ? `--thread ${thread} ` : ''}${words.map(quote).join(' ')}`,
      );
      expect([request.token, request.name, request.general.get('thread')]).toEqual([token, name, thread]);
      expect(parseWords(request.text)).toEqual(words);
    },
  );
  fc.assert(property, OPTIONS);
});

test('a string that is not closed is refused', () => {
  const property = fc.property(anyText, (text) => parseWords(quote(text).slice(0, -1)) === undefined);
  fc.assert(property, OPTIONS);
});
