import { realpathSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { signalFromHost } from '../../src/target/signals.ts';
import { program, start } from './session.ts';

const SIGRTMIN = signalFromHost(34);
const SIGCHLD = signalFromHost(17);

/** Runs through breakpoints and signals until something else happens, or `done` is reached. */
function tally({ run, past, pc, at }) {
  const counts = new Map();
  let event = run();
  for (
    ;
    event.kind === 'signal' || (event.kind === 'breakpoint' && pc(event.thread) !== at.done);
    event = past(event)
  ) {
    const key = event.kind === 'signal' ? 'signals' : pc(event.thread);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return { counts, event };
}

describe('threads', () => {
  test.each([true, false])('no hit or signal is lost or doubled (signals passed: %s)', (passed) => {
    const session = start('threads', 'race 16 200 500');
    const { execution, at, long, notices } = session;
    if (passed) execution.passSignals(new Set([SIGRTMIN]));
    for (const address of [at.hit, at.hit + 1n, at.done]) execution.insertBreakpoint(address);
    const { counts } = tally(session);
    expect([counts.get(at.hit), counts.get(at.hit + 1n), counts.get('signals') ?? 0]).toEqual([
      3200,
      3200,
      passed ? 0 : 500,
    ]);
    expect([long(at.hits), long(at.signals), long(at.signal_sum)]).toEqual([3200n, 500n, 125250n]);
    expect(notices.map(({ kind }) => kind)).toEqual([
      ...Array(16).fill('created'),
      ...Array(16).fill('exited'),
    ]);
  });

  test('threads that make threads are all seen', () => {
    const session = start('threads', 'tree');
    session.execution.insertBreakpoint(session.at.hit);
    const { counts, event } = tally(session);
    expect([counts.get(session.at.hit), session.notices.length, event.code]).toEqual([127, 252, 0]);
  });

  test('they are listed with their names, and hits of a removed breakpoint are dropped', () => {
    const { execution, inferior, at, run, past, long } = start('threads', 'race 8 1000 0');
    execution.insertBreakpoint(at.hit);
    execution.insertBreakpoint(at.done);
    for (let turn = 0, event = run(); turn < 50; turn++) event = past(event);
    expect(
      inferior
        .threads()
        .map(({ name }) => name)
        .slice(1),
    ).toEqual(Array(8).fill("<it's é&>"));
    execution.removeBreakpoint(at.hit);
    expect([run().thread.tid, long(at.hits)]).toEqual([inferior.pid, 8000n]);
  });

  test('a step moves by one instruction while others hit breakpoints', () => {
    const { execution, at, run, pc } = start('threads', 'race 8 100000 0');
    execution.insertBreakpoint(at.hit);
    const { thread } = run();
    const path = (others) => {
      const visited = [];
      while (visited.length === 0 || pc(thread) !== at.hit) {
        let event = run([{ thread, step: true, stepOverBreakpoint: visited.length === 0 }], others);
        while (event.thread.tid !== thread.tid) {
          event = run([
            { thread, step: true },
            { thread: event.thread, stepOverBreakpoint: true },
          ]);
        }
        expect(event.kind).toBe('stepped');
        visited.push(pc(thread));
      }
      return visited;
    };
    const alone = path('stay');
    for (let turn = 0; turn < 20; turn++) expect(path('continue')).toEqual(alone);
  });

  test('a system call under a breakpoint can wait for another thread, and is hit once', () => {
    const session = start('threads', 'block');
    const { execution, at } = session;
    execution.insertBreakpoint(at.at_syscall);
    execution.insertBreakpoint(at.hit);
    const { counts, event } = tally(session);
    expect([counts.get(at.at_syscall), counts.get(at.hit), event.code]).toEqual([1, 20, 1]);
  });

  test('a thread can be debugged after the leader has exited', () => {
    const { execution, inferior, at, run, past, notices, main, long } = start('threads', 'orphan');
    execution.insertBreakpoint(at.hit);
    const event = run();
    expect(inferior.threads().map(({ id }) => id)).toEqual([event.thread]);
    expect(notices).toContainEqual({ kind: 'exited', thread: main });
    expect([long(at.hits), inferior.auxiliaryVector().length > 0, past(event).code]).toEqual([0n, true, 4]);
  });

  test('the end of the only resumed thread is an event', () => {
    const { execution, at, run } = start('threads', 'block');
    execution.insertBreakpoint(at.hit);
    const { thread } = run();
    execution.removeBreakpoint(at.hit);
    expect(run([{ thread }], 'stay')).toEqual({ kind: 'no-resumed' });
    expect(run().code).toBe(1);
  });

  test('exit or exec while others are hitting a breakpoint', () => {
    for (let turn = 0; turn < 10; turn++) {
      const exiting = start('threads', 'exit');
      exiting.execution.insertBreakpoint(exiting.at.hit);
      expect(tally(exiting).event.code).toBe(5);

      const replaced = start('threads', `exec ${program('basic')}`);
      replaced.execution.insertBreakpoint(replaced.at.hit);
      expect(tally(replaced).event).toEqual({
        kind: 'exec',
        thread: replaced.main,
        path: realpathSync(program('basic')),
      });
      expect([replaced.inferior.threads().length, replaced.run().code]).toEqual([1, 3]);
    }
  });
});

describe('children', () => {
  function untilFork(words) {
    const session = start('forks', words);
    session.execution.passSignals(new Set([SIGCHLD]));
    session.execution.insertBreakpoint(session.at.visit);
    session.execution.insertBreakpoint(session.at.at_fork);
    return { ...session, event: tally(session).event };
  }

  function proceed({ execution }, actions = []) {
    execution.resume(actions, 'continue');
    return execution.wait(() => {});
  }

  test.each(['fork', 'vfork'])('a detached child of %s meets no breakpoint, and the parent does', (kind) => {
    const { event, run, past, pc, at } = untilFork(kind);
    expect(event.kind).toBe(kind);
    event.child.execution.detach([]);
    const hit = run();
    expect([pc(), past(hit).code]).toEqual([at.visit, 7]);
  });

  test.each(['fork', 'vfork'])('a child of %s can be followed through its exec', (kind) => {
    const { event, execution } = untilFork(`${kind} ${program('basic')}`);
    execution.detach([]);
    const { kind: reason, thread } = proceed(event.child);
    expect([reason, thread.pid]).toEqual(['breakpoint', event.child.process.pid]);
    expect(proceed(event.child, [{ thread, stepOverBreakpoint: true }]).kind).toBe('exec');
    expect(proceed(event.child)).toEqual({ kind: 'exited', pid: thread.pid, code: 3 });
  });

  test('a vfork parent does not run while its child is held', () => {
    const { event, run, past } = untilFork('vfork');
    expect(run()).toEqual({ kind: 'no-resumed' });
    event.child.execution.kill();
    expect(past(run()).code).toBe(109);
  });

  test('a detached child gets the signal that it is owed', () => {
    const { event, run, past } = untilFork('fork');
    const { pid } = event.child.process;
    event.child.execution.detach([{ thread: { pid, tid: pid }, signal: 15 }]);
    expect(past(run()).code).toBe(115);
  });
});
