import { spawn } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { integerBytes } from '../../src/support/bytes.ts';
import { MemoryError } from '../../src/support/errors.ts';
import { SIGINT, signalNamed, SIGTRAP } from '../../src/target/signals.ts';
import { start } from './session.ts';

const SIGUSR1 = signalNamed('SIGUSR1').number;
const SIGSTOP = signalNamed('SIGSTOP').number;

describe('memory and registers', () => {
  test('any bytes can be written and read back', () => {
    const { target, at } = start('basic');
    expect(Buffer.from(target.readMemory(at.message, 14)).toString()).toBe('a $#*} message');
    const bytes = Uint8Array.from({ length: 300000 }, (_, index) => index * 7 + (index >> 8));
    target.readMemory(at.big + 1000n, 100);
    target.writeMemory(at.big, bytes);
    expect(Buffer.compare(target.readMemory(at.big, bytes.length), bytes)).toBe(0);
    expect(target.readMemory(at.big + 1000n, 3000)).toEqual(bytes.slice(1000, 4000));
  });

  test('unmapped memory cuts a read short and fails a write', () => {
    const { target, execution, at } = start('basic');
    const end = (at._end + 4095n) & -4096n;
    expect(target.readMemory(end - 3n, 10)).toHaveLength(3);
    expect(target.readMemory(end - 3n, 2 ** 31)).toHaveLength(3);
    expect(target.readMemory(0n, 8)).toHaveLength(0);
    expect(target.readMemory(2n ** 64n - 4n, 8)).toHaveLength(0);
    expect(() => target.writeMemory(0n, Uint8Array.of(1))).toThrow(MemoryError);
    expect(() => execution.insertBreakpoint(8n)).toThrow('Cannot access memory at address 0x8');
  });

  test('a breakpoint never shows, and outlasts a write', () => {
    const { target, execution, at, run, pc } = start('basic');
    execution.insertBreakpoint(at.straight + 1n);
    expect([...target.readMemory(at.straight, 4)]).toEqual([0x90, 0x90, 0x90, 0xc3]);
    target.writeMemory(at.straight, Uint8Array.of(0xf8, 0xf9));
    expect([run().kind, pc()]).toEqual(['breakpoint', at.straight + 1n]);
    execution.removeBreakpoint(at.straight + 1n);
    expect([...target.readMemory(at.straight, 3)]).toEqual([0xf8, 0xf9, 0x90]);
    expect(run().code).toBe(3);
  });

  test('vector registers keep what is written, through a run', () => {
    const { inferior, main, run } = start('basic');
    const names = [...inferior.registerNames].filter((name) => /^([xyz]mm|k\d|r1\d)/.test(name));
    const value = (name) => inferior.readRegister(main, name).map((_, index) => index + names.indexOf(name));
    for (const name of names) inferior.writeRegister(main, name, value(name));
    run([{ thread: main, step: true }]);
    for (const name of names) expect(inferior.readRegister(main, name), name).toEqual(value(name));
    expect(inferior.readRegister(main, 'no-such')).toBeUndefined();
  });

  test('a step is one packet with the frame registers, and one more gives the general ones', () => {
    const { main, run, register, packets } = start('basic');
    packets.length = 0;
    run([{ thread: main, step: true }]);
    for (const name of ['rip', 'rsp', 'rbp']) register(name);
    expect(packets).toHaveLength(1);
    for (const name of ['rbx', 'r15', 'eflags', 'fs_base']) register(name);
    expect(packets.slice(1)).toEqual(['Sending packet: g']);
  });
});

describe('breakpoints and steps', () => {
  test('a breakpoint is hit again at once unless it is stepped over', () => {
    const { execution, at, run, past, long } = start('basic');
    execution.insertBreakpoint(at.tick);
    run();
    let event = run();
    const counts = [];
    for (; event.kind === 'breakpoint'; event = past(event)) counts.push(long(at.counter));
    expect([counts, event.code]).toEqual([[0n, 1n, 2n], 3]);
  });

  test('a range step ends outside the range, or at a breakpoint', () => {
    const { execution, at, run, main, pc } = start('basic');
    execution.insertBreakpoint(at.straight);
    execution.insertBreakpoint(at.straight + 2n);
    run();
    const action = {
      thread: main,
      step: { start: at.straight, end: at.straight_end },
      stepOverBreakpoint: true,
    };
    expect([run([action]).kind, pc()]).toEqual(['stepped', at.straight + 2n]);
    expect([run([action]).kind, pc()]).toEqual(['stepped', at.straight_end]);
  });

  test('a repeated string instruction is hit once', () => {
    const { execution, target, at, run, past, pc } = start('basic');
    execution.insertBreakpoint(at.at_rep);
    execution.insertBreakpoint(at.after_rep);
    const event = past(run());
    expect([pc(), target.readMemory(at.big + 299999n, 1)[0]]).toEqual([at.after_rep, 7]);
    expect(past(event).code).toBe(3);
  });

  test("the program's own trap is a signal, even under a breakpoint", () => {
    const { execution, at, run, past, pc } = start('basic', 'trap');
    execution.insertBreakpoint(at.own_trap);
    expect(past(run())).toMatchObject({ kind: 'signal', signal: SIGTRAP });
    expect(pc()).toBe(at.after_own_trap);
  });

  test('a fault under a breakpoint is reported, and kills when it is passed', () => {
    const { execution, at, run, past, pc } = start('basic', 'fault');
    execution.insertBreakpoint(at.fault);
    const event = past(run());
    expect([event.signal, pc()]).toEqual([11, at.fault]);
    expect(past(event)).toMatchObject({ kind: 'killed', signal: 11 });
  });
});

describe('signals', () => {
  test('one can be dropped, delivered, passed or have its siginfo changed', () => {
    const outcome = (act) => act(start('handler')).code;
    expect(outcome(({ run }) => (run(), run()))).toBe(0);
    expect(outcome(({ run, past }) => past(run()))).toBe(42);
    expect(outcome(({ run, execution }) => (execution.passSignals(new Set([SIGUSR1])), run()))).toBe(42);
    const { run, past, inferior, main } = start('handler');
    const event = run();
    const info = inferior.readSignalInfo(main);
    info.set(integerBytes(35n, 4, 'little'), 24);
    inferior.writeSignalInfo(main, info);
    expect(past(event).code).toBe(35);
  });

  test('a step with a signal ends at the handler, from where another can be given', () => {
    const { run, main, pc, at } = start('handler');
    run();
    expect([run([{ thread: main, step: true, signal: SIGUSR1 }]).kind, pc()]).toEqual([
      'stepped',
      at.on_signal,
    ]);
    expect(run([{ thread: main, signal: 15 }])).toMatchObject({ kind: 'killed', signal: 15 });
  });

  test('SIGSTOP is reported as gdb reports it: on arrival, and when it takes effect', () => {
    const { run, past } = start('basic', 'stop');
    const arrival = run();
    const effect = past(arrival);
    expect([arrival.signal, effect.signal, past(effect).code]).toEqual([SIGSTOP, SIGSTOP, 3]);
  });

  test('a SIGSTOP that is passed holds the program until SIGCONT, even through a pause', async () => {
    const { execution, inferior, long, at } = start('basic', 'stop');
    execution.passSignals(new Set([SIGSTOP]));
    execution.resume([], 'continue');
    await new Promise((resolve) => setTimeout(resolve, 200));
    expect(long(at.counter)).toBe(0n);
    spawn('sh', ['-c', `sleep 0.2; kill -CONT ${inferior.pid}`]);
    expect(execution.wait(() => {}).signal).toBe(signalNamed('SIGCONT').number);
    expect(long(at.counter)).toBe(0n);
  });
});

describe('interrupts', () => {
  /** Does what InterruptFlag.request does, from another thread, once the engine is waiting. */
  function requestFromWorker(interrupt) {
    const code = `
      const cells = new Int32Array(require('node:worker_threads').workerData);
      Atomics.wait(cells, 0, 0, 100);
      while (!Atomics.load(cells, 1));
      Atomics.store(cells, 0, 1);
      require('node:fs').writeSync(Atomics.load(cells, 1), '\\x03');`;
    new Worker(code, { eval: true, workerData: interrupt.buffer });
  }

  test.each(['spin', 'deaf'])('another thread stops a program that is in mode %s', (mode) => {
    const { interrupt, run, main } = start('basic', mode);
    for (let turn = 0; turn < 2; turn++) {
      requestFromWorker(interrupt);
      expect(run()).toEqual({ kind: 'signal', thread: main, signal: SIGINT });
      expect(interrupt.take()).toBe(false);
    }
  });

  test('a request before the resume or before the wait gives exactly one stop', () => {
    const { interrupt, execution, run, main } = start('basic', 'spin');
    interrupt.request();
    expect(run([{ thread: main, step: true }]).signal).toBe(SIGINT);
    execution.resume([], 'continue');
    interrupt.request();
    expect(execution.wait(() => {}).signal).toBe(SIGINT);
    expect(run([{ thread: main, step: true }]).kind).toBe('stepped');
  });

  test('a request that another event overtakes stays raised', () => {
    const { interrupt, execution, at, run, main } = start('basic');
    execution.insertBreakpoint(at.straight);
    run();
    interrupt.request();
    expect(run([{ thread: main, step: true, stepOverBreakpoint: true }]).kind).toBe('stepped');
    expect(interrupt.take()).toBe(true);
  });

  test('reading memory from a running program does not show as a stop', () => {
    const { execution, long, at } = start('threads', 'tree');
    execution.resume([], 'continue');
    const seen = [];
    expect(execution.wait(({ kind }) => kind === 'created' && seen.push(long(at.hits))).code).toBe(0);
    expect(seen[0]).toBeGreaterThan(0n);
  });
});
