import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runGander, scratch } from '../support/gander.ts';

const ORDINARY = `# An init file
set pagination off
set print pretty
set history save on
set history size unlimited
set print elements $limit + 1
set disassembly-flavor intel
set auto-load safe-path /
set substitute-path /a /b
set environment A=b
set logging enabled on
set prompt (debug) 
set $count = 0
set var total = 3
set total += 2
set *(int *) 0x10 = 1
handle SIGPIPE nostop noprint
define early
  later $arg0
  info $arg1
  set listsize $arg0
  $arg2
  if $argc == 0
    echo none\\n
  else
    while $count++ < 3
      loop_break
    end
  end
end
document early
Not commands: frobnicate \\
end
define later
  print -pretty -- $arg0
end
define hook-stop
end
define-prefix mine
define mine sub
end
alias -a ll = info locals
ll
mine sub
ear 1
break main
commands
  silent
  printf "%d\\n", \\
    total
  cont
end
python
import sys
if sys: print("x")
end
with print pretty off -- p -1
source more.gdb
from-more
`;

function check(files, ...names) {
  const cwd = scratch(files);
  const { stdout, stderr, status } = runGander(['--check', ...names], { cwd });
  expect(readdirSync(cwd).sort()).toEqual(Object.keys(files).sort());
  return { status, lines: (stdout + stderr).split('\n').slice(0, -1) };
}

test('an ordinary file is clean, in any encoding', () => {
  const windows = `\ufeff${ORDINARY.replaceAll('\n', '\r\n')}`;
  const files = {
    plain: ORDINARY,
    windows,
    little: Buffer.from(windows, 'utf16le'),
    big: Buffer.from(windows, 'utf16le').swap16(),
    'more.gdb': 'define from-more\nend\nsource more.gdb\n',
  };
  expect(check(files, ...Object.keys(files))).toEqual({ status: 0, lines: [] });
});

test('each mistake is told with its place', () => {
  const bad = `brek main
  d\\
i
set pagination maybe
set pagnation off
set print elements lots
print -prety -- 1
end
else
record
soon
define soon
  info nonsense
  if 1
end
`;
  expect(check({ bad, binary: '\x7fELF\0' }, 'bad', 'binary', 'missing')).toEqual({
    status: 1,
    lines: [
      'bad:1:1: error: Undefined command: "brek".  Try "help".',
      expect.stringMatching(/^bad:2:3: error: Ambiguous command "di": dir/),
      'bad:4:1: error: "on" or "off" expected.',
      'bad:5:1: error: There is no setting "pagnation", and this is not an assignment.',
      'bad:6:1: warning: "lots" is not a number, unless the program has a variable of that name.',
      'bad:7:1: error: Unrecognized option at: -prety -- 1',
      'bad:8:1: error: This "end" has no block to close.',
      'bad:9:1: error: This "else" belongs to no "if".',
      'bad:10:1: warning: "record" is not supported in gander.',
      'bad:11:1: error: Undefined command: "soon".  Try "help".',
      'bad:12:1: error: This block has no "end".',
      'bad:13:3: error: Undefined info command: "nonsense".  Try "help info".',
      'binary: Not a text file.',
      'missing: No such file or directory.',
    ],
  });
});

test('nothing is run, and a script in JavaScript may define any command', () => {
  const files = {
    init: 'shell touch a\nset listsize $_shell("touch b")\nset logging enabled on\nsource x.mjs\nits-own\nquit 3\n',
    'x.mjs': 'import fs from "node:fs"; fs.writeFileSync("c", "");',
  };
  expect(check(files, 'init')).toEqual({ status: 0, lines: [] });
});
