import {
  autoBooleanSetting,
  booleanSetting,
  limitSetting,
  setting,
  type AutoBoolean,
  type Setting,
  type Settings,
} from '../../support/settings.ts';

export const REMOTE_TIMEOUT = limitSetting(
  'remotetimeout',
  -1,
  2,
  'How many seconds a stub is given to answer.\nAfter three such waits the connection is closed. A running program is waited for without limit.',
  'Timeout limit to wait for target to respond is %s.',
);

export const SERIAL_BAUD: Setting<number> = {
  ...limitSetting(
    'serial baud',
    -1,
    Infinity,
    'The speed of a serial line, in bits a second.\nIt takes effect at the next "target remote". With -1 the line keeps the speed that it has.',
    (_, rate) => `Baud rate for remote serial I/O is ${rate === Infinity ? -1 : rate}.`,
  ),
  aliases: ['remotebaud'],
};

export const SERIAL_PARITY = setting(
  'serial parity',
  { kind: 'enum', choices: ['none', 'odd', 'even'] },
  'none',
  'The parity of a serial line.',
  'Parity for the remote serial I/O is "%s".',
);

export const DEBUG_SERIAL = booleanSetting(
  'debug serial',
  false,
  'Whether the bytes to and from a remote stub are printed as they pass.',
  (_, on) => `Serial debugging is ${Number(on)}.`,
);

export const TCP_AUTO_RETRY = booleanSetting(
  'tcp auto-retry',
  true,
  'Whether a refused connection is tried again, in case the stub is still starting.',
  'Auto-retry on socket connect is %s.',
);

export const TCP_CONNECT_TIMEOUT = limitSetting(
  'tcp connect-timeout',
  0,
  15,
  'For how many seconds a connection is tried.',
  'Timeout limit in seconds for socket connection is %s.',
);

export const RANGE_STEPPING = booleanSetting(
  'range-stepping',
  true,
  'Whether a remote stub that can is asked to step through a whole line at once.',
  "Debugger's willingness to use range stepping is %s.",
);

export const REMOTE_EXEC_FILE = setting(
  'remote exec-file',
  { kind: 'string' },
  '',
  'The program that "run" starts through "target extended-remote", as the target names it.',
  '%s',
);

export const SYSTEM_CALL_ALLOWED = booleanSetting(
  'remote system-call-allowed',
  false,
  "Whether the target may run shell commands on this machine, by File-I/O's system call.",
  (_, on) => `Calling host system(3) call from target is ${on ? '' : 'not '}allowed`,
);

export const HARDWARE_LIMITS = Object.fromEntries(
  ['breakpoint', 'watchpoint'].map((kind) => [
    kind,
    limitSetting(
      `remote hardware-${kind}-limit`,
      -1,
      Infinity,
      `How many hardware ${kind}s a remote stub is asked to hold at once.`,
      `The maximum number of target hardware ${kind}s supported is %s.`,
    ),
  ]),
);

export const PACKET_SIZES = Object.fromEntries(
  ['read', 'write'].map((way) => [
    way,
    limitSetting(
      `remote memory-${way}-packet-size`,
      0,
      Infinity,
      `The most bytes in a packet that ${way}s memory, for a stub that takes less than it says.`,
      `The memory-${way}-packet-size is %s.`,
    ),
  ]),
);

/** The packets and features that can be switched off, for a stub that gets them wrong: gdb's name, and the protocol's. */
const SWITCHES: Readonly<Record<string, string>> = {
  attach: 'vAttach',
  'binary-download': 'X',
  'catch-syscalls': 'QCatchSyscalls',
  'conditional-breakpoints': 'ConditionalBreakpoints',
  'disable-randomization': 'QDisableRandomization',
  'environment-hex-encoded': 'QEnvironmentHexEncoded',
  'environment-reset': 'QEnvironmentReset',
  'environment-unset': 'QEnvironmentUnset',
  'exec-event-feature': 'exec-events',
  'fetch-register': 'p',
  'fork-event-feature': 'fork-events',
  'hardware-breakpoint': 'Z1',
  'hostio-close': 'vFile:close',
  'hostio-open': 'vFile:open',
  'hostio-pread': 'vFile:pread',
  'hostio-pwrite': 'vFile:pwrite',
  'hostio-readlink': 'vFile:readlink',
  'hostio-unlink': 'vFile:unlink',
  'hwbreak-feature': 'hwbreak',
  kill: 'vKill',
  'memory-map': 'qXfer:memory-map:read',
  'multiprocess-feature': 'multiprocess',
  noack: 'QStartNoAckMode',
  'pass-signals': 'QPassSignals',
  'pid-to-exec-file': 'qXfer:exec-file:read',
  'query-attached': 'qAttached',
  'read-aux-vector': 'qXfer:auxv:read',
  'read-siginfo-object': 'qXfer:siginfo:read',
  'read-watchpoint': 'Z3',
  'access-watchpoint': 'Z4',
  run: 'vRun',
  'set-register': 'P',
  'set-working-dir': 'QSetWorkingDir',
  'software-breakpoint': 'Z0',
  'startup-with-shell': 'QStartupWithShell',
  'supported-packets': 'qSupported',
  'swbreak-feature': 'swbreak',
  'symbol-lookup': 'qSymbol',
  'target-features': 'qXfer:features:read',
  threads: 'qXfer:threads:read',
  'trace-status': 'qTStatus',
  TracepointSource: 'TracepointSource',
  'verbose-resume': 'vCont',
  'vfork-event-feature': 'vfork-events',
  'write-siginfo-object': 'qXfer:siginfo:write',
  'write-watchpoint': 'Z2',
};

function packetSwitch(title: string, packet: string): Setting<AutoBoolean> {
  return {
    ...autoBooleanSetting(
      `remote ${title}-packet`,
      `Whether "${packet}" is used.\nWith "auto" it is if the stub has it, and with "on" even if the stub does not announce it.`,
      (text) =>
        `Support for the \`${packet}' packet is ${text === 'auto' ? 'auto-detected' : `currently ${text === 'on' ? 'enabled' : 'disabled'}`}.`,
    ),
    aliases: /^([XpP]|vCont)$/.test(packet) ? [`remote ${packet}-packet`] : undefined,
  };
}

const PACKET_SWITCHES = new Map(
  Object.entries(SWITCHES).map(([title, packet]) => [packet, packetSwitch(title, packet)]),
);
const Z_PACKETS = packetSwitch('Z', 'Z');

/** What the user has said of a feature, or of the packet that some text begins with. */
export function packetChoice(settings: Settings, packet: string): AutoBoolean {
  const [name] = /^(?:[Zz]\d|[XpP](?=[\da-f]+(?:[,=]|$))|vFile:\w+|qXfer:[\w-]+:\w+|[\w-]+)/.exec(packet) ?? [
    '',
  ];
  const own = PACKET_SWITCHES.get(name.replace(/^z/, 'Z'));
  const choice = own ? settings.get(own) : 'auto';
  return choice === 'auto' && /^[Zz]\d/.test(name) ? settings.get(Z_PACKETS) : choice;
}

export const REMOTE_SETTINGS: readonly Setting[] = [
  REMOTE_TIMEOUT,
  SERIAL_BAUD,
  SERIAL_PARITY,
  DEBUG_SERIAL,
  TCP_AUTO_RETRY,
  TCP_CONNECT_TIMEOUT,
  RANGE_STEPPING,
  REMOTE_EXEC_FILE,
  SYSTEM_CALL_ALLOWED,
  ...Object.values(HARDWARE_LIMITS),
  ...Object.values(PACKET_SIZES),
  ...PACKET_SWITCHES.values(),
  Z_PACKETS,
];
