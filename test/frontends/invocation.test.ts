import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OPTIONS } from '../../src/frontends/startup/option-table.ts';
import { parseOptions } from '../../src/frontends/startup/options.ts';
import { compile } from '../support/compile.ts';
import { commands, runGander, runInShell, scratch } from '../support/gander.ts';

const talk = () => compile('frontends/talk.c');

describe('options', () => {
  test('take one dash or two, abbreviations and "=", among the operands', () => {
    const options = parseOptions(['--batch', 'a', '-eval=p 1', '--comm', '-f', '-qui', '--', '-b']);
    expect(options.given.map(({ name, value }) => `${name}:${value}`)).toEqual([
      'batch:',
      'eval-command:p 1',
      'command:-f',
      'quiet:',
    ]);
    expect(options.operands).toEqual(['a', '-b']);
  });

  test.each([
    ['-foo', "unrecognized option '-foo'"],
    ['-x', "option '-x' requires an argument"],
    ['-co', "option '-co' is ambiguous; possibilities: '-core' '-command' '-configuration'"],
    ['--batch=1', "option '--batch' doesn't allow an argument"],
    ['--args', "`--args' specified but no program specified"],
    ['-i=foo', "Interpreter `foo' unrecognized"],
  ])('%s is refused', (word, message) => {
    expect(runGander([word])).toEqual({ stdout: '', stderr: expect.stringContaining(message), status: 1 });
  });

  test('-version gives editors the line that they parse', () => {
    expect(runGander(['-version']).stdout).toMatch(/^gander \d+\.\d+\.\d+\nGNU gdb 13\.1 compatible\D*$/);
  });

  test('-help names every option', () => {
    const words = runGander(['-h']).stdout.split(/[\s,]+/);
    expect(words).toEqual(expect.arrayContaining(OPTIONS.map(({ name }) => `-${name}`)));
  });

  test.each(['-async', '-epoch'])('%s is not ignored in silence', (option) => {
    expect(runGander(['-batch', option]).stderr).toContain(option);
  });

  test('-cd, -d, -tty and -f set what they stand for', () => {
    const cwd = scratch({ 'a b/c d/file': '' });
    const shown = commands('pwd', 'show directories', 'show inferior-tty', 'show annotate');
    const { stdout } = runGander(['-batch', '-d', 'c d', '-cd', 'a b', '-t', '/dev/null', '-f', ...shown], {
      cwd,
    });
    expect(stdout.split('\n')).toEqual([
      `Working directory ${cwd}/a b.`,
      `Source directories searched: ${cwd}/a b/c d:$cdir:$cwd`,
      'Terminal for future runs of program being debugged is "/dev/null".',
      'Annotation_level is 1.',
      '',
    ]);
  });

  test('-statistics follows each command', () => {
    expect(runGander(['-q', '-statistics'], { input: 'p 1\n' }).stderr).toMatch(
      /^Startup time: [\d.]+ \(cpu\).*\nSpace used: .*\nCommand execution time: .*\nSpace used: \d+ \([-+]\d+ for this command\)\n$/,
    );
  });

  test('--args and the name of the program reach it as they are', () => {
    const cwd = scratch();
    copyFileSync(talk(), join(cwd, "it's $a program"));
    const words = ['a b', '', '$HOME', '*', `'"\\`, 'x\ny', '> out', '-batch', '`id`;', '~'];
    const { stdout } = runGander(['-batch', '-ex', 'run', '--args', "it's $a program", ...words], { cwd });
    expect(stdout).toContain(words.map((word) => `<${word}>\n`).join(''));
  });

  test('an argument need not be UTF-8', () => {
    expect(runInShell(`$GANDER -batch -ex run --args ${talk()} "$(printf 'caf\\351')"`)).toContain(
      '<caf\xe9>',
    );
  });
});

describe('the exit status', () => {
  test.each([
    [['-batch', ...commands('p nothing', 'p 1')], 0],
    [['-batch', ...commands('p 1', 'p nothing')], 1],
    [['-batch', 'missing-program'], 1],
    [['-batch', ...commands('quit 2+3', 'p 1')], 5],
    [['-q', ...commands('p nothing')], 0],
  ])('of %j is %i', (words, status) => expect(runGander(words).status).toBe(status));

  test.each([
    [['run a b c'], 3],
    [['run a b c', 'quit 0'], 0],
    [['start'], 255],
  ])('with --return-child-result after %j is %i', (lines, status) => {
    expect(runGander(['-batch', '--return-child-result', ...commands(...lines), talk()]).status).toBe(status);
  });

  test('-batch-silent leaves only the errors', () => {
    expect(runGander(['-batch-silent', ...commands('p 1', 'p 1/0')])).toEqual({
      stdout: '',
      stderr: 'Division by zero\n',
      status: 1,
    });
  });
});

describe('init files', () => {
  const FILES = {
    '.gdbearlyinit': 'set startup-quietly on\necho early,\n',
    '.gdbinit': 'set auto-load python-scripts off\necho home,\n',
    'work/.gdbinit': 'echo local,\n',
    'work/script': 'echo script,\n',
  };

  function start(words, files = FILES) {
    const home = scratch(files);
    const filled = words.map((word) => word.replace('HOME', home));
    return runGander(filled, { cwd: join(home, 'work'), env: { HOME: home } });
  }

  test('run in order, and the early one can silence the greeting', () => {
    const words = [
      '-ex',
      'echo ex,',
      '-x',
      'script',
      '-iex',
      'add-auto-load-safe-path HOME/w*',
      '-iex',
      'echo iex,',
    ];
    expect(start(words)).toEqual({ stdout: 'early,home,iex,local,ex,script,(gdb) ', stderr: '', status: 0 });
  });

  test.each([[[]], [['-iex', 'set auto-load safe-path HOME/wor']]])(
    'one off the safe path is declined',
    (words) => {
      const { stdout, stderr } = start(words);
      expect(stderr).toMatch(/^warning: File ".*\/work\/.gdbinit" auto-loading has been declined/);
      expect(stdout).not.toContain('local,');
    },
  );

  test('-nh, -nx and "set auto-load off" leave some out', () => {
    const trusting = ['-q', '-iex', 'set auto-load safe-path /'];
    expect(start([...trusting, '-nh']).stdout).toBe('local,(gdb) ');
    expect(start([...trusting, '-nx']).stdout).toBe('(gdb) ');
    expect(start([...trusting, '-iex', 'set auto-load off']).stdout).toBe('early,home,(gdb) ');
  });

  test('the one under .config is preferred', () => {
    const files = { ...FILES, '.config/gdb/gdbinit': 'set auto-load local-gdbinit off\necho config,\n' };
    expect(start([], files).stdout).toBe('early,config,(gdb) ');
  });

  test('cannot switch on what gander lacks', () => {
    const { stdout, stderr } = runGander([
      '-batch',
      ...commands('set auto-load python-scripts on', 'show auto-load python'),
    ]);
    expect([stderr, stdout]).toEqual([
      '"auto-load python-scripts" is not supported in gander.\n',
      'Auto-loading of Python scripts is off.\n',
    ]);
  });
});
