import { describe, expect } from 'vitest';
import { compile } from '../support/compile.ts';
import { needs } from '../support/needs.ts';
import { GANDER, transcript } from '../support/versus.ts';

const test = needs('g++', 'gdb');
const program = () => compile('frontends/annotated.cc', { compiler: 'g++' });

/** A typed session, with each annotation of levels 2 and 3 written as «name». */
function session(debuggerPath, level, commands) {
  return transcript(debuggerPath, [`--annotate=${level}`, program()], commands, { typed: true }).replace(
    /\n\x1a\x1a(.*)\n/g,
    level > 1 ? '«$1»' : '$&',
  );
}

/** How often gdb invalidates depends on its caches. */
function comparable(text) {
  return text.replace(/«(frames|breakpoints)-invalid»|\[Thread debugging.*\n/g, '');
}

const TOUR = `info breakpoints
  set can-use-hw-watchpoints 0
  break measure if scale > 0
  commands
  output zeros
  end
  tbreak handler
  info breakpoints
  run
  print *shape
  print shape
  print nothing
  display counter
  display/2xw zeros
  frame apply all print 1
  up
  down
  watch counter
  continue
  delete 3
  set interactive-mode on
  undisplay
  y
  finish
  continue
  continue
  backtrace 2
  next
  info line main
  continue
  run
  signal SIGTERM`;

describe('annotations', () => {
  for (const level of [1, 2, 3]) {
    test(`of level ${level} are gdb's through a whole session`, () => {
      const wanted = comparable(session('gdb', level, TOUR));
      expect(wanted).toMatch(/annotated\.cc:22:\d+:beg/);
      expect(comparable(session(GANDER, level, TOUR))).toBe(wanted);
    });
  }

  test('say when breakpoints and frames have changed', () => {
    const text = session(GANDER, 2, 'break measure\nignore 1 0\nrun\nset var counter = 9\nreturn 1');
    expect(text).toContain('line 22.\n«breakpoints-invalid»«pre-prompt»');
    expect(text).toContain('«starting»«frames-invalid»«breakpoints-invalid»«breakpoint 1»');
    expect(text).toContain('«post-prompt»«frames-invalid»«pre-prompt»');
    expect(text).toContain('not from terminal]\n«frames-invalid»«frame-begin 0');
  });

  test('go on invalidating after a run that could not start', () => {
    const text = session(GANDER, 2, 'start\nbreak *0\ncontinue\ndelete 2');
    expect(text).toMatch(/Cannot insert breakpoint 2[^]*«post-prompt»«breakpoints-invalid»«pre-prompt»/);
  });

  test('mark the pager, and take no room on its page', () => {
    const text = session(GANDER, 2, 'set height 3\nlist 1,9\nq');
    expect(text).toMatch(
      /\n2\t\n«pre-prompt-for-continue»--Type .*--«prompt-for-continue»«post-prompt-for-continue»«error-begin»Quit\n«quit»/,
    );
  });

  test('go on and off with the setting', () => {
    const text = session(GANDER, 0, 'print 1\nwith annotate 2 -- print 2\nprint 3');
    expect(text.match(/\x1a\x1a.*/g)).toEqual(
      ['value-history-begin 2 -', 'value-history-value', 'value-history-end'].map(
        (name) => `\x1a\x1a${name}`,
      ),
    );
  });

  for (const level of [1, 2]) {
    test(`of level ${level} cannot be forged by the program, though the user can echo one`, () => {
      const text = session(GANDER, level, 'printf "%s", forged\necho \\032\\032mine');
      expect(text).toContain('\n^Z^Zexited 0\n');
      expect(text).toContain('\x1a\x1amine');
    });
  }
});
