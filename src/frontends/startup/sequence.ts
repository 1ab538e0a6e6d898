import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { openProgram } from '../../commands/files/program.ts';
import { changeDirectory } from '../../commands/running/environment.ts';
import { sourceFile } from '../../commands/script/source.ts';
import type { Session } from '../../commands/session.ts';
import { ANNOTATE } from '../../commands/settings.ts';
import { INDEX_CACHE_ENABLED } from '../../control/files/settings.ts';
import { ARGS, INFERIOR_TTY } from '../../control/settings.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { expandTilde } from '../../support/paths.ts';
import { booleanSetting } from '../../support/settings.ts';
import { visible } from '../../support/text.ts';
import { VERSION_TEXT } from '../../support/version.ts';
import { DATA_DIRECTORY, loadLocalInitFile } from './auto-load.ts';
import { homeInitFile, systemInitFiles } from './init-files.ts';
import { type OptionName, RETIRED_OPTIONS } from './option-table.ts';
import type { Options } from './options.ts';
import { quoteFileName, quoteForShell } from '../../support/quoting.ts';

export const STARTUP_QUIETLY = booleanSetting(
  'startup-quietly',
  false,
  'Whether the greeting is left out.\nThis must be set in ~/.gdbearlyinit, since other init files run after the greeting.',
  'Whether to start up quietly is %s.',
);

/** Options that stand for a command, which gets their value. */
const AS_COMMANDS: readonly (readonly [OptionName, string])[] = [
  ['annotate', 'set annotate'],
  ['write', 'set write'],
  ['baud', 'set serial baud'],
  ['l', 'set remotetimeout'],
];

/** Does what the options and init files ask, in gdb's order. Any front end can use it. */
export class Startup {
  /** Whether the last step went well. That decides a batch run's exit status. */
  succeeded = true;

  /** `perform` runs one step as a top-level command, and tells whether it went well. */
  constructor(
    private readonly session: Session,
    private readonly options: Options,
    private readonly perform: (action: () => void) => boolean,
  ) {}

  run(): void {
    const { options } = this;
    const readsFiles = !options.has('nx');
    const readsHome = readsFiles && !options.has('nh');
    this.applyModes();
    if (readsHome) this.source(homeInitFile('gdbearlyinit'));
    this.runCommands('early-init-eval-command', 'early-init-command');
    if (options.has('tui')) this.command('tui enable');
    this.greet();
    if (readsFiles) for (const path of systemInitFiles()) this.source(path);
    if (readsHome) this.source(homeInitFile('gdbinit'));
    this.runCommands('init-eval-command', 'init-command');
    this.applyPlaces();
    if (this.options.has('mapped')) this.session.settings.set(INDEX_CACHE_ENABLED, true);
    this.loadProgram();
    this.loadProcess();
    if (readsFiles) this.step(() => loadLocalInitFile(this.session), { onlyFailureCounts: true });
    this.runCommands('eval-command', 'command');
  }

  private step(action: () => void, { asUser = false, onlyFailureCounts = false } = {}): boolean {
    this.session.fromUser = asUser && !this.options.isBatch;
    const succeeded = this.perform(action);
    this.session.fromUser = false;
    if (!succeeded || !onlyFailureCounts) this.succeeded = succeeded;
    return succeeded;
  }

  private command(line: string, asUser = true): boolean {
    return this.step(() => this.session.execute(line), { asUser });
  }

  private source(path: string | undefined): void {
    if (path !== undefined) this.step(() => sourceFile(this.session, path));
  }

  private exists(name: string): boolean {
    return existsSync(resolve(this.session.debug.directory, expandTilde(name)));
  }

  private fail(message: string): void {
    this.step(() => {
      throw new DebuggerError(message);
    });
  }

  private runCommands(command: OptionName, file: OptionName): void {
    for (const { name, value } of this.options.all(command, file)) {
      if (name === command) this.command(value);
      else if (this.exists(value)) this.source(value);
      // A test file that is not there must not pass.
      else if (this.options.has('tap')) this.fail(`${visible(value)}: No such file or directory.`);
      else this.step(() => warn(this.session.out, `${visible(value)}: No such file or directory`));
    }
  }

  private applyModes(): void {
    const { options, session } = this;
    const { settings } = session;
    for (const { name, help } of RETIRED_OPTIONS)
      if (options.has(name)) warn(session.out, `The option -${name} has no effect. ${help}`);
    if (options.has('readnow') && options.has('readnever'))
      throw new DebuggerError("'--readnow' and '--readnever' cannot be specified simultaneously");
    if (options.has('readnow')) session.debug.modules.reading = 'now';
    if (options.has('readnever')) session.debug.modules.reading = 'never';
    for (const { value } of options.all('data-directory')) settings.set(DATA_DIRECTORY, resolve(value));
    if (options.has('fullname')) settings.set(ANNOTATE, 1);
    for (const [name, command] of AS_COMMANDS) {
      if (!options.has(name)) continue;
      if (session.table.named(command)) this.command(`${command} ${options.last(name)}`, false);
      else this.fail(`The option -${name} is not built yet.`);
    }
    if (options.has('args')) settings.set(ARGS, options.operands.slice(1).map(quoteForShell).join(' '));
    else if (options.operands.length > 2) {
      const more = options.operands.length > 3 ? ' ...' : '';
      session.out.error(`Excess command line arguments ignored. (${visible(options.operands[2])}${more})\n`);
    }
  }

  private greet(): void {
    const { out, settings } = this.session;
    if (this.options.has('quiet') || this.options.isBatch || settings.get(STARTUP_QUIETLY)) return;
    const titleEnd = VERSION_TEXT.indexOf('\n');
    out.field('version', VERSION_TEXT.slice(0, titleEnd), 'version');
    out.text(`${VERSION_TEXT.slice(titleEnd)}For help, type "help".\n`);
  }

  private applyPlaces(): void {
    const { options, session } = this;
    const directory = options.last('cd');
    if (directory !== undefined) this.step(() => changeDirectory(session, directory));
    for (const { value } of options.all('directory'))
      this.command(`directory ${quoteFileName(value)}`, false);
    for (const { value } of options.all('tty')) session.settings.set(INFERIOR_TTY, value);
  }

  private loadProgram(): void {
    const { options } = this;
    const program = options.operands.at(0);
    const executable = program ?? options.last('exec', 'se');
    const symbols = program ?? options.last('symbols', 'se');
    if (executable !== undefined && executable === symbols)
      return void this.step(() => openProgram(this.session, executable), { asUser: true });
    if (executable !== undefined) this.command(`exec-file ${quoteFileName(executable)}`);
    if (symbols !== undefined) this.command(`symbol-file ${quoteFileName(symbols)}`);
  }

  private loadProcess(): void {
    const { options } = this;
    const [core, pid] = [options.last('core'), options.last('pid')];
    const either = options.has('args') ? undefined : options.operands.at(1);
    if (core !== undefined && pid !== undefined)
      throw new DebuggerError("Can't attach to process and specify a core file at the same time.");
    if (core !== undefined) this.command(`core-file ${quoteFileName(core)}`);
    else if (pid !== undefined) this.command(`attach ${pid}`);
    else if (either !== undefined && !(/^\d+$/.test(either) && this.command(`attach ${either}`)))
      this.command(`core-file ${quoteFileName(either)}`);
  }
}
