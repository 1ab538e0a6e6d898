/** A signal by the remote protocol's numbering, which is the same on every system. */
export interface SignalInfo {
  readonly number: number;
  readonly name: string;
  readonly description: string;
}

export const SIGINT = 2;
export const SIGTRAP = 5;
export const SIGKILL = 9;

const UNKNOWN = 143;

type Row = readonly [name: string, description: string];

function realTime(first: number, last: number): Row[] {
  return Array.from({ length: last - first + 1 }, (_, index) => [
    `SIG${first + index}`,
    `Real-time event ${first + index}`,
  ]);
}

/** From number 1 on. */
const UP_TO_UNKNOWN: readonly Row[] = [
  ['SIGHUP', 'Hangup'],
  ['SIGINT', 'Interrupt'],
  ['SIGQUIT', 'Quit'],
  ['SIGILL', 'Illegal instruction'],
  ['SIGTRAP', 'Trace/breakpoint trap'],
  ['SIGABRT', 'Aborted'],
  ['SIGEMT', 'Emulation trap'],
  ['SIGFPE', 'Arithmetic exception'],
  ['SIGKILL', 'Killed'],
  ['SIGBUS', 'Bus error'],
  ['SIGSEGV', 'Segmentation fault'],
  ['SIGSYS', 'Bad system call'],
  ['SIGPIPE', 'Broken pipe'],
  ['SIGALRM', 'Alarm clock'],
  ['SIGTERM', 'Terminated'],
  ['SIGURG', 'Urgent I/O condition'],
  ['SIGSTOP', 'Stopped (signal)'],
  ['SIGTSTP', 'Stopped (user)'],
  ['SIGCONT', 'Continued'],
  ['SIGCHLD', 'Child status changed'],
  ['SIGTTIN', 'Stopped (tty input)'],
  ['SIGTTOU', 'Stopped (tty output)'],
  ['SIGIO', 'I/O possible'],
  ['SIGXCPU', 'CPU time limit exceeded'],
  ['SIGXFSZ', 'File size limit exceeded'],
  ['SIGVTALRM', 'Virtual timer expired'],
  ['SIGPROF', 'Profiling timer expired'],
  ['SIGWINCH', 'Window size changed'],
  ['SIGLOST', 'Resource lost'],
  ['SIGUSR1', 'User defined signal 1'],
  ['SIGUSR2', 'User defined signal 2'],
  ['SIGPWR', 'Power fail/restart'],
  ['SIGPOLL', 'Pollable event occurred'],
  ['SIGWIND', 'SIGWIND'],
  ['SIGPHONE', 'SIGPHONE'],
  ['SIGWAITING', "Process's LWPs are blocked"],
  ['SIGLWP', 'Signal LWP'],
  ['SIGDANGER', 'Swap space dangerously low'],
  ['SIGGRANT', 'Monitor mode granted'],
  ['SIGRETRACT', 'Need to relinquish monitor mode'],
  ['SIGMSG', 'Monitor mode data available'],
  ['SIGSOUND', 'Sound completed'],
  ['SIGSAK', 'Secure attention'],
  ['SIGPRIO', 'SIGPRIO'],
  ...realTime(33, 63),
  ['SIGCANCEL', 'LWP internal signal'],
  ...realTime(32, 32),
  ...realTime(64, 127),
  ['SIGINFO', 'Information request'],
];

/** From number 145 on. The protocol keeps 143 and 144 for "unknown" and "default". */
const AFTER_UNKNOWN: readonly Row[] = [
  ['EXC_BAD_ACCESS', 'Could not access memory'],
  ['EXC_BAD_INSTRUCTION', 'Illegal instruction/operand'],
  ['EXC_ARITHMETIC', 'Arithmetic exception'],
  ['EXC_EMULATION', 'Emulation instruction'],
  ['EXC_SOFTWARE', 'Software generated exception'],
  ['EXC_BREAKPOINT', 'Breakpoint'],
  ['SIGLIBRT', 'librt internal signal'],
];

function numbered(rows: readonly Row[], first: number): SignalInfo[] {
  return rows.map(([name, description], index) => ({ number: first + index, name, description }));
}

/** In the order of `info signals`. */
export const SIGNALS: readonly SignalInfo[] = [
  ...numbered(UP_TO_UNKNOWN, 1),
  ...numbered(AFTER_UNKNOWN, 145),
];

/** Linux's signals from 1 to 31. The protocol has no number for SIGSTKFLT. */
const LINUX_NAMES = (
  'HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT ' +
  'CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS'
).split(' ');
const LAST_LINUX_SIGNAL = 64;

export function signalNumbered(number: number): SignalInfo {
  if (number === 0) return { number, name: '0', description: 'Signal 0' };
  return (
    SIGNALS.find((signal) => signal.number === number) ?? { number, name: '?', description: 'Unknown signal' }
  );
}

export function signalNamed(name: string): SignalInfo | undefined {
  return SIGNALS.find((signal) => signal.name === name);
}

export function signalFromHost(host: number): number {
  if (host === 0) return 0;
  if (host > LAST_LINUX_SIGNAL) return UNKNOWN;
  return signalNamed(`SIG${LINUX_NAMES[host - 1] ?? host}`)?.number ?? UNKNOWN;
}

export function signalToHost(number: number): number | undefined {
  if (number === UNKNOWN) return undefined;
  for (let host = 0; host <= LAST_LINUX_SIGNAL; host++) if (signalFromHost(host) === number) return host;
  return undefined;
}
