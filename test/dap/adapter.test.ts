import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { compile, PROGRAMS, ROOT } from '../support/compile.ts';
import { DapClient } from '../support/dap.ts';
import { commands, converse, PATIENCE, runGander, scratch } from '../support/gander.ts';

const program = compile('dap/shapes.c');
const path = join(PROGRAMS, 'dap/shapes.c');
const lines = readFileSync(path, 'utf8').split('\n');
const lineOf = (mark) => lines.findIndex((line) => line.includes(`/* ${mark} */`)) + 1;
const at = (mark, more = {}, source = { path }) => ({
  source,
  breakpoints: [{ line: lineOf(mark), ...more }],
});

async function stoppedAt(mark, more = {}) {
  const client = new DapClient();
  await client.begin('launch', { program }, { setBreakpoints: at(mark, more) });
  return [client, await client.stopped()];
}

test('the test client’s own sequence hits a breakpoint', async () => {
  const client = new DapClient();
  await client.hitBreakpoint({ program }, { path, line: lineOf('call') });
  await client.disconnectRequest();
  expect(await client.ended).toEqual([0, null]);
});

test('arguments, environment and input stay text, and output stays out of the protocol', async () => {
  const client = new DapClient();
  const cwd = scratch({ 'in put': 'typed\n' });
  const odd = `a b;$(x) > 'q'\n&`;
  await client.begin('launch', {
    program,
    cwd,
    args: ['echo', odd],
    env: { GREETING: '"hi"' },
    stdin: 'in put',
  });
  expect(await client.next('exited')).toEqual({ exitCode: 18 });
  expect(client.output('stdout')).toBe(`${odd}|"hi"|typed\nContent-Length: 2\n\n{} é\n`);
  await client.next('terminated');
});

test('a wrong setting is named, and the session goes on', async () => {
  const client = new DapClient();
  await client.initializeRequest();
  await expect(client.ask('launch', { progam: program })).rejects.toThrow('"program" is missing');
  expect(client.output('console')).toContain('"progam" is unknown');
  await expect(client.ask('launch', { program, args: ['a', 1] })).rejects.toThrow('"args[1]" must be string');
  await expect(client.ask('launch', { program: '/no/such' })).rejects.toThrow('/no/such: No such file');
  await expect(client.ask('attach', {})).rejects.toThrow('one of "pid", "coreFile" and "target"');
  await expect(client.ask('stepBack')).rejects.toThrow('"stepBack" is not supported');
  await expect(client.ask('scopes', { frameId: 9 })).rejects.toThrow('no frame 9');
  await client.ask('launch', { program, stopOnEntry: true, stopAtBeginningOfMainSubprogram: true });
  await client.configurationDoneRequest();
  expect(await client.stopped()).toMatchObject({ reason: 'entry' });
  expect(await client.move('continue')).toMatchObject({ name: 'main' });
});

test('stepping, stacks and the returned value', async () => {
  const [client, stop] = await stoppedAt('call', { condition: 'i == 3' });
  expect(stop).toMatchObject({ reason: 'breakpoint', line: lineOf('call'), hitBreakpointIds: [1] });
  const inside = await client.move('stepIn');
  expect(inside).toMatchObject({ reason: 'step', name: 'add', source: { path } });
  expect((await client.children(await client.scope('Arguments'))).amount.value).toBe('3');
  expect((await client.children(await client.scope('Locals', inside.stackFrames[1].id))).i.value).toBe('3');
  const page = await client.ask('stackTrace', { threadId: 1, startFrame: 1, levels: 5 });
  expect(page).toMatchObject({ stackFrames: [{ name: 'main' }], totalFrames: 2 });
  expect((await client.move('next', { granularity: 'instruction' })).line).toBe(lineOf('in add'));
  expect((await client.move('next')).line).toBe(lineOf('in add') + 1);
  await client.move('stepOut');
  expect((await client.children(await client.scope('Locals')))['(returned)'].value).toBe('6');
});

test('hit counts, log messages, and breakpoints that cannot be set', async () => {
  const client = new DapClient();
  const link = join(scratch(), 'a "link":1');
  symlinkSync(join(PROGRAMS, 'dap'), link);
  const breakpoints = [
    { line: lineOf('call'), hitCondition: '%2', logMessage: 'i={i} \\{{corner}\\} {nothing}' },
    { line: lineOf('in add'), hitCondition: '== 5' },
    { line: lineOf('last'), condition: '1\nshell touch made' },
    { line: lineOf('last'), hitCondition: 'often' },
    { line: 9999 },
  ];
  const [source, functions] = await client.begin(
    'launch',
    { program },
    {
      setBreakpoints: { source: { path: join(link, 'shapes.c') }, breakpoints },
      setFunctionBreakpoints: { breakpoints: [{ name: 'main\nkill' }, { name: 'main' }] },
    },
  );
  expect(source.breakpoints.map(({ verified }) => verified)).toEqual([true, true, false, false, false]);
  expect(functions.breakpoints.map(({ verified }) => verified)).toEqual([false, true]);
  expect(await client.stopped()).toMatchObject({ reason: 'function breakpoint', name: 'main' });
  await client.move('continue');
  expect(await client.value('amount')).toBe('5');
  expect(client.output('console').match(/^i=.*/gm)).toEqual([
    'i=2 {{x = 3, y = 5}} <error: No symbol "nothing" in current context.>',
    'i=4 {{x = 3, y = 7}} <error: No symbol "nothing" in current context.>',
  ]);
});

test('variables are paged, set and watched', async () => {
  const [client] = await stoppedAt('call');
  await client.ask('setBreakpoints', { source: { path }, breakpoints: [] });
  const squares = await client.ask('evaluate', { expression: 'squares' });
  expect(squares.indexedVariables).toBe(100000);
  const page = await client.children(squares, { filter: 'indexed', start: 1500, count: 2 });
  expect(Object.values(page)).toMatchObject([{ name: '[1500]', value: '2250000' }, { name: '[1501]' }]);
  const more = (await client.children(squares))['[more]'];
  expect((await client.children(more))['[1000]'].value).toBe('1000000');

  const { corner } = await client.children(await client.scope('Locals'));
  const { variablesReference } = corner;
  expect(await client.ask('setVariable', { variablesReference, name: 'x', value: 'i + 9' })).toMatchObject({
    value: '10',
  });
  expect((await client.children(corner, { format: { hex: true } })).x.value).toBe('0xa');
  await client.ask('setExpression', { expression: 'total', value: '100', frameId: client.frameId });
  for (const text of ['total++', 'add(1)']) await expect(client.value(text, 'hover')).rejects.toThrow();
  expect(await client.value('total', 'hover')).toBe('100');
  expect(await client.value('add(1)')).toBe('101');

  const { dataId } = await client.ask('dataBreakpointInfo', { variablesReference, name: 'y' });
  await client.ask('setDataBreakpoints', { breakpoints: [{ dataId, condition: 'corner.y == 7' }] });
  expect(await client.move('continue')).toMatchObject({ reason: 'data breakpoint' });
  expect(await client.value('corner')).toBe('{x = 10, y = 7}');
  await expect(client.children(corner)).rejects.toThrow('at this stop');
});

test('the console takes commands and blocks, and completes them', async () => {
  const [client] = await stoppedAt('in add');
  const type = (text) => client.value(text, 'repl');
  expect(await type('print amount')).toBe('$1 = 1');
  await type('up');
  expect(await type('define twice\nprint $arg0 * 2\nend\ntwice corner.x')).toBe('$2 = 6');
  await expect(type('nonsense')).rejects.toThrow('Undefined command: "nonsense"');
  await type('shell cat; echo from the shell');
  expect(client.output('stdout')).toBe('from the shell\n');
  const { targets } = await client.ask('completions', { text: 'print squa', column: 11 });
  expect(targets).toEqual([{ label: 'squares', start: 7, length: 4 }]);
  await type('continue');
  await client.stopped();
  expect(await client.value('amount')).toBe('2');
  await type('kill');
  await client.next('terminated');
});

test('memory, disassembly and an instruction breakpoint', async () => {
  const [client, { instructionPointerReference: pc }] = await stoppedAt('in add');
  const { memoryReference } = await client.ask('evaluate', { expression: 'squares' });
  await client.ask('writeMemory', { memoryReference, offset: 8, data: 'Bw==' });
  const { data } = await client.ask('readMemory', { memoryReference, offset: 4, count: 8 });
  expect([...Buffer.from(data, 'base64')]).toEqual([1, 0, 0, 0, 7, 0, 0, 0]);
  expect(await client.ask('readMemory', { memoryReference: '0x0', count: 4 })).toMatchObject({
    unreadableBytes: 4,
  });
  const { instructions } = await client.ask('disassemble', {
    memoryReference: pc,
    instructionOffset: -200,
    instructionCount: 203,
  });
  expect(instructions).toHaveLength(203);
  expect(instructions[200]).toMatchObject({ address: pc, line: lineOf('in add') });
  const { address } = instructions[202];
  await client.ask('setInstructionBreakpoints', { breakpoints: [{ instructionReference: address }] });
  expect(await client.move('continue')).toMatchObject({
    reason: 'instruction breakpoint',
    instructionPointerReference: address,
  });
});

test('a running program is paused and given breakpoints, even in a call', async () => {
  const client = new DapClient();
  await client.begin('launch', { program, args: ['spin'] });
  await vi.waitFor(() => expect(client.output('stdout')).toBe('spinning\n'), PATIENCE);
  expect((await client.ask('threads')).threads).toHaveLength(1);
  await expect(client.ask('stackTrace', { threadId: 1 })).rejects.toThrow('is running');
  expect(await client.move('pause')).toMatchObject({ reason: 'pause' });
  await client.ask('continue', { threadId: 1 });
  await client.ask('setBreakpoints', at('in spin'));
  await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'usleep' }] });
  expect((await client.stopped()).reason).toMatch(/breakpoint/);
  await client.value('delete', 'repl');
  const call = expect(client.value('spin()')).rejects.toThrow('signaled while in a function');
  await vi.waitFor(() => expect(client.output('stdout')).toBe('spinning\nspinning\n'), PATIENCE);
  expect(await client.move('pause')).toMatchObject({ reason: 'pause' });
  await call;
  await client.terminateRequest();
  await client.next('terminated');
});

test('a process that was attached to runs on after the client has gone', async () => {
  const running = converse(program, ['spin']);
  await running.shows('spinning');
  const client = new DapClient();
  await client.begin('attach', { pid: running.child.pid, stopOnEntry: true }, { setBreakpoints: at('last') });
  expect((await client.stopped()).stackFrames.at(-1).name).toBe('main');
  await client.value('spinning = 0');
  client.child.stdin.end();
  expect(await running.ended).toEqual([18, null]);
});

test('a core shows its crash, with its sources mapped', async () => {
  const cwd = scratch({ 'moved/dap/shapes.c': lines.join('\n') });
  runGander(['-batch', ...commands('run crash', 'gcore the core'), program], { cwd });
  const client = new DapClient();
  await client.begin('attach', { program, cwd, coreFile: 'the core', sourceMap: { [PROGRAMS]: 'moved' } });
  expect(await client.stopped()).toMatchObject({
    reason: 'exception',
    line: lineOf('crash'),
    source: { path: join(cwd, 'moved/dap/shapes.c') },
  });
  expect(await client.ask('exceptionInfo', { threadId: 1 })).toMatchObject({ exceptionId: 'SIGSEGV' });
});

test('a remote stub’s program is debugged', async () => {
  const client = new DapClient();
  const target = `| ${join(ROOT, 'bin/gander-server')} - ${program}`;
  await client.begin('attach', { program, target }, { setBreakpoints: at('last') });
  await client.stopped();
  expect(await client.value('total')).toBe('15');
});

test('a C++ exception stops the program, and containers show their contents', async () => {
  const client = new DapClient();
  const settings = { program: compile('dap/throws.cc', { compiler: 'g++' }) };
  await client.begin('launch', settings, { setExceptionBreakpoints: { filters: ['throw'] } });
  const stop = await client.stopped();
  expect(stop).toMatchObject({ reason: 'exception', text: 'std::runtime_error' });
  const { primes, doubles } = await client.children(await client.scope('Locals', stop.stackFrames[1].id));
  expect((await client.children(primes))['[2]'].value).toBe('5');
  expect((await client.children(doubles))['[4]'].value).toBe('8');
});

test('a process is let go while it runs, without its breakpoints', async () => {
  const running = converse(program, ['spin']);
  await running.shows('spinning');
  const first = new DapClient();
  await first.begin('attach', { pid: `${running.child.pid}` }, { setBreakpoints: at('last') });
  await first.disconnectRequest();
  await first.ended;
  runGander(['-batch', '-p', `${running.child.pid}`, ...commands('set var spinning = 0')]);
  expect(await running.ended).toEqual([18, null]);
});

test('breakpoints that come before the program are found later, and their commands run', async () => {
  const client = new DapClient();
  await client.initializeRequest({ adapterID: 'gander', linesStartAt1: false, pathFormat: 'path' });
  const { breakpoints } = await client.ask('setBreakpoints', at('last', { line: lineOf('last') - 1 }));
  expect(breakpoints).toMatchObject([{ verified: false, reason: 'pending' }]);
  await client.configurationDoneRequest();
  await client.ask('launch', {
    program,
    setupCommands: ['break add', 'commands', 'set var total++', 'cont', 'end'],
  });
  expect(await client.next('breakpoint')).toMatchObject({
    breakpoint: { verified: true, line: lineOf('last') - 1 },
  });
  await vi.waitFor(
    () => expect(client.events.at(-1).body).toMatchObject({ hitBreakpointIds: [1] }),
    PATIENCE,
  );
  expect(await client.value('total')).toBe('20');
});

test('quit at the console ends the session', async () => {
  const [client] = await stoppedAt('last');
  await expect(client.value('quit 3', 'repl')).rejects.toThrow('has quit');
  await client.next('terminated');
  expect(await client.ended).toEqual([3, null]);
});
