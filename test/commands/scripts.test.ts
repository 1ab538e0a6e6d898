import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { editDistance } from '../../src/commands/hints.ts';
import { compile } from '../support/compile.ts';
import { runInShell, scratch } from '../support/gander.ts';
import { openTerminal } from '../support/tmux.ts';
import { expectSameAsGdb, gander } from '../support/versus.ts';

const program = () => compile('c/flow.c');

function commandFile(text, encoding = 'utf8') {
  const path = join(scratch(), 'commands.gdb');
  writeFileSync(path, text, encoding);
  return path;
}

function sourced(text) {
  return expectSameAsGdb(program(), `source ${commandFile(text)}\necho after\\n`);
}

describe('command files', () => {
  test('branch and loop', () => {
    const text = sourced(`
      set $i = 0
      while 1
        set $i++
        if $i % 2
          loop_continue
        else
          if $i > 6
            loop_break
          end
        end
        output $i
      end
      eval "echo done %d\\\\n", $i`);
    expect(text).toBe('246done 8\nafter\n');
  });

  test('define commands with arguments, help and hooks', () => {
    sourced(`
      define show-all
        set $n = 0
        while $n < $argc
          eval "print $arg%d", $n++
        end
      end
      document show-all
Prints each argument.
      end
      define hook-echo
        output 1
      end
      define hookpost-echo
        output 2
      end
      define hook-stop
        printf "stopped\\n"
      end
      show-all 1 "two words" (1+2)
      echo between
      help show-all
      show user show-all
      alias hex = print/x
      hex 255
      set trace-commands on
      show-all 4
      set trace-commands off
      start
      next`);
  });

  test('end at an error, which names the file and line', () => {
    expect(sourced('echo one\\n\ndefine needs\nprint $arg1\nend\nneeds 1\necho two\\n')).toMatch(
      /commands\.gdb:5: Error in sourced command file:\nMissing argument 1/,
    );
  });

  test('cannot recurse for ever', () => {
    sourced('define again\nagain\nend\nagain');
    const path = commandFile('');
    writeFileSync(path, `source ${path}\n`);
    expect(gander([], `source ${path}`)).toMatch(/Command files are nested more than 100 deep\.\n$/);
  });

  test('go on after a python block', () => {
    const text = gander([], `source ${commandFile('python\nif x:\n  print(1)\nend\necho next\\n')}`);
    expect(text).toBe(
      'warning: Python scripting is not supported in gander, which runs JavaScript: see "help source". The block is skipped.\nnext\n',
    );
  });

  test.each([
    ['CRLF', 'if 1\r\necho é\\n\r\nend\r\n', 'utf8'],
    ['a byte-order mark', '\ufeffecho é\\n', 'utf8'],
    ['UTF-16', '\ufeffecho é\\n\n', 'utf16le'],
    ['Latin-1', 'echo é\\n\n', 'latin1'],
  ])('may be saved with %s', (_, text, encoding) => {
    expect(gander([], `source ${commandFile(text, encoding)}`)).toBe('é\n');
  });
});

test('printf formats as C does', () => {
  expectSameAsGdb(
    compile('c/values.c'),
    String.raw`printf "%d|%5d|%-5d|%05d|%+d|%u|%ld|%hd\n", 1, 2, 3, -4, 5, -1, big, 70000
     printf "%x|%#X|%#o|%.3d|%c|%%\n", 255, 255, 8, 7, letter
     printf "%s|%8s|%-8s|%.2s|%ls|%s\n", buffer, first.name, last.name, buffer, wide, nowhere
     printf "%f|%.2f|%e|%g|%10.3g|%Lg\n", pi, third, 1e100, 0.0001, pi, tiny
     printf "%p|%p\n", &number, 0
     printf "%d\n"
     printf "%d\n", 1, 2
     printf "%y", 1
     printf "%n", 1
     printf "\q"
     printf "open
     printf 1`,
  );
});

test('pipe sends output to the shell', () => {
  expect(
    gander(
      [],
      'pipe print 12 | wc -c\npipe -d XX print 1|2 XX tr 3 x\npipe print 1 | exit 4\noutput $_shell_exitcode',
    ),
  ).toBe('8\n$2 = x\n4');
});

test('with and frame apply run another command', () => {
  expectSameAsGdb(
    program(),
    `break 23
     run
     with print frame-arguments none -- backtrace 2
     with listsize 2 -- list main
     show listsize
     frame apply 2 print n
     frame apply level 1 3-4 -q print n
     faas print rest
     frame apply all -c print argc
     frame apply all print argc
     frame`,
  );
});

test('dprintf prints without stopping', () => {
  expectSameAsGdb(program(), 'dprintf factorial, "n is %d\\n", n\ncondition 1 n > 2\nrun\ninfo breakpoints');
});

test('skip keeps step out of functions', () => {
  expectSameAsGdb(
    program(),
    'skip factorial\nskip -rfunction ^make_\nskip file other.c\nskip disable 3\ninfo skip\nbreak 53\nrun\nstep\nstep\nstep\nstep',
  );
});

test('return and jump change where the program goes', () => {
  expectSameAsGdb(
    program(),
    'tbreak factorial\nrun\nreturn 3\nnext\nprint total\ntbreak 57\njump 57\nprint total\ncontinue',
    { typed: true },
  );
});

test('saved breakpoints can be set again', () => {
  const path = join(scratch(), 'saved');
  const setUp = commandFile(
    'break leaf if value > 1\ncommands\nsilent\nend\ntbreak flow.c:24\nignore 2 3\ndisable 2\ndprintf middle, "%d", value',
  );
  const table = (text) => text.slice(text.indexOf('Num'));
  const before = table(gander(program(), `source ${setUp}\nsave breakpoints ${path}\ninfo breakpoints`));
  expect(readFileSync(path, 'utf8')).toContain('break leaf\n  condition $bpnum value > 1\n');
  expect(table(gander(program(), `source ${path}\ninfo breakpoints`))).toBe(before);
});

describe('a near miss', () => {
  test('is measured in slips of the finger', () => {
    expect([
      editDistance('break', 'braek'),
      editDistance('kitten', 'sitting'),
      editDistance('', 'abc'),
    ]).toEqual([1, 3, 3]);
  });

  test('brings a suggestion on a colour terminal alone', async () => {
    const terminal = openTerminal(`$GANDER -q -nx ${program()}`);
    await terminal.shows(/\(gdb\)$/);
    terminal.press('bakctrace', 'Enter', 'print facterial', 'Enter');
    await terminal.shows(/Did you mean "backtrace"\?[^]*Did you mean "factorial"\?/);
    expect(gander(program(), 'bakctrace', { typed: true })).not.toContain('Did you mean');
  });
});

test("an init file's settings for what gander lacks are skipped, unless they guard the program", () => {
  const cwd = scratch({
    init: 'set debuginfod enabled off\nset python print-stack full\nmaint set dwarf max-cache-age 0\nprint 1\nset observer on\nprint 2\n',
  });
  expect(runInShell('$GANDER -nx -batch -x init', { cwd })).toBe(
    `warning: "set python" is not supported in gander. The line is skipped.
warning: "maintenance set" is not supported in gander. The line is skipped.
$1 = 1
init:5: Error in sourced command file:
"set observer" is not supported in gander.
`,
  );
});

test('a file in quotes and a signal in small letters are completed, and a nested define needs its name', () => {
  expectSameAsGdb(
    compile('c/flow.c'),
    'complete print "flow\ncomplete handle sigq\ncomplete sav\nif 1\ndefine\nprint 2',
    { typed: true },
  );
});

test('a deprecated command or alias draws one warning', () => {
  expectSameAsGdb(
    compile('c/flow.c'),
    `maint deprecate p "show it"
     p 1
     p 2
     maint deprecate print
     p 3
     maint deprecate output "print"
     maint undeprecate output
     output 4
     maint deprecate info line "list"
     info line main`,
    { typed: true },
  );
});

test('an equals sign never assigns in Ada or Pascal', () => {
  const script = `set $x = 2\nset language ada\nprint $x = 1\nprintf "%d= %d\\n", $x = 2, $x /= 2\nset language pascal\nprint $x := 5\nprint $x <> 5`;
  expect(gander(compile('c/flow.c'), script)).toMatch(/^\$1 = 0\n1= 0\n.*\$2 = 5\n\$3 = 0$/ms);
});

test('a quote may begin a file or a symbol, and a format is complete as it stands', () => {
  expectSameAsGdb(compile('c/flow.c'), 'complete print /x\ncomplete print /\ncomplete x /2w', {
    typed: true,
  });
  expect(gander(compile('c/flow.c'), "complete print 'f")).toMatch(
    /^print 'factorial'$[^]*^print 'flow\.c'$/m,
  );
});
