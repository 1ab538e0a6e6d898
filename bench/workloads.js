import { sizedWorkloads } from './run-control.js';
import { coreFile, distantStub, runningProgram } from './services.js';

const LIBRBD = {
  program: '/usr/lib/x86_64-linux-gnu/librbd.so.1',
  packages: ['librbd1-dbg'],
  commands: [
    'set language c++',
    'break librbd::Image::close',
    'info breakpoints',
    'print sizeof(librbd::ImageCtx)',
  ],
  answers: [/librbd::Image::close\(\) at \S*librbd\.cc:160\d/, /\$\d = 16624$/m],
};

/*
 * A workload has a `name` for the command line and a `title` for the table, and then:
 *   program    a C file in programs/, which is compiled with -g, or the path of an installed file
 *   args       the program's arguments
 *   packages   the Debian packages that it needs
 *   service    starts, untimed, what each run connects to; its `words` fill in {pid} and the like
 *   commands   what each debugger is told, as the lines of a command file
 *   peers      the debuggers to time beside gander, each with its own commands; gdb with the same by default
 *   cache      'empty' to clear the index caches before each run; otherwise they are warm
 *   answers    patterns that the output of every run must match
 */
export const WORKLOADS = [
  {
    name: 'small',
    title: 'Break, run, backtrace: a small C program',
    program: 'small.c',
    packages: ['libc6-dbg'],
    commands: ['break main', 'run', 'backtrace'],
    answers: [/^Breakpoint 1, main \(\) at small\.c:9$/m, /^#0 +main \(\) at small\.c:9$/m],
  },
  {
    name: 'python',
    title: 'Break, run, backtrace: `python3.11d`',
    program: '/usr/bin/python3.11d',
    args: ['-c', 'divmod(7, 2)'],
    packages: ['libc6-dbg', 'python3.11-dbg'],
    commands: ['break builtin_divmod', 'run', 'backtrace'],
    answers: [
      /^#0 +builtin_divmod \(.*nargs=nargs@entry=2\) at \S+bltinmodule\.c\.h:\d+$/m,
      /^#\d+ .* PyRun_SimpleStringFlags \(command=0x\w+ "divmod\(7, 2\)\\n"/m,
      /^#17 .* main \(.*\) at \S+python\.c:\d+$/m,
    ],
  },
  {
    name: 'node',
    title: 'Break, run, backtrace: `node`, at `node::Start`',
    program: process.execPath,
    args: ['-e', '0'],
    packages: ['libc6-dbg'],
    commands: ['break node::Start', 'run', 'backtrace'],
    answers: [/^#0 .* in node::Start\(int, char\*\*\) \(\)$/m, /^#\d .* in _start \(\)$/m],
  },
  {
    ...LIBRBD,
    name: 'library',
    title: '`librbd.so.1`: break on a method, size of a class; empty cache',
    cache: 'empty',
    peers: {
      gdb: LIBRBD.commands,
      lldb: [
        'breakpoint set --name librbd::Image::close',
        'expression --language c++ -- sizeof(librbd::ImageCtx)',
      ],
    },
  },
  {
    ...LIBRBD,
    name: 'library-again',
    title: 'The same, a second time',
    peers: { 'gdb with its index cache': LIBRBD.commands },
  },
  ...sizedWorkloads(1),
  {
    name: 'attach',
    title: 'Attach to 1,000 threads, and print every backtrace',
    program: 'threads.c',
    packages: ['libc6-dbg'],
    service: runningProgram,
    commands: ['attach {pid}', 'thread apply all backtrace', 'detach'],
    answers: [
      /^Thread 1000 \(Thread 0x.*\n#0 .*pause.*\n#1 .* idle /m,
      /^Thread 1 \(.*\n#0 .*\n#1 .* main /m,
    ],
  },
  {
    name: 'core',
    title: 'Open a 2 GiB core, backtrace, read its far end',
    program: 'large.c',
    packages: ['libc6-dbg'],
    service: coreFile,
    commands: ['core-file {core}', 'backtrace', 'print numbers[(1 << 28) - 1]'],
    answers: [/^#1 .* main \(\) at large\.c:14$/m, /^\$1 = 268435455$/m],
  },
  {
    name: 'remote',
    title: 'Connect, break, continue, backtrace over a 20 ms link',
    program: 'small.c',
    packages: ['gdbserver'],
    service: distantStub,
    commands: ['target remote 127.0.0.1:{port}', 'break last_square', 'continue', 'backtrace'],
    // By default gdb would spend its time on copying the libraries.
    peers: {
      gdb: ['set sysroot', 'target remote 127.0.0.1:{port}', 'break last_square', 'continue', 'backtrace'],
    },
    answers: [/^#0 +last_square /m, /^#1 .* main /m],
  },
];
