// Counts the calls of a function by caller, without stopping the program.
//   (gdb) source count-calls.mjs
//   (gdb) count-calls malloc
//   (gdb) run
//   (gdb) info calls
export default function (debug) {
  const counts = new Map();

  const count = (frame) => {
    const call = `${frame.caller()?.function ?? '??'} -> ${frame.function}`;
    counts.set(call, (counts.get(call) ?? 0) + 1);
  };
  const report = () => {
    for (const [call, times] of [...counts].sort((left, right) => right[1] - left[1]))
      debug.print(`${String(times).padStart(6)}  ${call}`);
  };

  debug.addCommand('count-calls', (name) => debug.break(name, { action: count, pending: true }), {
    help: 'Count the calls of a function.\nUsage: count-calls FUNCTION',
  });
  debug.addCommand('info calls', report, { help: 'Show what "count-calls" has counted.' });
}
