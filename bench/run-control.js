/* The workloads that have a size, in the form that workloads.js describes. `scale` multiplies it. */

const count = (number) => number.toLocaleString('en');

export function condition(rounds) {
  const commands = [`break visit if item->id == ${rounds}`, 'continue', 'print total'];
  return {
    name: 'condition',
    title: `A condition on a structure member, false ${count(rounds)} times`,
    program: 'loops.c',
    args: [`${rounds}`],
    commands: commands.with(1, 'run'),
    peers: { gdbserver: commands },
    answers: [new RegExp(`^\\$1 = ${2 * rounds}$`, 'm')],
  };
}

function watch(rounds) {
  return {
    name: 'watch',
    title: `Watch a 4 KiB heap block through ${count(rounds)} calls`,
    program: 'watched.c',
    args: [`${rounds}`],
    commands: ['break work', 'run', 'watch *block', 'continue', 'print calls'],
    answers: [/^New value = \{bytes = '\\000' <repeats 2000 times>/m, new RegExp(`^\\$1 = ${rounds}$`, 'm')],
  };
}

function next(rounds) {
  return {
    name: 'next',
    title: `\`next\` over a one-line loop of ${count(rounds)} calls`,
    program: 'loops.c',
    args: [`${rounds - 1}`],
    commands: ['tbreak main', 'run', 'next 3', 'print total'],
    answers: [/^18\t +printf/m, new RegExp(`^\\$1 = ${2 * rounds}$`, 'm')],
  };
}

function dprintf(rounds) {
  return {
    name: 'dprintf',
    title: `\`dprintf\`, ${count(rounds)} hits`,
    program: 'loops.c',
    args: [`${rounds - 1}`],
    commands: ['dprintf visit,"%d %ld\\n", item->id, total', 'run'],
    answers: [
      /^0 0\n1 2$/m,
      new RegExp(`^${rounds - 2} \\d+\\n${rounds - 1} ${2 * rounds - 2}\\ntotal`, 'm'),
    ],
  };
}

function stepi(steps) {
  return {
    name: 'stepi',
    title: `\`stepi ${steps}\``,
    program: 'loops.c',
    args: [`${steps}`],
    commands: ['tbreak visit', 'run', `stepi ${steps}`, 'print total'],
    // A round of the loop is 20 instructions.
    answers: [new RegExp(`^\\$1 = ${steps / 10}$`, 'm')],
  };
}

function backtrace(depth) {
  return {
    name: 'backtrace',
    title: `Backtrace of ${count(depth)} frames`,
    program: 'deep.c',
    args: [`${depth}`],
    commands: ['break bottom', 'run', 'backtrace'],
    peers: {
      gdb: ['break bottom', 'run', 'backtrace'],
      lldb: ['b bottom', 'run', `thread backtrace -c ${depth}`],
    },
    answers: [
      new RegExp(`#${depth - 2}\\b.*descend ?\\(depth=${depth - 3}\\)`),
      new RegExp(`#${depth - 1}\\b.*main`),
    ],
  };
}

function script(rounds) {
  return {
    name: 'script',
    title: `A script loop of ${count(rounds)} array reads`,
    program: 'small.c',
    commands: [
      'break last_square',
      'run',
      'set $sum = 0L',
      'set $i = 0',
      `while $i < ${rounds}`,
      '  set $sum = $sum + squares[$i % 100]',
      '  set $i = $i + 1',
      'end',
      'print $sum',
    ],
    answers: [new RegExp(`^\\$1 = ${3283.5 * rounds}$`, 'm')],
  };
}

export function sizedWorkloads(scale) {
  const sizes = [
    [condition, 100_000],
    [watch, 10_000],
    [next, 20_000],
    [dprintf, 30_000],
    [stepi, 30_000],
    [backtrace, 50_000],
    [script, 100_000],
  ];
  return sizes.map(([make, size]) => ({ ...make(size * scale), packages: ['libc6-dbg'] }));
}
