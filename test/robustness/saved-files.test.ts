import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commands, runGander, scratch } from '../support/gander.ts';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const FORMS = Object.entries({
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16 and CRLF': (text) => utf16(`\ufeff${text.replaceAll('\n', '\r\n')}`),
  'big-endian UTF-16': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'no last newline': (text) => text.trimEnd(),
});

const SCRIPT =
  'define greet\n  if $argc\n    echo café $arg0\\n\n  end\nend\ngreet \\\n  noir\nprint 6 * 7\n';
const SAID = 'café noir\n$1 = 42\n';
const SOURCE = '/* café */\nint main(int count, char **words) {\n  return count;\n}\n';

test.each(FORMS)('a command file, an init file and a source with %s read as clean ones', (_, save) => {
  const cwd = scratch({
    'main.c': SOURCE,
    '.gdbinit': save(SCRIPT),
    script: save(SCRIPT.replaceAll('greet', 'hail')),
  });
  execFileSync('gcc', ['-g', 'main.c'], { cwd });
  writeFileSync(join(cwd, 'main.c'), save(SOURCE));
  const listing = SOURCE.split(/(?<=\n)/).map((line, index) => `${index + 1}\t${line}`);
  const { stdout } = runGander(['-batch', '-x', 'script', '-ex', 'list 1,9', 'a.out'], { cwd });
  expect(stdout).toBe(SAID + SAID.replace('$1', '$2') + listing.join(''));
});

test.each(FORMS.filter(([form]) => form !== 'Latin-1'))(
  'commands on standard input with %s run',
  (_, save) => {
    const { stdout, stderr } = runGander(['-nx', '-q'], { input: save(SCRIPT) });
    expect([stdout.replace(/\(gdb\) | *>/g, ''), stderr]).toEqual([SAID, '']);
  },
);

test('paths may hold spaces, quotes and accents', () => {
  const name = `l'été "2" $HOME`;
  const home = scratch({ [`${name}/${name}.c`]: SOURCE, [`${name}/${name}.gdb`]: 'break main\nrun\n' });
  const [path, word] = [join(home, name, name), join(home, name, name).replace(/[ '"]/g, '\\$&')];
  execFileSync('gcc', ['-g', `${path}.c`, '-o', path]);
  const saving = commands(`gcore ${path}.core`, `save breakpoints ${path}.saved`, 'kill', `file ${word}`);
  const live = runGander(['-nx', '-batch', '-x', `${path}.gdb`, ...saving, path]);
  expect([live.stdout, live.stderr]).toEqual([expect.stringContaining('3\t  return count;'), '']);
  const dead = runGander([
    '-nx',
    '-batch',
    '-cd',
    join(home, name),
    '-d',
    join(home, name),
    ...commands(`source ${name}.saved`, 'print count'),
    name,
    `${name}.core`,
  ]);
  expect(dead.stdout).toMatch(/3\t {2}return count;\nBreakpoint 1 at .*\n\$1 = 1\n$/);
});
