import { readlinkSync } from 'node:fs';
import { DebuggerError } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import { decodeText } from '../../support/text.ts';
import { Client, failure } from '../protocol/client.ts';
import { Connection, type PacketLog } from '../protocol/connection.ts';
import { layoutOf, readDescription } from '../protocol/description.ts';
import { textToHex } from '../protocol/packets.ts';
import type { StopReply } from '../protocol/stop-reply.ts';
import { StubTarget, type Stub } from '../protocol/target.ts';
import { signalNumbered } from '../signals.ts';
import type { LaunchOptions, Target } from '../target.ts';
import { commandLine } from './command-line.ts';
import { buildHelper } from './helper-binary.ts';
import { HelperLink, spawnHelper, STANDARD_OUTPUT } from './helper-link.ts';
import { LOCAL_FILES } from './local-files.ts';
import { explainRefusal } from './refusal.ts';

export interface NativeDriverOptions {
  readonly interrupt: InterruptFlag;
  readonly log?: PacketLog;
  /** The descriptor for the programs' standard output. */
  readonly output?: () => number;
}

function startupFailure(stop: StopReply): DebuggerError {
  if (stop.kind === 'killed') {
    const { name, description } = signalNumbered(stop.signal);
    return new DebuggerError(`During startup program terminated with signal ${name}, ${description}.`);
  }
  const how = stop.kind === 'exited' && stop.code !== 0 ? `with code ${stop.code}` : 'normally';
  return new DebuggerError(`During startup program exited ${how}.`);
}

function hasOwnFiles(pid: number): boolean {
  const view = (who: number | 'self'): string =>
    ['ns/mnt', 'root'].map((name) => readlinkSync(`/proc/${who}/${name}`)).join();
  try {
    return view(pid) !== view('self');
  } catch {
    return false;
  }
}

function connect(link: HelperLink, { interrupt, log }: NativeDriverOptions): Stub {
  const client = new Client(new Connection(link, log), interrupt);
  const description = readDescription((name) =>
    decodeText(client.transfer('features', name) ?? new Uint8Array()),
  );
  let reclaimedAfter = 0;
  return {
    kind: 'native',
    client,
    files: LOCAL_FILES,
    layout: layoutOf(description?.registers ?? []),
    isAlive: () => link.alive,
    keepTerminal: () => client.command('QGanderKeepTerminal'),
    reclaimTerminal(): void {
      if (link.alive && reclaimedAfter !== client.runs) client.command('QGanderReclaimTerminal');
      reclaimedAfter = client.runs;
    },
  };
}

/** Runs programs on this machine, through one helper process. */
export class NativeDriver {
  readonly files = LOCAL_FILES;
  /** A front end may have started a helper ahead, with the debugger's own standard streams. Gives its id. */
  takeSpareHelper?: () => number | undefined;
  private helper?: { readonly link: HelperLink; readonly stub: Stub };

  constructor(private readonly options: NativeDriverOptions) {}

  /** Returns with the program stopped at its first instruction, and the terminal still the debugger's. */
  launch(options: LaunchOptions): Target {
    const stub = this.stub();
    const { client } = stub;
    const { words, execs } = commandLine(options);
    const preparations = [
      // The helper's own environment is empty.
      'QEnvironmentReset',
      ...Array.from(
        options.environment,
        ([name, value]) => `QEnvironmentHexEncoded:${textToHex(`${name}=${value}`)}`,
      ),
      `QSetWorkingDir:${textToHex(options.directory)}`,
      `QDisableRandomization:${Number(options.disableRandomization)}`,
      `QGanderTty:${textToHex(options.tty ?? '')}`,
      `QGanderStartupExecs:${execs}`,
    ];
    const refusal = client.requestAll(preparations).find((reply) => reply !== 'OK');
    if (refusal !== undefined) throw failure(refusal);
    client.resume(`vRun;${words.map(textToHex).join(';')}`);
    const stop = client.wait(() => {});
    if (stop.kind !== 'stopped') throw startupFailure(stop);
    return new StubTarget(stub, stop.thread.pid, false);
  }

  /** Returns with every thread of the process stopped. */
  attach(pid: number): Target {
    const stub = this.stub();
    const reply = stub.client.request(`vAttach;${pid.toString(16)}`);
    if (reply[0] !== 'T')
      throw new DebuggerError([...explainRefusal(pid), failure(reply).message].join('\n'));
    stub.client.forget(pid);
    const target = new StubTarget(stub, pid, true);
    target.process.fileRoot = hasOwnFiles(pid) ? `/proc/${pid}/root` : undefined;
    return target;
  }

  /** Ends the helper, which kills the programs that it started and lets the others go. */
  close(): void {
    this.helper?.link.close();
    this.helper = undefined;
  }

  private stub(): Stub {
    if (!this.helper?.link.alive) {
      const output = this.options.output?.() ?? STANDARD_OUTPUT;
      const spare = output === STANDARD_OUTPUT ? this.takeSpareHelper?.() : undefined;
      const link = new HelperLink(spare ?? spawnHelper(buildHelper(), output).pid);
      this.helper = { link, stub: connect(link, this.options) };
    }
    return this.helper.stub;
  }
}
