import { resolve } from 'node:path';
import { openProgram } from '../commands/files/program.ts';
import { nextLine } from '../commands/script/reader.ts';
import type { Session } from '../commands/session.ts';
import { openCore } from '../control/cores/open.ts';
import { TextOutput } from '../support/output.ts';
import { splitLines, visibleLines } from '../support/text.ts';
import { readMemory } from '../target/memory.ts';
import { addBreakpoint } from './breakpoint.ts';
import { DebuggerError, requireCount, requireText, requireType } from './errors.ts';
import { addCommand, addFunction, addPrinter } from './extensions.ts';
import type * as Public from './gander.d.ts';
import { Host } from './host.ts';
import { ownedHost } from './owned-session.ts';
import { describeStop, move, start } from './running.ts';
import { runScript } from './script.ts';
import { Frame, Thread } from './stack.ts';
import { Value } from './value.ts';

/** Lets a front end's session run JavaScript files. */
export function wireScripts(session: Session): void {
  let debug: Debugger | undefined;
  session.runModule = (path) => {
    const host = session.state(Host);
    runScript(host, path, (debug ??= new Debugger(host)), { Debugger, DebuggerError });
  };
}

export class Debugger implements Public.Debugger {
  readonly #host: Host;

  constructor(options: Public.DebuggerOptions | Host = {}) {
    const host = (this.#host = options instanceof Host ? options : ownedHost(options.onOutput));
    if (host.isOwned)
      host.session.runModule = (path) => runScript(host, path, this, { Debugger, DebuggerError });
  }

  load(program: string): void {
    this.#host.perform(() => {
      this.#host.requireAllowed('file');
      openProgram(this.#host.session, requireText(program, 'A program').replace(/^~/, './~'));
    });
  }

  openCore(path: string): Public.Stop {
    const host = this.#host;
    return host.perform(() => {
      host.requireAllowed('core-file');
      const { core, thread } = openCore(
        host.debug.inferior,
        resolve(host.debug.directory, requireText(path, 'A path')),
      );
      const { signal } = core.process;
      return describeStop(host, { kind: 'stopped', thread, switched: false, hits: [], signal });
    });
  }

  attach(pid: number): Public.Stop {
    return this.#move(`attach ${requireCount(pid, 'A process id')}`);
  }

  connect(place: string): Public.Stop {
    if (/^\s*\||\n/.test(requireText(place, 'A place')))
      throw new DebuggerError('connect() runs no shell command. Use execute("target remote | COMMAND").');
    return this.#move(`target remote ${place}`);
  }

  break(location: string | Public.SourceLine, options: Public.BreakpointOptions = {}): Public.Breakpoint {
    return this.#host.call(() => addBreakpoint(this.#host, location, options));
  }

  run(options: Public.RunOptions = {}): Public.Stop {
    return move(this.#host, () => start(this.#host, options), options);
  }

  continue(limit?: Public.Limit): Public.Stop {
    return this.#move('continue', limit);
  }

  step(limit?: Public.Limit): Public.Stop {
    return this.#move('step', limit);
  }

  next(limit?: Public.Limit): Public.Stop {
    return this.#move('next', limit);
  }

  finish(limit?: Public.Limit): Public.Stop {
    return this.#move('finish', limit);
  }

  threads(): Public.Thread[] {
    const host = this.#host;
    return host.call(() => host.debug.threads.map((thread) => new Thread(host, thread)));
  }

  frame(): Public.Frame {
    const host = this.#host;
    return host.call(() => {
      const { thread } = host.debug;
      if (!thread) throw new DebuggerError('No stack.');
      return new Frame(host, thread, host.debug.requireFrame());
    });
  }

  evaluate(expression: string, limit?: Public.Limit): Public.Value {
    const host = this.#host;
    return host.perform(() => {
      const context = host.debug.context();
      return new Value(
        host,
        host.session.evaluate(requireText(expression, 'An expression'), context),
        context,
      );
    }, limit);
  }

  readMemory(address: bigint, length: number): Uint8Array {
    requireType(address, 'bigint', 'An address');
    if (address !== BigInt.asUintN(64, address)) throw new RangeError(`${address} is not an address.`);
    const { debug } = this.#host;
    return this.#host.call(() =>
      Uint8Array.from(readMemory(debug.inferior.memory, address, requireCount(length, 'A length'))),
    );
  }

  execute(commands: string, limit?: Public.Limit): string {
    const { session } = this.#host;
    const lines = splitLines(requireText(commands, 'A command')).values();
    const input = { isFile: true, next: () => lines.next().value };
    const captured = new TextOutput(session.out);
    const outer = session.input;
    session.input = input;
    try {
      this.#host.perform(() => {
        for (let line = nextLine(input, ''); line !== undefined; line = nextLine(input, '')) {
          const command = line;
          session.redirect(captured, () => this.#host.command(command));
        }
      }, limit);
    } finally {
      session.input = outer;
    }
    return captured.contents;
  }

  print(line: string): void {
    this.#host.call(() => this.#host.session.print(`${visibleLines(String(line))}\n`));
  }

  addCommand(name: string, run: (argument: string) => void, options: { help?: string } = {}): void {
    this.#host.call(() => addCommand(this.#host, name, run, options.help));
  }

  addFunction(name: string, call: (...args: Public.Value[]) => Public.Convertible | undefined): void {
    this.#host.call(() => addFunction(this.#host, name, call));
  }

  addPrinter(name: string, printer: Public.Printer): void {
    this.#host.call(() => addPrinter(this.#host, name, printer));
  }

  dispose(): void {
    const host = this.#host;
    if (host.isDisposed) return;
    if (!host.isOwned)
      throw new DebuggerError('A script cannot dispose of the debugger that runs it. Use execute("quit").');
    if (host.isBusy) throw new DebuggerError('A callback cannot dispose of the debugger that called it.');
    host.isDisposed = true;
    host.deadline.close();
    host.debug.close();
  }

  #move(command: string, limit?: Public.Limit): Public.Stop {
    return move(this.#host, () => this.#host.command(command), limit);
  }
}
