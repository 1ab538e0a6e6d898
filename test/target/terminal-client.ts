/* A debugger for terminal.test.ts, which bundles it and runs it on a pseudo-terminal. */
import { execSync } from 'node:child_process';
import { readFileSync, writeSync } from 'node:fs';
import { InterruptFlag } from '../../src/support/interrupt.ts';
import { NativeDriver } from '../../src/target/native/driver.ts';

const [program, words = ''] = process.argv.slice(2);
const driver = new NativeDriver({ interrupt: new InterruptFlag() });
const { execution } = driver.launch({
  program,
  arguments: words,
  environment: new Map(),
  directory: '/',
  disableRandomization: true,
});

for (let event; event?.kind !== 'exited';) {
  execution.resume([], 'continue');
  if (event) writeSync(1, 'resumed\n');
  event = execution.wait(() => {});
  execution.reclaimTerminal();
  const [, , group, , , foreground] = readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  const echo = / echo /.test(execSync('stty -a', { stdio: [0, 'pipe', 2], encoding: 'utf8' }));
  writeSync(
    1,
    `debugger: ${event.kind} ${event.signal ?? event.code}, echo ${+echo}, foreground ${+(group === foreground)}\n`,
  );
}
// The driver is left open: it must not keep Node alive.
