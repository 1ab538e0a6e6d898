import fc from 'fast-check';
import { expect, test } from 'vitest';
import { widthOf } from '../../src/frontends/editor/characters.ts';
import { clip, plain } from '../../src/frontends/tui/display/cells.ts';
import { arrange, fits, parseLayout, resized, WINDOWS, withOutput } from '../../src/frontends/tui/layout.ts';

const SEEDED = { seed: 8, numRuns: 200 };

/** Deals the windows into nested braces. */
function specification(names, dice) {
  const roll = () => dice.next().value;
  if (names.length === 1) return `${names[0]} ${roll() % 5}`;
  const cut = 1 + (roll() % (names.length - 1));
  const halves = [names.slice(0, cut), names.slice(cut)].map((half) => specification(half, dice));
  return `{${roll() % 2 ? '-horizontal ' : ''}${halves.join(' ')}} ${roll() % 5}`;
}

const layouts = fc
  .tuple(fc.shuffledSubarray(WINDOWS.filter((name) => name !== 'cmd')), fc.infiniteStream(fc.nat()))
  .map(([names, dice]) => parseLayout(specification([...names, 'cmd'], dice)));
const areas = fc.record({
  top: fc.constant(0),
  left: fc.constant(0),
  width: fc.integer({ min: 60, max: 200 }),
  height: fc.integer({ min: 15, max: 60 }),
});

function expectTiled(layout, area) {
  const covered = new Uint8Array(area.width * area.height);
  for (const { top, left, width, height } of arrange(layout, area))
    for (let row = top; row < top + height; row++)
      for (let column = left; column < left + width; column++) covered[row * area.width + column]++;
  expect(covered.every((count) => count === 1)).toBe(true);
}

test('windows cover the screen once, also with the output added and after a change of size', () => {
  fc.assert(
    fc.property(layouts, areas, fc.nat(30), (layout, area, height) => {
      fc.pre(fits(layout, area));
      expectTiled(layout, area);
      expectTiled(withOutput(layout, area), area);
      const changed = resized(layout, area, 'cmd', 'height', height);
      if (!changed) return;
      expectTiled(changed, area);
      expect(arrange(changed, area).find(({ name }) => name === 'cmd').height).toBe(height);
    }),
    SEEDED,
  );
});

test.each([
  ['src 1', 'New layout does not contain the "cmd" window'],
  ['cmd 1 cmd 1', 'Window "cmd" seen twice in layout'],
  ['what 1', 'Unknown window: what'],
  ['{cmd 1', "Missing '}' in layout specification"],
  ['cmd 1}', "Extra '}' in layout specification"],
  ['cmd x', 'Expected integer value: x'],
  ['{'.repeat(100), 'A layout may be nested at most 20 deep.'],
])('the layout %s is refused', (text, message) => {
  expect(() => parseLayout(text)).toThrow(message);
});

test('any text is clipped to the width, and holds no control character', () => {
  const texts = fc.string({
    unit: fc.oneof(
      fc.constantFrom(...'\t\x1b\x9b漢\u0301a\u202e'),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
  });
  fc.assert(
    fc.property(texts, fc.nat(20), fc.nat(5), (text, width, skip) => {
      const clipped = clip(plain(text), { width, skip, ellipsis: '>' });
      expect(widthOf(clipped)).toBe(width);
      expect(clipped).not.toMatch(/[\p{Cc}\p{Cf}]/u);
    }),
    SEEDED,
  );
});
