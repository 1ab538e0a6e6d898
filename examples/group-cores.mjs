// Groups the core files in a folder by the stack that crashed, the most common first.
//   node group-cores.mjs FOLDER
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Debugger, DebuggerError } from 'gander';

function crashIn(path) {
  const debug = new Debugger();
  try {
    const { signal = 'No signal', frame } = debug.openCore(path);
    const calls = frame.thread.frames(8).map((each) => each.function ?? '??');
    return `${signal} in ${calls.join(' < ')}`;
  } finally {
    debug.dispose();
  }
}

const folder = process.argv[2] ?? '.';
const groups = new Map();
for (const name of readdirSync(folder).sort()) {
  try {
    const crash = crashIn(join(folder, name));
    groups.set(crash, [...(groups.get(crash) ?? []), name]);
  } catch (error) {
    if (!(error instanceof DebuggerError)) throw error;
    console.error(`Skipped ${name}: ${error.message}`);
  }
}
for (const [crash, names] of [...groups].sort((left, right) => right[1].length - left[1].length))
  console.log(`${names.length} x ${crash}\n    ${names.join(' ')}`);
