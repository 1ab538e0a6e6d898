import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { converse, GANDER, scratch } from '../support/gander.ts';
import { expectSameMi, miRecords } from '../support/mi.ts';
import { needs } from '../support/needs.ts';

const objects = () => compile('frontends/objects.cc', { compiler: 'g++' });
const lines = (text) => text.split(/\s*[;\n]\s*/).filter(Boolean);
const STOPPED = '-break-insert objects.cc:42; -exec-run';

/** The result of each command after the first stop. */
const results = (text) =>
  miRecords(GANDER, [objects()], lines(`${STOPPED}; ${text}`), { kinds: /^\^/ }).slice(2);

describe('answers as gdb does', () => {
  needs('gdb', 'g++').each([
    [
      'classes and arrays',
      `-var-create c * circle; -var-list-children 1 c; -var-list-children 1 c.public; -var-list-children 2 c.protected
       -var-list-children 1 c.public.1_anonymous; -var-info-path-expression c.Shape; -var-assign c.protected.flags 2
       -var-create a * grid; -var-list-children 1 a; -var-list-children 1 a.1; -var-info-path-expression a.1.1
       -var-set-format a.1.1 hex; -var-evaluate-expression -f binary a.1.1; -var-assign a 1; -exec-next 3
       -var-update 1 *; -var-delete -c c; -var-delete a; -var-update a; -var-create c * 1; -var-create - * nosuch`,
    ],
    [
      'real classes',
      `-gdb-set print object on; -var-create s * shape; -var-list-children 1 s; -var-create r * same
       -exec-next 3; -var-update 1 *; -var-list-children 1 s`,
    ],
    [
      'frozen, floating and stale objects',
      `-var-create f @ counter; -var-create g * counter; -var-set-frozen g 1; -exec-step; -var-create n * number
       -var-update *; -exec-finish; -exec-next; -var-update 1 *; -var-evaluate-expression g; -var-update 1 g
       -exec-continue; -exec-run; -var-update 1 g`,
    ],
    [
      'faults',
      `-nosuch; 12-break-insert; -break-insert -c nosuch twice; -break-insert twice; -data-evaluate-expression "1
       -stack-info-frame --frame 0; -stack-info-frame --thread 9; -break-passcount 1 1; -remove-inferior i1`,
    ],
  ])('%s', (_, text) => expectSameMi([objects()], lines(`${STOPPED}; ${text}`)));

  needs('gdb', 'g++').each(['mi2', 'mi3', 'mi'])('breakpoints in %s', (version) => {
    const text = '-break-insert Shape::~Shape; -break-commands 1 "print 1"; -break-list';
    expectSameMi([objects()], lines(text), { version });
  });

  needs('gdb', 'g++')('the end of a process', () => {
    expectSameMi([objects()], ['-exec-run'], { kinds: /^=thread/ });
  });
});

describe('containers', () => {
  needs('g++')('come in pages, and updates follow their length', () => {
    const [, , first, rest, , grown, , shrunk] = results(
      `-enable-pretty-printing; -var-create n * numbers; -var-list-children 1 n 0 2; -var-list-children 1 n 2 9
       -exec-next 2; -var-update 1 n; -exec-next 2; -var-update n`,
    );
    expect(first).toMatch(/numchild="2".*"n.\[0\]".*value="1".*value="2".*has_more="1"$/);
    expect(rest).toMatch(/numchild="1".*"n.\[2\]".*value="3".*has_more="0"$/);
    expect(grown).toMatch(
      /new_num_children="4".*new_children=\[\{name="n.\[3\]".*value="4".*\{name="n.\[0\]",value="10"/,
    );
    expect(shrunk).toMatch(/new_num_children="1"/);
  });

  needs('g++')("show a map's keys and values in turn, and a string whole", () => {
    const [, , page, word] = results(
      '-enable-pretty-printing; -var-create m * names; -var-list-children 1 m 1 3; -var-create w * word',
    );
    expect(page).toMatch(/"m.\[1\]".*value="\\"one\\"".*"m.\[2\]".*value="2".*has_more="1"$/);
    expect(word).toMatch(/value="\\"hello\\"".*displayhint="string",dynamic="1",has_more="0"$/);
  });
});

test('with mi-async, a running program takes commands and can be interrupted', async () => {
  const talk = converse(GANDER, ['-q', '-i=mi', '--args', '/bin/sleep', '60']);
  talk.type('-gdb-set mi-async on\n-exec-run\n');
  await talk.shows(/\*running/);
  talk.type('1-thread-info\n2-exec-next\n');
  await talk.shows(/1\^done.*state="running"[^]*2\^error/);
  talk.type('-exec-interrupt\n');
  await talk.shows(/\*stopped,reason="signal-received",signal-name="SIGINT"/);
});

test('refuses non-stop mode in the words that Emacs looks for', () => {
  expect(miRecords(GANDER, [], ['-gdb-set non-stop 1', '-gdb-set non-stop 0'])).toEqual([
    expect.stringMatching(/^\^error,msg="No symbol/),
    '^done',
  ]);
});

test('logs its records, and times its commands', () => {
  const log = join(scratch(), 'log');
  const records = miRecords(
    GANDER,
    [],
    lines(
      `-gdb-set logging file ${log}; -gdb-set logging enabled on; -enable-timings; -data-evaluate-expression 6*7`,
    ),
  );
  expect(records.at(-1)).toMatch(
    /^\^done,value="42",time=\{wallclock="[\d.]+",user="[\d.]+",system="[\d.]+"\}$/,
  );
  expect(readFileSync(log, 'utf8')).toContain('^done,value="42"');
});

test('describes a process that could be attached to', () => {
  const [record] = miRecords(GANDER, [], [`-list-thread-groups --available i${process.pid}`]);
  expect(record).toMatch(
    new RegExp(
      `^\\^done,groups=\\[\\{id="${process.pid}",type="process",description=".*node.*",user="[^"]+"\\}\\]$`,
    ),
  );
});

needs('gdb', 'g++')("lists the C++ runtime's probes as gdb does", () => {
  const asked = lines(`${STOPPED}; info probes stap libstdcxx; info probes stap nosuch`);
  const [ours, theirs] = [GANDER, 'gdb'].map((each) =>
    miRecords(each, [objects()], asked, { kinds: /^~"(Type|stap|No probes)/ }),
  );
  expect(ours).toHaveLength(5);
  expect(ours).toEqual(theirs);
});

needs('g++')('runs a trace, and shows what a frame collected', () => {
  const [status, found, collected, none] = results(
    `-trace-define-variable $t 3; -break-insert -a twice; -break-commands 2 "collect number, number+1"; -trace-start
     -exec-next; -trace-stop; -trace-find frame-number 0; -trace-frame-collected; -trace-find none`,
  ).slice(5);
  expect(status).toMatch(/running="0",stop-reason="request",frames="1"/);
  expect(found).toMatch(/found="1",tracepoint="2",traceframe="0",frame=.*func="twice"/);
  expect(collected).toContain(
    'explicit-variables=[{name="number",value="3"}],computed-expressions=[{name="number+1",value="4"}]',
  );
  expect(none).toBe('^done,found="0"');
});
