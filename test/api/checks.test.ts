import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.ts';
import { commands, GANDER, runGander, runInShell, scratch } from '../support/gander.ts';

const SHOP = compile('api/shop.c');

const PASSING = `break square
test squares # TODO
  run
  assert n == 1
  test inner
    assert -output ^#1 .* in main -- backtrace
    assert -error "No symbol" -- print nope
  end
  shell echo not ok 7
  delete
  continue
end
assert $_exitcode == 30
`;
const FAILING = `set $i = 0
test outer
  test sides
    assert 1 && ++$i + 1 == 3
    echo unreached
  end
  assert $i == 1
end
test last
  assert -1 < 0
end
`;

function run(script, ...words) {
  return runGander(['-nx', '-x', 'a.gdb', ...words, SHOP], { cwd: scratch({ 'a.gdb': script }) });
}

test('a failure shows its place and both sides, and the script goes on', () => {
  expect(run(FAILING, '-batch', ...commands('quit 0'))).toEqual({
    stdout: '  FAIL: sides\nFAIL: outer\nPASS: last\nTests: 1 passed, 1 failed, 0 could not be run.\n',
    stderr: 'a.gdb:4: Assertion failed: 1 && ++$i + 1 == 3\n  left:  2\n  right: 3\n',
    status: 1,
  });
});

test.each([
  ['assert -error -- print 1', 1, 'The command succeeded'],
  ['assert -error other -- print nope', 1, 'error:\n    No symbol'],
  ['assert -output 2$ -- print 1', 1, 'output:\n    $1 = 1'],
  ['assert nope == 1', 2, 'No symbol "nope"'],
  ['assert $unset', 2, 'no value'],
  ['assert -error -- pirnt 1', 2, 'Undefined command'],
  ['assert -output ( -- print 1', 2, 'Invalid regular expression'],
  ['assert -output 1 -- print nope', 2, 'No symbol'],
  ['assert -error print 1', 2, 'requires "--"'],
  ['continue', 2, 'not being run'],
  ['quit', 2, 'cut short'],
])('%s gives status %i', (line, status, message) => {
  const outcome = run(`test one\n${line}\nend\n`, '-batch');
  expect(outcome).toMatchObject({ status, stderr: expect.stringContaining(message) });
  expect(outcome.stderr).toMatch(/^a.gdb:2: /);
});

test('standard output holds TAP alone', () => {
  const { stdout, stderr, status } = run(PASSING, '--tap');
  expect([status, stdout]).toEqual([
    0,
    'TAP version 13\n    ok 1 - inner\n    1..1\nok 1 - squares \\# TODO\nok 2 - $_exitcode == 30\n1..2\n',
  ]);
  expect(stderr).toMatch(/not ok 7.*not ok 99/s);
  expect(runGander(['-nx', '--tap', '-x', 'missing.gdb']).status).toBe(2);
});

test.each([
  [PASSING, 'PASS'],
  [FAILING, 'FAIL'],
  ['test a # TODO\nassert 0\nend\n', 'FAIL'],
  ['assert 1\nbreak nope.c:1\nprint nope\nassert 1\n', 'FAIL'],
])('prove agrees (%#)', (script, result) => {
  const said = runInShell(`prove --exec "$GANDER -nx --tap ${SHOP} -x" a.gdb`, {
    cwd: scratch({ 'a.gdb': script }),
  });
  expect(said).toContain(`Result: ${result}`);
  expect(said).not.toContain('Parse errors');
});

test("scripts written for gdb keep their abbreviations and their commands' names", () => {
  const script =
    'define assert\necho mine\\n\nend\nassert 0\ndefine tester\necho too\\n\nend\ntes\nalias test = echo\ntest x\n';
  const { stdout, stderr } = run(script, '-batch');
  expect([stdout, stderr]).toEqual(['mine\ntoo\nx', '']);
  expect(run('te', '-batch').stderr).toContain('only be used in a tracepoint');
});

test.each([
  ['run'],
  ['run crash'],
  ['run crash', 'continue'],
  ['run', 'print nope'],
  ['run', 'quit 3'],
  ['run', 'start'],
  ['print 1'],
])('--return-child-result is as in gdb: %s %s', (...lines) => {
  const words = ['-nx', '-batch', '--return-child-result', ...commands(...lines), SHOP];
  const [ours, theirs] = [GANDER, 'gdb'].map((each) => spawnSync(each, words, { cwd: scratch() }).status);
  expect(ours).toBe(theirs);
});
