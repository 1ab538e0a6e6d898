import {
  autoBooleanSetting,
  booleanSetting,
  enumSetting,
  limitSetting,
  setting,
  type Setting,
} from '../support/settings.ts';

export const ARGS = setting(
  'args',
  { kind: 'string' },
  '',
  'The arguments of the next run.\nThe shell splits and expands them, and they may redirect with <, > and >>.',
  'Argument list to give program being debugged when it is started is "%s".',
);

export const CWD = setting(
  'cwd',
  { kind: 'string' },
  '',
  "The directory that the next run starts in.\nWhen it is empty, the program starts in the debugger's own.",
  (text) =>
    text
      ? `Current working directory that will be used when starting the inferior is "${text}".`
      : "You have not set the inferior's current working directory.\nThe inferior will inherit GDB's cwd if native debugging, or the remote\nserver's cwd if remote debugging.",
);

export const INFERIOR_TTY = setting(
  'inferior-tty',
  { kind: 'filename', optional: true },
  '',
  "The terminal for the next run's input and output.\nWhen it is empty, the program shares the debugger's.",
  'Terminal for future runs of program being debugged is "%s".',
);

/** The settings that each inferior has a value of its own for. */
export const LAUNCH_SETTINGS: readonly Setting<string>[] = [ARGS, CWD, INFERIOR_TTY];

export const EXEC_WRAPPER = setting(
  'exec-wrapper',
  { kind: 'filename' },
  '',
  'A command that starts the program, such as "env LD_PRELOAD=libx.so".\nIt is given the program and its arguments, and must exec them.',
  'The wrapper for running programs is "%s".',
);

export const STARTUP_WITH_SHELL = booleanSetting(
  'startup-with-shell',
  true,
  'Whether the program is started through the shell.\nWithout it, arguments are only split at spaces.',
  'Use of shell to start subprocesses is %s.',
);

export const DISABLE_RANDOMIZATION = booleanSetting(
  'disable-randomization',
  true,
  'Whether the program gets the same addresses on every run.',
  "Disabling randomization of debuggee's virtual address space is %s.",
);

export const STEP_MODE = booleanSetting(
  'step-mode',
  false,
  'Whether "step" stops in a function that has no line information, rather than stepping over it.',
  'Mode of the step operation is %s.',
);

export const SCHEDULER_LOCKING = enumSetting(
  'scheduler-locking',
  ['off', 'on', 'step', 'replay'],
  'replay',
  'Whether other threads stay stopped while the current one runs.\n"on": always. "step": during stepping commands. "off" and "replay": never.',
  'Mode for locking scheduler during execution is "%s".',
);

export const UNWIND_ON_TERMINATE = booleanSetting(
  'unwind-on-terminating-exception',
  true,
  'Whether a function called from an expression is abandoned, and the program put back, when it throws what it does not catch.',
  'Unwind stack if a C++ exception is unhandled while in a call dummy is %s.',
);

export const UNWIND_ON_SIGNAL = booleanSetting(
  'unwindonsignal',
  false,
  'Whether a function called from an expression is abandoned, and the program put back, when it gets a signal.',
  'Unwinding of stack if a signal is received while in a call dummy is %s.',
);

export const MAY_CALL_FUNCTIONS = booleanSetting(
  'may-call-functions',
  true,
  "Whether expressions may call the program's functions.",
  'Permission to call functions in the program is %s.',
);

export const COERCE_FLOAT_TO_DOUBLE = booleanSetting(
  'coerce-float-to-double',
  true,
  'Whether a float is passed as a double to a function that has no prototype.',
  'Coercion of floats to doubles when calling functions is %s.',
);

export const BREAKPOINT_PENDING = autoBooleanSetting(
  'breakpoint pending',
  'Whether a breakpoint at an unknown place waits for a library to bring that place.\nWith "auto", you are asked.',
  "Debugger's behavior regarding pending breakpoints is %s.",
);

export const DEBUG_FILE_DIRECTORY = setting(
  'debug-file-directory',
  { kind: 'filename', optional: true },
  '/usr/lib/debug',
  'Where separate debug files are looked for, as a list with colons.',
  'The directory where separate debug symbols are searched for is "%s".',
);

export const SYSROOT: Setting<string> = {
  ...setting(
    'sysroot',
    { kind: 'filename', optional: true },
    'target:',
    'The folder that stands for "/" when the program\'s libraries are opened.\nWith "target:" they are read from a remote target, unless this machine has the same file.',
    'The current system root is "%s".',
  ),
  aliases: ['solib-absolute-prefix'],
};

export const OPAQUE_TYPE_RESOLUTION = booleanSetting(
  'opaque-type-resolution',
  true,
  'Whether a struct that one file only declares takes its definition from another.',
  'Resolution of opaque struct/class/union types (if set before loading symbols) is %s.',
);

export const DIRECTORIES = setting(
  'directories',
  { kind: 'filename', optional: true },
  '$cdir:$cwd',
  'Where source files are looked for, as a list with colons.\n$cdir is the directory that a file was compiled in, and $cwd the current one.',
  'Source directories searched: %s',
);

export const LISTSIZE = limitSetting(
  'listsize',
  0,
  10,
  'How many lines "list" shows at a time.',
  'Number of source lines gdb will list by default is %s.',
);

export const DEBUG_REMOTE: Setting<boolean> = {
  aliases: ['remotedebug'],
  ...booleanSetting(
    'debug remote',
    false,
    'Whether each packet to and from the stub is printed.',
    'Debugging of remote protocol is %s.',
  ),
};

export const DEBUG_INFRUN: Setting<boolean> = {
  ...booleanSetting(
    'debug infrun',
    false,
    'Whether each resumption of the program, and each event from it, is printed.',
    'Inferior debugging is %s.',
  ),
  aliases: ['debug event', 'debug target'],
};

export const FOLLOW_FORK_MODE = enumSetting(
  'follow-fork-mode',
  ['child', 'parent'],
  'parent',
  'Which process is debugged after a fork.',
  'Debugger response to a program call of fork or vfork is "%s".',
);

export const DETACH_ON_FORK = booleanSetting(
  'detach-on-fork',
  true,
  'Whether the other process of a fork is let go.\nIf not, it is held as an inferior of its own.',
  'Whether gdb will detach the child of a fork is %s.',
);

export const FOLLOW_EXEC_MODE = enumSetting(
  'follow-exec-mode',
  ['new', 'same'],
  'same',
  'Whether a process that calls exec gets a new inferior, so that "run" in the old one starts the old program.',
  'Follow exec mode is "%s".',
);

export const SCHEDULE_MULTIPLE = booleanSetting(
  'schedule-multiple',
  false,
  'Whether the other inferiors run when the current one does.',
  'Resuming the execution of threads of all processes is %s.',
);

export const STOP_ON_SOLIB_EVENTS = setting(
  'stop-on-solib-events',
  { kind: 'number' },
  0,
  'Whether, if not 0, the program stops each time the dynamic linker changes its list of libraries.',
  'Stopping for shared library events is %s.',
);

export const ALWAYS_INSERTED = booleanSetting(
  'breakpoint always-inserted',
  false,
  'Whether a change to the breakpoints reaches a stopped program at once, rather than when it next runs.',
  'Always inserted breakpoint mode is %s.',
);

export const CAN_USE_HW_WATCHPOINTS = setting(
  'can-use-hw-watchpoints',
  { kind: 'number' },
  1,
  'Whether watchpoints may use debug registers and page protection. With 0 the program is single-stepped.',
  "Debugger's willingness to use watchpoint hardware is %s.",
);

export const NON_STOP = booleanSetting(
  'non-stop',
  false,
  'Whether other threads run on when one stops.\nOnly "off" is built.',
  'Controlling the inferior in non-stop mode is %s.',
);

export const DISPLACED_STEPPING = autoBooleanSetting(
  'displaced-stepping',
  'Whether the instruction under a breakpoint is run from a copy elsewhere.\nIt never is, so "on" is refused.',
  "Debugger's willingness to use displaced stepping to step over breakpoints is %s.",
);

function cacheSetting(what: string): Setting<boolean> {
  const help = `Whether reads of the ${what} may be answered from blocks that were read earlier.\nThere is one cache, so turning either off turns it off.`;
  return booleanSetting(`${what}-cache`, true, help, `Cache use for ${what} accesses is %s.`);
}

export const CACHES = ['stack', 'code'].map(cacheSetting);

export const CONTROL_SETTINGS: readonly Setting[] = [
  NON_STOP,
  DISPLACED_STEPPING,
  ...CACHES,
  FOLLOW_FORK_MODE,
  DETACH_ON_FORK,
  FOLLOW_EXEC_MODE,
  SCHEDULE_MULTIPLE,
  STOP_ON_SOLIB_EVENTS,
  ALWAYS_INSERTED,
  CAN_USE_HW_WATCHPOINTS,
  ARGS,
  CWD,
  INFERIOR_TTY,
  EXEC_WRAPPER,
  STARTUP_WITH_SHELL,
  DISABLE_RANDOMIZATION,
  STEP_MODE,
  SCHEDULER_LOCKING,
  UNWIND_ON_SIGNAL,
  UNWIND_ON_TERMINATE,
  MAY_CALL_FUNCTIONS,
  COERCE_FLOAT_TO_DOUBLE,
  BREAKPOINT_PENDING,
  DEBUG_FILE_DIRECTORY,
  SYSROOT,
  OPAQUE_TYPE_RESOLUTION,
  DIRECTORIES,
  LISTSIZE,
  DEBUG_REMOTE,
  DEBUG_INFRUN,
];
