export interface OptionDeclaration {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** What its value stands for, if it takes one. */
  readonly value?: string;
  readonly help: string;
}

/** Every option, under its heading. The parser, -help and the manual page's checks all come from this. */
export const OPTION_GROUPS = {
  'What to debug': [
    { name: 'args', help: "The words after the program are the program's arguments." },
    { name: 'se', value: 'FILE', help: 'Debug FILE, and read its symbols.' },
    { name: 'exec', aliases: ['e'], value: 'FILE', help: 'Run FILE, without reading its symbols.' },
    { name: 'symbols', aliases: ['s'], value: 'FILE', help: 'Read symbols from FILE.' },
    { name: 'core', aliases: ['c'], value: 'FILE', help: 'Examine a core dump.' },
    { name: 'pid', aliases: ['p'], value: 'PID', help: 'Attach to a running process.' },
    { name: 'directory', aliases: ['d'], value: 'DIR', help: 'Look for source files in DIR too.' },
    { name: 'cd', value: 'DIR', help: 'Work in DIR.' },
    { name: 'tty', aliases: ['t'], value: 'DEVICE', help: 'Give the program a terminal of its own.' },
    { name: 'write', help: 'Let assignments change the executable and the core dump.' },
    { name: 'mapped', aliases: ['m'], help: 'Use the index cache, even if an init file turns it off.' },
    { name: 'readnow', aliases: ['r'], help: 'Read all symbols at once.' },
    { name: 'readnever', help: 'Read no debug information.' },
  ],
  'Commands to run': [
    {
      name: 'eval-command',
      aliases: ['ex'],
      value: 'COMMAND',
      help: 'Run COMMAND once the program is loaded.',
    },
    { name: 'command', aliases: ['x'], value: 'FILE', help: 'Likewise, the commands in FILE.' },
    {
      name: 'init-eval-command',
      aliases: ['iex'],
      value: 'COMMAND',
      help: 'Run COMMAND before the program is loaded.',
    },
    { name: 'init-command', aliases: ['ix'], value: 'FILE', help: 'Likewise, the commands in FILE.' },
    {
      name: 'early-init-eval-command',
      aliases: ['eiex'],
      value: 'COMMAND',
      help: 'Run COMMAND before the greeting.',
    },
    { name: 'early-init-command', aliases: ['eix'], value: 'FILE', help: 'Likewise, the commands in FILE.' },
    { name: 'nx', aliases: ['n'], help: 'Read no init file.' },
    { name: 'nh', help: 'Read no init file from the home directory.' },
  ],
  Modes: [
    { name: 'batch', help: 'Exit after the commands; with 1 if the last one failed.' },
    { name: 'batch-silent', help: 'The same, and print only errors.' },
    { name: 'tap', help: 'As -batch, with only TAP for the tests on standard output.' },
    { name: 'return-child-result', help: "Exit with the program's status." },
    { name: 'quiet', aliases: ['q', 'silent'], help: 'Leave out the greeting.' },
    { name: 'fullname', aliases: ['f'], help: 'Mark source positions for Emacs.' },
    { name: 'annotate', value: 'LEVEL', help: 'Mark the output for an editor; 1 (as -fullname), 2 or 3.' },
    {
      name: 'interpreter',
      aliases: ['i', 'ui'],
      value: 'NAME',
      help: 'Choose the front end; the default is "console".',
    },
    { name: 'lsp', help: 'Be a language server for command files.' },
    { name: 'check', help: 'Report the mistakes in the command files named, and run nothing.' },
    { name: 'tui', help: 'Start in the text user interface.' },
    { name: 'nowindows', aliases: ['nw'], help: 'Use the console.' },
    { name: 'windows', aliases: ['w'], help: 'Use the console too, as there is no graphical interface.' },
    { name: 'statistics', help: 'Print the time and memory that each command takes.' },
    { name: 'baud', aliases: ['b'], value: 'RATE', help: "Set a serial line's speed." },
    { name: 'l', value: 'SECONDS', help: 'Wait so long for a remote stub.' },
    { name: 'data-directory', aliases: ['D'], value: 'DIR', help: 'Let $datadir stand for DIR.' },
  ],
  'About gander': [
    { name: 'help', aliases: ['h'], help: 'Print this text.' },
    { name: 'version', help: 'Print the version.' },
    { name: 'configuration', help: 'Print what gander runs on, and where it is installed.' },
  ],
  'Options of old gdbs, which only draw a warning': [
    { name: 'epoch', help: 'The Epoch editor is not supported.' },
    { name: 'async', help: 'There is only one command loop.' },
    { name: 'noasync', help: 'There is only one command loop.' },
  ],
} as const satisfies Record<string, readonly OptionDeclaration[]>;

export type OptionName = (typeof OPTION_GROUPS)[keyof typeof OPTION_GROUPS][number]['name'];

export const OPTIONS: readonly (OptionDeclaration & { readonly name: OptionName })[] =
  Object.values(OPTION_GROUPS).flat();

export const RETIRED_OPTIONS = OPTION_GROUPS['Options of old gdbs, which only draw a warning'];
