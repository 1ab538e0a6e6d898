import { execFileSync } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { readUnsigned } from '../../src/support/bytes.ts';
import { InterruptFlag } from '../../src/support/interrupt.ts';
import { NativeDriver } from '../../src/target/native/driver.ts';
import { compile } from '../support/compile.ts';

export function program(name, flags = []) {
  return compile(`target/${name}.c`, { flags: ['-O0', '-w', '-Wno-psabi', '-no-pie', '-pthread', ...flags] });
}

export function symbolsOf(path) {
  const lines = execFileSync('nm', [path], { encoding: 'utf8' }).matchAll(/^(\w+) \w (\S+)$/gm);
  return Object.fromEntries(Array.from(lines, ([, address, name]) => [name, BigInt(`0x${address}`)]));
}

export function launchOptions(path, words = '', more = {}) {
  const environment = new Map([['PATH', process.env.PATH]]);
  return {
    program: path,
    arguments: words,
    environment,
    directory: '/',
    shell: '/bin/sh',
    disableRandomization: true,
    ...more,
  };
}

export function newDriver(options = {}) {
  const driver = new NativeDriver({ interrupt: new InterruptFlag(), ...options });
  onTestFinished(() => driver.close());
  return driver;
}

/** Starts a fixture, and gives short ways to drive it. */
export function start(name, words = '', more = {}) {
  const path = program(name);
  const interrupt = new InterruptFlag();
  const packets = [];
  const driver = newDriver({
    interrupt,
    log: (line) => line().startsWith('Sending') && packets.push(line()),
  });
  const target = driver.launch(launchOptions(path, words, more));
  const { execution, process: inferior } = target;
  const main = { pid: inferior.pid, tid: inferior.pid };
  const notices = [];
  const run = (actions = [], others = 'continue') => {
    execution.resume(actions, others);
    return execution.wait((notice) => notices.push(notice));
  };
  const register = (register, thread = main) =>
    readUnsigned(inferior.readRegister(thread, register), 'little');
  return {
    ...{ path, driver, target, execution, inferior, main, notices, interrupt, packets, run, register },
    at: symbolsOf(path),
    pc: (thread = main) => register('rip', thread),
    long: (address) => readUnsigned(target.readMemory(address, 8), 'little'),
    /** Continues from an event, as a debugger does that has nothing to say about it. */
    past({ kind, thread, signal }) {
      return run([kind === 'breakpoint' ? { thread, stepOverBreakpoint: true } : { thread, signal }]);
    },
  };
}
