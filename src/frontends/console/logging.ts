import { closeSync, openSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from '../../commands/table/command.ts';
import type { Debugger } from '../../control/debugger.ts';
import { describeSystemError, withFileErrors } from '../../support/errors.ts';
import { type Output, warn } from '../../support/output.ts';
import { booleanSetting, type Setting, setting } from '../../support/settings.ts';
import { writeFully } from '../threads/streams.ts';

const FILE = setting(
  'logging file',
  { kind: 'filename' },
  'gdb.txt',
  'The file that output is logged to.',
  'The current logfile is "%s".',
);

const ENABLED = booleanSetting(
  'logging enabled',
  false,
  'Whether output is written to the log file.\nThe other logging settings take effect when this is switched on.',
  (text, on) => `${text}: Logging is ${on ? 'enabled' : 'disabled'}.`,
);

const OVERWRITE = booleanSetting(
  'logging overwrite',
  false,
  'Whether logging empties the file first, rather than adding to it.',
  (text, on) => `${text}: Logging ${on ? 'overwrites' : 'appends to'} the log file.`,
);

function showRedirect(what: string): Setting<boolean>['show'] {
  return (text, on) => `${text}: ${what} will go ${on ? 'only to' : 'to both the screen and'} the log file.`;
}

const REDIRECT = booleanSetting(
  'logging redirect',
  false,
  'Whether logged output is kept off the screen.',
  showRedirect('Output'),
);

const DEBUG_REDIRECT = booleanSetting(
  'logging debugredirect',
  false,
  'Whether the logged traces of "set debug" are kept off the screen.',
  showRedirect('Debug output'),
);

export const LOGGING_SETTINGS: readonly Setting[] = [FILE, ENABLED, OVERWRITE, REDIRECT, DEBUG_REDIRECT];

export const LOGGING_COMMANDS: readonly Command[] = ['on', 'off'].map((word) => ({
  name: `set logging ${word}`,
  help: `Switch logging ${word}.\nThis is the older spelling of "set logging enabled ${word}".`,
  run({ settings }, file) {
    if (word === 'on' && file !== '') settings.set(FILE, file);
    settings.set(ENABLED, word === 'on');
  },
}));

const MOST_BUFFERED = 1 << 14;

/** An open log file. */
export class Log {
  private buffered = '';
  private hasFailed = false;

  constructor(
    readonly name: string,
    private readonly descriptor: number,
    readonly redirects: { readonly output: boolean; readonly traces: boolean },
    private readonly complain: (message: string) => void,
  ) {}

  write(text: string): void {
    this.buffered += text;
    if (this.buffered.length > MOST_BUFFERED) this.flush();
  }

  flush(): void {
    const text = this.buffered;
    this.buffered = '';
    try {
      writeFully(this.descriptor, text);
    } catch (error) {
      if (!this.hasFailed) this.complain(`Cannot write to ${this.name}: ${describeSystemError(error)}.`);
      this.hasFailed = true;
    }
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }
}

interface LoggedOutput extends Output {
  log: Log | undefined;
  /** Warns on the screen, whatever is redirected. */
  alert(message: string): void;
}

/** Opens and closes the log as the settings change. `isVerbose` tells whether to say so. */
export function wireLogging(debug: Debugger, out: LoggedOutput, isVerbose: () => boolean): void {
  const { settings } = debug;
  const say = (text: string): void => void (isVerbose() && out.text(text));

  function start(): void {
    if (out.log) return out.text(`Already logging to ${out.log.name}.\n`);
    const name = settings.get(FILE);
    const flags = settings.get(OVERWRITE) ? 'w' : 'a';
    const descriptor = withFileErrors(name, () => openSync(resolve(debug.directory, name), flags));
    const redirects = { output: settings.get(REDIRECT), traces: settings.get(DEBUG_REDIRECT) };
    say(`${redirects.output ? 'Redirecting' : 'Copying'} output to ${name}.\n`);
    say(`${redirects.traces ? 'Redirecting' : 'Copying'} debug output to ${name}.\n`);
    out.log = new Log(name, descriptor, redirects, (message) => out.alert(message));
  }

  function stop(): void {
    const { log } = out;
    if (!log) return;
    out.log = undefined;
    log.close();
    say(`Done logging to ${log.name}.\n`);
  }

  settings.onChange(ENABLED, () => (settings.get(ENABLED) ? start() : stop()));
  for (const each of [OVERWRITE, REDIRECT, DEBUG_REDIRECT]) {
    settings.onChange(each, () => {
      if (!out.log) return;
      warn(
        out,
        `Currently logging to ${out.log.name}.  Turn the logging off and on to make the new setting effective.`,
      );
    });
  }
}
