import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander, transcript } from '../support/versus.ts';

// Not position-independent, so that its addresses fit the 32 bits of the older image formats.
const program = (level = '-O0') => compile('data/store.c', { flags: ['-g', level, '-no-pie'] });
const FILLED = 'break 53\nrun\n';
const folder = mkdtempSync(join(tmpdir(), 'gander-memory-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('machine code', () => {
  test('disassembles functions and ranges, with source and bytes', () => {
    expectSameAsGdb(
      program(),
      `disassemble
       disassemble /ms area
       disassemble 1
       disassemble /m area
       disassemble /rs area,+30
       set disassemble-next-line on
       tbreak area
       run
       disassemble
       next
       x/-3i $pc
       set disassembly-flavor intel
       disassemble /r $pc,$pc+9
       set $st0 = -1.5
       set $ftag = 0xfffc
       set $fstat = 0x4721
       info float`,
    );
  });

  test('shows each stretch of a function that the compiler split', () => {
    expect(expectSameAsGdb(program('-O2'), 'disassemble area\ndisassemble /s area')).toContain(
      'Address range',
    );
  });
});

describe('memory', () => {
  test('is searched, and examined backward', () => {
    expectSameAsGdb(
      program(),
      `find &numbers[0], +sizeof(numbers), 2
       print $_
       find /b /2 &text[0], &text[20], 0x6c
       find &text[0], +sizeof(text), "end"
       print $numfound
       find &text[0], +2, "end"
       find 2, 1, 3
       find 0, 100, 1
       x/-4s &text[22]
       x/-2dw &numbers[3]`,
    );
  });

  test('obeys regions and permissions', () => {
    expectSameAsGdb(
      program(),
      `${FILLED}
       set mem inaccessible-by-default off
       mem &numbers[0] &numbers[2] ro 32 cache
       mem &numbers[2] &numbers[4] wo
       mem &numbers[1] &numbers[3]
       mem 1 3 16
       info mem
       print numbers[0] = 5
       print numbers[1]
       print numbers[2]
       set var numbers[2] = 8
       print numbers[4]
       disable mem 2
       print numbers[2]
       set mem inaccessible-by-default on
       print spare[0]
       delete mem 1 2 3
       print spare[0]
       set may-write-memory off
       print spare[0] = 1`,
    );
  });

  test('keeps registers from being written', () => {
    const text = gander(
      program(),
      `${FILLED}set $rax = 1\nset may-write-registers off\nset $rax = 2\nprint area(2)\nprint $rax`,
    );
    expect(text).toMatch(/(Writing to registers is not allowed.*\n){2}\$1 = 1\n$/);
  });

  test.each(['ihex', 'srec', 'tekhex'])(
    'goes to and from %s files that gdb also reads and writes',
    (format) => {
      const [ours, theirs] = ['ours', 'theirs'].map((name) => join(folder, `${name}.${format}`));
      gander(program(), `dump ${format} value ${ours} numbers`);
      transcript('gdb', program(), `dump ${format} memory ${theirs} &numbers[0] &numbers[40]`);
      const text = expectSameAsGdb(
        program(),
        `${FILLED}
       restore ${ours} (char*)spare-(char*)numbers
       print spare
       restore ${theirs} (char*)&spare[10]-(char*)numbers &numbers[1] &numbers[3]
       print spare`,
      );
      expect(text).toContain('{1, 2, 3, 2, 1, 0, 0, 0, 0, 0, 0, 2, 3, 0 <repeats 27 times>}');
      const address = /0x\w+/.exec(gander(program(), 'print &numbers'))[0];
      expect(gander(theirs, `output {int[3]} ${address}`)).toBe('{1, 2, 3}');
    },
  );

  test('goes to and from plain files', () => {
    const file = join(folder, 'plain');
    expectSameAsGdb(
      program(),
      `${FILLED}
       dump value ${file} numbers[2]
       append memory ${file} &numbers[0] &numbers[2]
       dump memory ${file} 16 32
       restore ${file} binary spare 0 8
       restore ${file} binary spare 99
       restore ${file}
       print spare`,
    );
    expect(execFileSync('od', ['-An', '-td4', file], { encoding: 'utf8' }).match(/\d+/g)).toEqual([
      '3',
      '1',
      '2',
    ]);
  });

  test('is left alone by a damaged image, and is never dumped to a wrong address', () => {
    const file = join(folder, 'damaged');
    writeFileSync(file, ':0100000001FE\n:0100010001FF\n');
    const text = gander(
      program(),
      `${FILLED}restore ${file} spare\nprint spare[0]\ndump srec value ${file} count`,
    );
    expect(text).toContain(`${file}: line 2: bad checksum in Intel hex file.\n$1 = 0\n`);
    expect(text).toContain('is out of range for S-record files.');
    expect(readFileSync(file, 'utf8')).toMatch(/^:01/);
  });
});

describe('values', () => {
  test('of variable length, decimal, vector and anonymous types print as in gdb', () => {
    expectSameAsGdb(
      program(),
      `${FILLED}
       print record
       print sizeof(record)
       print record.last
       print sizeof(grid[count--])
       print count
       print lanes
       print -max-depth 1 -- square
       print -null-stop -elements 3 -- text
       print price + price
       print -price * 2.0df
       print price / 4
       print price / 7
       print price / 0
       print price + 1.5
       whatis (float) numbers`,
    );
  });

  test('are converted between character sets', () => {
    expectSameAsGdb(
      program(),
      String.raw`show charset
       set target-charset ISO-8859-2
       print latin
       print/x "ą"
       print "€"
       set target-charset IBM1047
       print ebcdic
       print 'a'
       print '\n'
       set target-charset EBCDIC-US
       print '['
       set charset ASCII
       print latin
       set charset auto
       print wide
       set target-wide-charset UTF-32BE
       print/x L'a'`,
    );
  });

  test('follow the radix, and stay in the history', () => {
    expectSameAsGdb(
      [],
      `set radix 16
       print 10
       set input-radix 8
       show radix
       set radix 3
       set radix
       print 10
       show values
       set max-value-size 1
       show max-value-size`,
      { typed: true },
    );
  });

  test('are given by convenience functions', () => {
    expectSameAsGdb(
      program(),
      `${FILLED}
       print $_streq(text, "hello") + $_strlen(&text[6])
       print $_regex(text, "h.l") + 2 * $_regex(text, "l")
       print $_memeq(&numbers[1], &numbers[3], 4) + 2 * $_memeq(&numbers[1], &numbers[3], 8)
       print $_as_string(square.sides)
       print $_caller_is("main") + 2 * $_caller_is("main", 0) + 4 * $_any_caller_matches("vary")
       print $_isvoid($unset)
       print $_creal(turn) * $_cimag(turn)
       print $_gdb_setting("print elements")
       print $_gdb_setting_str("print pretty")
       print $_gdb_setting("nothing")
       print $_isvoid()`,
    );
  });

  test('come from calls, also of indirect functions and of calls that stop', () => {
    expectSameAsGdb(
      program(),
      `${FILLED}print (int) strlen(text)\nbreak area\nprint area(3)\nfinish\nbacktrace`,
    );
  });

  test('show how they were parsed', () => {
    expect(gander(program(), 'set debug expression 1\nprint numbers[1] + 2')).toBe(
      'binary +\n  binary []\n    symbol numbers\n    constant 1\n  constant 2\n$1 = 4\n',
    );
  });
});
