import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { expandMacros, expandMacrosOnce } from '../../src/expr/macros/expand.ts';
import { tokenize } from '../../src/expr/macros/tokens.ts';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

function source(...definitions) {
  const macros = definitions.map((text) => {
    const [, name, list, body] = /^(\w+)(?:\((.*?)\))? ?(.*)$/.exec(text);
    return { name, parameters: list?.split(',').filter(Boolean), body };
  });
  return { find: (name) => macros.find((each) => each.name === name) };
}

describe('macros of the program', () => {
  test.each([
    ['gcc', '-g3'],
    ['gcc', '-g3 -gdwarf-4'],
    ['gcc', '-g3 -gdwarf-2 -gstrict-dwarf'],
    ['clang', '-g -fdebug-macro'],
    ['clang', '-g -gdwarf-4 -fdebug-macro'],
  ])('follow the place, with %s %s', (compiler, flags) => {
    const text = expectSameAsGdb(
      compile('files/macros.c', { compiler, flags: flags.split(' ') }),
      `break 17 if counter == LIMIT - FROM_HEADER
       break 20 if TWICE(LIMIT) == 40
       run
       print LIMIT
       info macro TWICE
       printf "%d %s\\n", SUM(1, LIMIT), QUOTE(LIMIT)
       continue
       print LIMIT
       info macro -a LIMIT
       info macro level
       print JOIN(coun, ter) + __LINE__
       print ALL(1, 2)
       macro define LIMIT 1
       print LIMIT
       macro list
       macro undef LIMIT
       print LIMIT
       macro expand SUM(1) -EMPTY- TWICE(TWICE(-1))
       print TWICE(1, 2)
       macro define F(x, x)`,
    );
    expect(text).toContain('11 10');
  });

  test('a kept expression is parsed again when a macro changes', () => {
    const commands = 'macro define N 1\nset $a = N\nmacro define N 2\nset $a = N\nprint $a';
    expect(gander([], commands)).toBe('$1 = 2\n');
  });
});

describe('expansion', () => {
  const definitions = [
    'self self + 1',
    'id(x) x',
    'call id',
    'ping(x) pong(x)',
    'pong(x) ping(x) * x',
    'text(x) #x',
    'join(a,b) a ## b',
    'three(a,b,c) a ## b ## c',
    'more(a,...) f(a __VA_OPT__(,) __VA_ARGS__)',
    'old(a,rest...) f(a, ## rest)',
    'none() 0',
  ];
  const words = (text) => tokenize(text).map((token) => token.text);

  test.each([
    'id(id(self)) call(call)(2) ping(ping(1)) id none()',
    String.raw`text( a  "b\n"  'c' ) text() text(self)`,
    'join(se,lf) join(,) join(<,<) three(1,,3) three(,,) join(i,d)(4)',
    'more(1) more(1,2,(3,4)) old(1) old(1,2,3)',
  ])("is the C preprocessor's for %s", (text) => {
    const input = `${definitions.map((each) => `#define ${each}\n`).join('')}${text}\n`;
    const wanted = execFileSync('gcc', ['-E', '-P', '-'], { input, encoding: 'utf8' });
    expect(words(expandMacros(text, source(...definitions)))).toEqual(words(wanted));
  });

  test('can go one step only', () => {
    expect(expandMacrosOnce('ping(self) - call', source(...definitions))).toBe('pong(self) - id');
  });

  test('has a limit', () => {
    const doubling = Array.from({ length: 60 }, (_, n) => `m${n} m${n + 1} m${n + 1}`);
    expect(() => expandMacros('m0', source(...doubling))).toThrow('more than 200000 tokens');
  });
});
