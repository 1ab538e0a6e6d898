import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

const PATIENCE_MS = 20_000;

function describe(path) {
  try {
    const [, pid, name, rest] = /^(\d+) \((.*)\) (.*)/s.exec(readFileSync(`${path}/stat`, 'latin1'));
    const [state, parent, group, session, , foreground] = rest.split(' ');
    return {
      pid: +pid,
      name,
      state,
      parent: +parent,
      group: +group,
      session: +session,
      foreground: +foreground,
    };
  } catch {
    return undefined;
  }
}

function living() {
  const all = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return all.map((pid) => describe(`/proc/${pid}`)).filter((each) => each && each.state !== 'Z');
}

/** Of a session that the test has made. */
export function membersOf(session) {
  return living().filter((each) => each.session === session);
}

/** A process and its descendants, the nearest first. */
export function familyOf(root) {
  const all = living();
  const family = all.filter(({ pid }) => pid === root);
  for (const { pid } of family) family.push(...all.filter(({ parent }) => parent === pid));
  return family;
}

export function isTracedOrStopped(pid) {
  return readdirSync(`/proc/${pid}/task`).some((tid) =>
    /^(State:\s+[tT]|TracerPid:\s+[1-9])/m.test(readFileSync(`/proc/${pid}/task/${tid}/status`, 'latin1')),
  );
}

/** Waits for something to be so, and gives it. `what` says what was not. */
export async function until(test, what) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await pause(10)) {
    const result = test();
    if (result) return result;
  }
  throw new Error(typeof what === 'function' ? what() : what);
}

export function end(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}
