import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';
import { BUILDS } from './builds.ts';

const GLOBALS =
  'letter minus byte half unsigned_half number natural big huge enormous yes third pi tiny turn colour access total greeting fixed nowhere buffer accents wide grid runs row lanes bits packet first last by_id'.split(
    ' ',
  );

function each(command, items) {
  return items.map((item) => `${command} ${item}`).join('\n');
}

const IN_SUM = 'break 87\nrun\n';

describe.each(BUILDS)('$title', (build) => {
  const program = () => compile('c/values.c', build);

  test('prints values, addresses and types', () => {
    const addresses = GLOBALS.map((name) => `&${name}`);
    const types = GLOBALS.filter((name) => name !== 'enormous');
    const shown = addresses.filter((name) => name !== '&enormous');
    expectSameAsGdb(
      program(),
      IN_SUM +
        [each('print', GLOBALS), each('print', shown), each('whatis', types), each('ptype', types)].join(
          '\n',
        ),
    );
  });

  test('finds variables by scope', () => {
    expectSameAsGdb(
      program(),
      `print sum::calls
       print sum::result
       ${IN_SUM}
       print items
       whatis items
       print sizeof items
       info locals
       print main::outer
       print 'values.c'::number
       print doubled
       print outer
       up
       print outer
       print sum::calls`,
    );
  });
});

describe('expressions', () => {
  const program = () => compile('c/values.c');

  test('follow the promotions of C', () => {
    const expressions =
      `letter+1 byte*byte minus>>1 natural+number natural/2 big*natural huge+1 huge/3 -huge ~byte !pi
      half%7 -7/2 -7%2 1<<31 1u<<31 1l<<40 number<natural third*3 pi/0 pi*tiny 1/3.0f 0x7fffffff+1 4294967295 0xffffffff
      010 0b101 1e3 1.5e-7L 'a' '\\n' '\\377' "text" (char)300 (short)70000 (unsigned)-1 (int)pi
      (float)big (_Bool)2 yes&&0 0||pi 1?2:3 (1,2) colour==BLUE colour+1 turn*turn turn+1 lanes+lanes lanes*2 lanes[2]`.split(
        /\s+/,
      );
    expectSameAsGdb(
      program(),
      `print sizeof(long)\nprint sizeof "abc"\n${each('print', expressions)}\n${each('whatis', expressions)}`,
    );
  });

  test('reach through pointers, arrays and members', () => {
    const expressions =
      `grid[1] grid[1][2] *grid **grid *row (*row)[1] row-grid &grid[1][1]-&grid[0][0] *grid[0]@4 grid[0][1]@2
      first.next->name first.next->parts first.place *first.next &first.place.y first.next+1 *greeting greeting+7 greeting[0]@5
      {short}&number {char[3]}greeting bits.small bits.wide bits.colour last.compare *last.compare packet.data {1,2,3} {1,2}[1]
      $ $$2 $1[0] (long)&((struct~node*)0)->next (enum~access)9 (enum~colour)2 (size)3 (comparison)by_id`.split(
        /\s+/,
      );
    expectSameAsGdb(
      program(),
      IN_SUM +
        each(
          'print',
          expressions.map((text) => text.replace('~', ' ')),
        ),
    );
  });

  test('take formats', () => {
    const values = ['number', 'byte', 'pi', 'grid', 'bits', 'first.name', 'colour', '&number', 'yes'];
    expectSameAsGdb(
      program(),
      IN_SUM + [...'xduotzcsa'].map((letter) => each(`print/${letter}`, values)).join('\n'),
    );
  });

  test('assign', () => {
    expectSameAsGdb(
      program(),
      `print number = 1
       ${IN_SUM}
       print number = 7.9
       print number += 5
       print number++
       print --number
       print bits.small = 3
       print bits.wide -= 1
       print bits
       print third = 1 / 4.0
       set var grid[0] = {7, 8, 9}
       set grid[1][0] = 0
       print grid
       set var buffer = "other"
       print buffer[0]@6
       set {int}&natural = 3
       print natural
       set $saved = first
       set $saved.id = 9
       print $saved.id + first.id
       print $unset
       print $rax = 5
       print $eax + 1
       print $1 = 2
       print 1 = 2`,
    );
  });

  test('name what is wrong with them', () => {
    const mistakes = [
      'nosuch',
      '1 +',
      '1 2',
      '(1',
      '1)',
      '1/0',
      '*0',
      '*nowhere',
      'first.nosuch',
      'number.x',
      'number[0]',
      '&1',
      '09',
      '1x',
      '"open',
      "'",
      'int',
      'struct nosuch',
      '$99',
      '#',
      '1@2',
      'grid@0',
      '99999999999999999999',
      'pi % 2',
    ];
    expectSameAsGdb(
      program(),
      `${IN_SUM}${each('print', mistakes)}\nprint/2x 1\nprint/b 1\nprint/i 1\nprint 1`,
    );
  });

  test('are refused when nested past the limit', () => {
    expect(gander(program(), `print ${'('.repeat(5000)}1${')'.repeat(5000)}\nprint 2`)).toBe(
      'Expression is nested more than 1000 levels deep.\n$1 = 2\n',
    );
  });

  test('obey the print settings', () => {
    const shown = each('print', ['first', 'grid', 'runs', 'buffer', 'greeting']);
    const settings = [
      'pretty',
      'array',
      'array-indexes',
      'null-stop',
      'elements 4',
      'repeats 3',
      'union off',
      'max-depth 1',
      'address off',
    ];
    expectSameAsGdb(
      program(),
      `${settings.map((each) => `set print ${each}\n${shown}`).join('\n')}\nprint -elements 2 -pretty off -- grid`,
    );
  });
});

test('x shows memory in every unit', () => {
  expectSameAsGdb(
    compile('c/values.c'),
    `x
     ${IN_SUM}
     x/6dw grid
     x
     x/3xg &first
     x/10xb &first
     x/9uh runs
     x/2tb &byte
     x/2ow grid
     x/4c greeting
     x/2s greeting
     x/sw wide
     x/fg &pi
     x/2a &first.next
     x/-3dw &grid[1]
     print $_
     print $__
     x/3i sum
     x/2i $pc
     x/4xw 0
     output first.place
     output/x 255`,
  );
});

test('displays come back at each stop', () => {
  expectSameAsGdb(
    compile('c/values.c'),
    `break 83
     run
     display doubled
     display/x result
     display/i $pc
     display/2dw grid
     display/s greeting
     next
     disable display 3
     undisplay 4
     up
     info display
     down
     continue
     delete
     finish
     undisplay 9`,
    { typed: true },
  );
});

test('registers are listed', () => {
  expectSameAsGdb(
    compile('c/values.c'),
    `info registers
     ${IN_SUM}
     info registers rip eflags cs st0 mxcsr $eax
     print $pc
     whatis $sp
     print $eflags
     up
     info registers rip
     info registers nosuch`,
  );
});
