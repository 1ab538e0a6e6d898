import type { Session } from '../../commands/session.ts';
import { Exit } from '../../commands/user-interface.ts';
import type { Stop } from '../../control/events.ts';
import type { Thread } from '../../control/thread.ts';
import { LANGUAGE } from '../../expr/settings.ts';
import { DebuggerError, Interrupted } from '../../support/errors.ts';
import type { Output } from '../../support/output.ts';
import { booleanSetting, type Setting } from '../../support/settings.ts';
import { type Channel, outputTo } from './channel.ts';
import { Call, type MiCommand } from './command.ts';
import { miCommand } from './commands/index.ts';
import { frameTuple } from './frames.ts';
import { parseRequest, parseWords, type Request } from './input.ts';
import { subscribe } from './notifications.ts';
import { entriesOf, Pairs, type Tuple } from './records.ts';
import { stopResults } from './stops.ts';

export const MI_ASYNC: Setting<boolean> = {
  ...booleanSetting(
    'mi-async',
    false,
    'Whether a GDB/MI client may send commands while the program runs.',
    'Whether MI is in asynchronous mode is %s.',
  ),
  aliases: ['target-async'],
};

/** The request being served. */
interface Current {
  readonly request: Request;
  /** `^running` has answered it. */
  answered: boolean;
}

function startTimer(): () => Tuple {
  const [start, used] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(used);
    const [wallclock, ...cpu] = [(performance.now() - start) / 1e3, user / 1e6, system / 1e6].map((each) =>
      each.toFixed(5),
    );
    return { wallclock, user: cpu[0], system: cpu[1] };
  };
}

/** Speaks GDB/MI to one client, over a session that others may share. */
export class MiServer {
  /** The class of the result record, for the commands that have their own. */
  resultClass = 'done';
  /** Each result says how long its command took. */
  showsTimes = false;
  /** A breakpoint's locations and commands are written as lists, as version 3 or the client has asked. */
  readonly fixes = new Set<'locations' | 'script'>();
  /** The thread and frame that the client knows to be selected. */
  private selected = '';
  private current: Current | undefined;
  /** The client has been told that the program runs, and is owed a prompt when it has stopped. */
  private owesPrompt = false;
  private isRunning = false;
  private readonly unsubscribe: readonly (() => void)[];
  private readonly out: Output | undefined;

  /** A `guest` has a terminal of its own beside the console, which it must never keep waiting. A `visitor` serves one command of the console's. */
  constructor(
    readonly session: Session,
    readonly channel: Channel,
    readonly version: number,
    readonly role: 'main' | 'guest' | 'visitor',
  ) {
    const { events } = session.debug;
    this.takeSelection();
    if (version >= 3) this.fixes.add('locations');
    if (version >= 4) this.fixes.add('script');
    this.out = role === 'main' ? undefined : outputTo(channel);
    this.unsubscribe = [
      events.running.on((threads) => this.running(threads)),
      events.stopped.on((stop) => this.stopped(stop)),
      events.backgroundEnded.on(() => this.current ?? this.promptIfOwed()),
      ...subscribe(this),
      events.threadCreated.on(
        ({ globalNumber }) => this.isRunning && channel.record('*running', { 'thread-id': globalNumber }),
      ),
      events.processEnded.on(({ target }) => (this.isRunning &&= !!target)),
    ];
  }

  /** The MI command being served, which gets no notification of what it does itself. */
  get serving(): string | undefined {
    return this.current?.request.name;
  }

  get runsInBackground(): boolean {
    return this.role === 'guest' || this.session.settings.get(MI_ASYNC);
  }

  close(): void {
    for (const end of this.unsubscribe) end();
  }

  notify(name: string, results?: Tuple | Pairs): void {
    if (this.current && /^(breakpoint|tsv)-created$/.test(name))
      return this.channel.recordAfterLine(`=${name}`, results);
    this.channel.record(`=${name}`, results);
    if (!this.current) this.channel.flush();
  }

  /** Serves a line, up to the prompt after it. Only Exit gets out. */
  serve(line: string): void {
    const { session, channel } = this;
    const current = (this.current = { request: parseRequest(line), answered: false });
    const serve = (): boolean => session.report(() => this.answer(current));
    try {
      if (this.out) session.redirect(this.out, serve);
      else serve();
    } catch (error) {
      if (error instanceof Exit && current.request.name !== undefined)
        channel.record(`${current.request.token}^exit`);
      throw error;
    } finally {
      this.current = undefined;
      channel.flush();
    }
    if (!current.answered && this.role !== 'visitor') channel.prompt();
    else if (!session.debug.background) this.promptIfOwed();
  }

  private promptIfOwed(): void {
    if (this.owesPrompt && !this.session.settings.get(MI_ASYNC)) this.channel.prompt();
    this.owesPrompt = false;
    this.channel.flush();
  }

  private answer(current: Current): void {
    const { session, channel } = this;
    const { token, name } = current.request;
    this.resultClass = 'done';
    try {
      const timer = this.showsTimes ? startTimer() : undefined;
      const results = entriesOf(this.execute(current.request) || {});
      session.out.flush();
      if (!current.answered && (name === undefined || name === 'interpreter-exec')) this.noteSelection();
      else this.takeSelection();
      if (!current.answered)
        channel.record(
          `${token}^${this.resultClass}`,
          new Pairs([...results, ['time', this.showsTimes ? timer?.() : undefined]]),
        );
    } catch (error) {
      if (error instanceof Exit) throw error;
      const expected = error instanceof DebuggerError || error instanceof Interrupted;
      const msg = expected ? error.message : `internal-error: ${(error as Error).stack ?? error}`;
      session.out.flush();
      if (name === undefined) channel.writeError(`${msg}\n`);
      channel.record(`${token}^error`, {
        msg,
        code: name !== undefined && !miCommand(name) ? 'undefined-command' : undefined,
      });
      current.answered = false;
    }
  }

  private execute({ name, text, general }: Request): ReturnType<MiCommand> {
    const { session } = this;
    session.tellsArrivals = name === undefined || name === 'interpreter-exec' || this.role !== 'main';
    if (name === undefined) {
      this.channel.writeError(`${text}\n`);
      return session.execute(text, true);
    }
    const command = miCommand(name);
    if (!command) throw new DebuggerError(`Undefined MI command: ${name}`);
    const words = parseWords(text);
    if (!words && !/^(gdb-set|exec-arguments)$/.test(name))
      throw new DebuggerError(`Problem parsing arguments: ${name} ${text}`);
    session.debug.background?.poll();
    const run = (): ReturnType<MiCommand> => command(new Call(this, name, words ?? [], text, general));
    const language = general.get('language');
    if (
      language !== undefined &&
      !(LANGUAGE.type.kind === 'enum' && LANGUAGE.type.choices.includes(language))
    )
      throw new DebuggerError(`Invalid --language argument: ${language}`);
    return this.inContext(
      name,
      general,
      language === undefined
        ? run
        : () => session.settings.with<string, ReturnType<typeof run>>(LANGUAGE, language, run),
    );
  }

  /** `--thread` and `--frame` hold for the one command, unless it is one that selects or runs. */
  private inContext<T>(name: string, general: Request['general'], action: () => T): T {
    const { debug } = this.session;
    const [group, id, level] = ['thread-group', 'thread', 'frame'].map((each) => general.get(each));
    if (group === undefined && id === undefined && level === undefined) return action();
    if (level !== undefined && id === undefined)
      throw new DebuggerError('Cannot specify --frame without --thread');
    if (group !== undefined && id !== undefined)
      throw new DebuggerError('Cannot specify --thread together with --thread-group');
    const { thread: old, inferior: oldInferior } = debug;
    const inferior = debug.inferiors.find(({ number }) => `i${number}` === group);
    if (group !== undefined && !inferior)
      throw new DebuggerError('Invalid thread group for the --thread-group option');
    const thread = debug.threads.find(({ globalNumber }) => String(globalNumber) === id);
    if (id !== undefined && !/^\d+$/.test(id))
      throw new DebuggerError("Invalid value for the '--thread' option");
    if (id !== undefined && !thread) throw new DebuggerError(`Invalid thread id: ${id}`);
    const user = thread ?? (inferior ? inferior.threads.at(0) : old);
    const oldLevel = user?.selectedLevel ?? 0;
    if (
      level !== undefined &&
      !(/^\d+$/.test(level) && user && !user.isRunning && user.stack.anyFrameAt(Number(level)))
    )
      throw new DebuggerError(`Invalid frame id: ${level}`);
    if (inferior) debug.selectInferior(inferior);
    if (thread) debug.selectThread(thread);
    if (user && level !== undefined) user.selectedLevel = Number(level);
    const { lastStop } = debug;
    try {
      return action();
    } finally {
      if (debug.lastStop === lastStop && !/^(thread-select|stack-select-frame|exec-)/.test(name)) {
        if (user) user.selectedLevel = oldLevel;
        if (old && !old.exited) debug.selectThread(old);
        else debug.selectInferior(oldInferior);
      }
    }
  }

  /** A console command, on this terminal or another, may have selected another thread or frame. */
  noteSelection(): void {
    const { thread } = this.session.debug;
    const before = this.selected;
    this.takeSelection();
    if (!thread || this.selected === before) return;
    const frame = thread.isRunning
      ? undefined
      : frameTuple(this.session, thread.selectedFrame, { args: true });
    this.notify('thread-selected', { id: thread.globalNumber, frame });
  }

  private takeSelection(): void {
    const { thread } = this.session.debug;
    this.selected = `${thread?.globalNumber} ${thread?.selectedLevel}`;
  }

  private running(threads: readonly Thread[] | 'all'): void {
    const { channel, current } = this;
    this.session.out.flush();
    this.isRunning = true;
    const answers = current && !current.answered;
    if (answers) channel.record(`${current.request.token}^running`);
    for (const id of threads === 'all' ? [threads] : threads.map(({ globalNumber }) => globalNumber))
      channel.record('*running', { 'thread-id': id });
    if (answers) [current.answered, this.owesPrompt] = [true, this.role !== 'visitor'];
    if (answers && this.role !== 'visitor') channel.prompt();
    channel.flush();
  }

  private stopped(stop: Stop): void {
    this.isRunning = false;
    this.takeSelection();
    this.session.out.flush();
    this.channel.record('*stopped', stopResults(this, stop));
    this.channel.flush();
  }
}
