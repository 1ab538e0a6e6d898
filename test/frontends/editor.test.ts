import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { tabulate } from '../../src/frontends/editor/completion.ts';
import { Editor } from '../../src/frontends/editor/editor.ts';
import { KeyDecoder } from '../../src/frontends/editor/keys.ts';
import { Renderer } from '../../src/frontends/editor/renderer.ts';

const HISTORY = ['break main', 'print one', 'info frame', 'print two'];
const WORDS = ['backtrace', 'break', 'break-range', 'folder/'];

function complete(text) {
  const start = text.search(/[^\s']*$/);
  const candidates = WORDS.filter((word) => word.startsWith(text.slice(start)));
  return {
    start,
    candidates,
    suffix: candidates[0]?.endsWith('/') ? '' : text[start - 1] === "'" ? "' " : ' ',
    truncated: false,
  };
}

/** "^A" is Ctrl-A, and "~" is Escape. */
function bytesOf(typed) {
  const control = (_, letter) => String.fromCharCode(letter.charCodeAt(0) ^ 0x40);
  return Buffer.from(
    typed
      .replace(/~(?!~)/g, '\x1b')
      .replaceAll('~\x1b', '~')
      .replace(/\^(.)/g, control),
  );
}

function type(typed) {
  const [editor, decoder] = [new Editor(), new KeyDecoder()];
  editor.begin({ prompt: '> ', history: HISTORY, complete });
  const keys = [...(typeof typed === 'string' ? bytesOf(typed) : typed)].flatMap((byte) =>
    decoder.push(byte),
  );
  const outcomes = keys.map((key) => editor.press(key)).filter(Boolean);
  const { prompt, text, point } = editor.view;
  return { prompt, line: `${text.slice(0, point)}|${text.slice(point)}`, outcomes };
}

describe('the line editor', () => {
  test.each([
    ['abc^B^Bx', 'ax|bc'],
    ['abc^Ax^Ey', 'xabcy|'],
    ['abc~[D~[D~[C~[3~~', 'ab|'],
    ['abc~OHx~[Fy~[1~~', '|xabcy'],
    ['one two->three~b~b', 'one |two->three'],
    ['one two^A~f~[1;5C', 'one two|'],
    ['abc^?^H', 'a|'],
    ['abc^A^D', '|bc'],
    ['one a->b^W', 'one |'],
    ['one a->b~^?', 'one a->|'],
    ['one two three^W^W^A^Y', 'two three|one '],
    ['one two three^A~d~d^E^Y', ' threeone two|'],
    ['old^Unew^U^Y~y', 'old|'],
    ['old^Unew^U^Y~y~y', 'new|'],
    ['one two~b^K', 'one |'],
    ['ab^T', 'ba|'],
    ['abc^B^B^T', 'ba|c'],
    ['one, two~t', 'two, one|'],
    ['one tWO THREE^A~u~c~l', 'ONE Two three|'],
    ['a   b^B^B~\\', 'a|b'],
    ['one two^W^_', 'one two|'],
    ['one two^W^_^X^U', '|'],
    ['^Pxx^W~r', 'print two|'],
    ['~12x~3^B', 'xxxxxxxxx|xxx'],
    ['a^V^Ab', 'a\x01b|'],
    ['ab^@cd^X^X', 'ab|cd'],
    ['a漢😀e\u0301^B^B^?', 'a|😀e\u0301'],
    ['^P^P', 'info frame|'],
    ['new~[A~[B', 'new|'],
    ['^Px^P^N', 'print twox|'],
    ['~<', 'break main|'],
    ['p ~.', 'p two|'],
    ['p ~.~.', 'p frame|'],
    ['^Rprint', '|print two'],
    ['^Rprint^R^E!', 'print one!|'],
    ['^Rprint^R^S', '|print two'],
    ['^Rfrx^?^?', 'info |frame'],
    ['mine^Rmain^G', 'mine|'],
    ['^Rprint^J^R^R', '|print two'],
    ['~[200~~a^Ib^Mc~[201~~', 'a\tb\nc|'],
    ['ba^I', 'backtrace |'],
    ['br^I', 'break|'],
    ['f^I', 'folder/|'],
    ["'ba^I", "'backtrace' |"],
    ['ba x^B^B^I', 'backtrace| x'],
  ])('%s gives %s', (typed, line) => expect(type(typed).line).toBe(line));

  test.each([
    ['p 1^M', [{ kind: 'accept', text: 'p 1' }]],
    ['^P^P^O', [{ kind: 'accept', text: 'info frame', following: 3 }]],
    ['^Rmain^M', [{ kind: 'accept', text: 'break main' }]],
    ['^D', [{ kind: 'end' }]],
    ['a^D', [{ kind: 'bell' }]],
    ['^Ra^C', [{ kind: 'interrupt' }]],
    ['zz^I^I', [{ kind: 'bell' }, { kind: 'bell' }]],
    ['b^I^I', [{ kind: 'bell' }, { kind: 'list', offer: complete('b') }]],
    ['br~?', [{ kind: 'list', offer: complete('br') }]],
  ])('%s has its outcome', (typed, outcomes) => expect(type(typed).outcomes).toEqual(outcomes));

  test('a search that fails says so', () => {
    expect(type('^Rzz').prompt).toBe("(failed reverse-i-search)`zz': ");
  });

  test('keeps the bytes of a terminal that sends Latin-1', () => {
    expect(type(Buffer.from('\xe9a', 'latin1')).line).toBe('\udce9a|');
  });

  test('lists down and then across, without the folder that files share', () => {
    expect(tabulate(['d/a', 'd/bb/', 'd/c'], 12)).toEqual(['a    c    ', 'bb/  ']);
  });

  test('whatever is typed, a dumb terminal shows the line and gets no escape sequence', () => {
    const typing = fc.array(fc.constantFrom(...bytesOf('ab ^A^B^D^E^F^K^P^N^R^T^U^W^Y^_^?^I^V~')), {
      size: 'medium',
    });
    const property = fc.property(typing, (bytes) => {
      const [editor, decoder, renderer] = [new Editor(), new KeyDecoder(), new Renderer(true, 80)];
      editor.begin({ prompt: '> ', history: HISTORY, complete });
      const row = [];
      let column = 0;
      for (const key of bytes.flatMap((byte) => decoder.push(byte))) {
        editor.press(key);
        for (const character of renderer.draw(editor.view)) {
          if (character === '\b') column--;
          else row[column++] = character;
        }
        const afresh = new Renderer(true, 80).draw(editor.view);
        const shown = afresh.replaceAll('\b', '');
        expect(row.join('').trimEnd()).toBe(shown.trimEnd());
        expect(column).toBe(2 * shown.length - afresh.length);
        expect(shown).not.toMatch(/[\x00-\x1f]/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
