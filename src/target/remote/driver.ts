import type { Architecture } from '../../arch/architecture.ts';
import type { NumberedRegister, TargetDescription } from '../../arch/description.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { InterruptFlag } from '../../support/interrupt.ts';
import type { Settings } from '../../support/settings.ts';
import { decodeText } from '../../support/text.ts';
import { Client, failure } from '../protocol/client.ts';
import { Connection, type PacketLog } from '../protocol/connection.ts';
import { layoutOf, readDescription } from '../protocol/description.ts';
import { RemoteMemory } from '../protocol/memory.ts';
import { hexToText, isErrorReply, textToHex } from '../protocol/packets.ts';
import { listThreads } from '../protocol/process.ts';
import type { StopReply, ThreadStop } from '../protocol/stop-reply.ts';
import { StubTarget } from '../protocol/target.ts';
import type { Endpoint } from './endpoint.ts';
import { FileIo, type FileIoHost } from './file-io.ts';
import { Flash } from './flash.ts';
import { HostIo } from './host-io.ts';
import type { Machine } from './machine.ts';
import { type MappedMemory, parseMemoryMap } from './memory-map.ts';
import { type PlainStub, PlainTarget } from './plain-target.ts';
import { RelayLink } from './relay-link.ts';
import { packetChoice, PACKET_SIZES, REMOTE_TIMEOUT } from './settings.ts';

export interface RemoteOptions {
  /** As the user typed it. */
  readonly name: string;
  readonly endpoint: Endpoint;
  /** The connection outlives its programs, and can start more. */
  readonly extended: boolean;
  readonly settings: Settings;
  readonly interrupt: InterruptFlag;
  readonly machine: Machine;
  readonly host: FileIoHost;
  readonly log: PacketLog;
  readonly logBytes: PacketLog;
}

export interface RemoteLaunch {
  readonly words: readonly string[];
  /** Where it differs from the stub's own; undefined unsets a variable. */
  readonly environment: ReadonlyMap<string, string | undefined>;
  readonly directory: string;
  readonly withShell: boolean;
  readonly disableRandomization: boolean;
}

/** A process behind the stub, and why it is stopped. */
export interface Found {
  readonly target: StubTarget;
  readonly stop: ThreadStop;
}

const MOST_SYMBOL_REQUESTS = 1000;

function undescribed({ packetRegisters }: Architecture): NumberedRegister[] {
  return packetRegisters.map(([name, size], number) => ({ name, size, number }));
}

/** One connection to a remote stub. */
export class RemoteDriver {
  readonly client: Client;
  readonly files: HostIo;
  readonly flash: Flash;
  memoryMap: readonly MappedMemory[] = [];
  private readonly link: RelayLink;
  private readonly fileIo: FileIo;
  private readonly targets = new Map<number, PlainTarget>();
  private readonly processes = new Set<number>();

  constructor(readonly options: RemoteOptions) {
    const { name, endpoint, settings, interrupt, host, log, logBytes } = options;
    this.link = new RelayLink(endpoint, settings, logBytes);
    this.link.open(name, interrupt);
    this.fileIo = new FileIo(host);
    try {
      this.client = new Client(new Connection(this.link, log), interrupt, {
        timeout: () => settings.get(REMOTE_TIMEOUT) * 1000,
        choice: (packet) => packetChoice(settings, packet),
        packetLimit: (way) => settings.get(PACKET_SIZES[way]),
        print: (text) => host.print(text),
        serve: (request) => this.serveFileIo(request),
      });
      if (options.extended) this.client.request('!');
    } catch (error) {
      this.link.close();
      throw error;
    }
    this.files = new HostIo(this.client, interrupt);
    this.flash = new Flash(this.client);
  }

  get isOpen(): boolean {
    return this.link.alive;
  }

  /** Whether a kernel stands between the stub and the memory, so that no address is a device's. */
  get hasSystem(): boolean {
    return this.client.supports('qXfer:auxv:read');
  }

  /** The process that the stub already has, if any. */
  current(): Found | undefined {
    const { client } = this;
    const reply = client.request('?');
    if (reply === '' || isErrorReply(reply)) throw failure(reply);
    if (reply === 'OK') return undefined;
    if (!/^[WX]/.test(reply) && !reply.includes('thread:'))
      client.assumeThread(listThreads(client).at(0)?.id);
    const stop = client.takeReply(reply);
    if (stop.kind !== 'stopped') return undefined;
    const pid = client.isMultiprocess ? `:${stop.thread.pid.toString(16)}` : '';
    return this.adopt(stop, client.request(`qAttached${pid}`) === '1');
  }

  run({ words, environment, directory, withShell, disableRandomization }: RemoteLaunch): Found {
    const { client } = this;
    const tell = (packet: string): void => {
      if (client.supports(packet.split(':')[0])) client.command(packet);
    };
    tell(`QDisableRandomization:${Number(disableRandomization)}`);
    tell(`QStartupWithShell:${Number(withShell)}`);
    tell('QEnvironmentReset');
    for (const [name, value] of environment)
      tell(
        value === undefined
          ? `QEnvironmentUnset:${textToHex(name)}`
          : `QEnvironmentHexEncoded:${textToHex(`${name}=${value}`)}`,
      );
    tell(`QSetWorkingDir:${textToHex(directory)}`);
    const reply = client.slowRequest(`vRun;${words.map(textToHex).join(';')}`);
    if (reply === '') throw new DebuggerError('Remote target does not support "run".');
    if (!isErrorReply(reply)) return this.started(client.takeReply(reply), false);
    throw new DebuggerError(
      words[0]
        ? `Running "${words[0]}" on the remote target failed`
        : 'Running the default executable on the remote target failed; try "set remote exec-file"?',
    );
  }

  attach(pid: number): Found {
    const reply = this.client.slowRequest(`vAttach;${pid.toString(16)}`);
    if (reply === '') throw new DebuggerError('This target does not support attach.');
    if (isErrorReply(reply)) throw new DebuggerError(`Attaching to process ${pid} failed`);
    return this.started(this.client.takeReply(reply), true);
  }

  /** Gives the stub a command of its own, and prints what it says. */
  monitor(command: string): void {
    const reply = this.client.slowRequest(`qRcmd,${textToHex(command)}`);
    if (reply === '') throw new DebuggerError('Target does not support this command.');
    if (isErrorReply(reply)) throw new DebuggerError('Protocol error with Rcmd');
    if (reply !== 'OK') this.options.host.print(hexToText(reply));
  }

  /** Lets the stub ask for addresses, as a probe does to find the threads of a real-time system. */
  offerSymbols(addressOf: (name: string) => bigint | undefined): void {
    let reply = this.client.optional('qSymbol', 'qSymbol::');
    for (let count = 0; reply.startsWith('qSymbol:') && count < MOST_SYMBOL_REQUESTS; count++) {
      const name = reply.slice('qSymbol:'.length);
      reply = this.client.request(`qSymbol:${addressOf(hexToText(name))?.toString(16) ?? ''}:${name}`);
    }
  }

  /** How far from its link-time address the stub says that the program is. */
  textOffset(): bigint | undefined {
    const digits = /^Text=([\da-f]+)/i.exec(this.client.request('qOffsets'))?.[1];
    return digits === undefined ? undefined : BigInt(`0x${digits}`);
  }

  close(): void {
    this.link.close();
    this.fileIo.close();
  }

  private started(stop: StopReply, attached: boolean): Found {
    if (stop.kind !== 'stopped') throw new DebuggerError('During startup program exited.');
    return this.adopt(stop, attached);
  }

  private adopt(stop: ThreadStop, attached: boolean): Found {
    const { client, targets, files } = this;
    const { settings, machine } = this.options;
    const description = this.describe();
    machine.identify(description);
    const map = client.transfer('memory-map');
    this.memoryMap = map ? parseMemoryMap(decodeText(map)) : [];
    const stub: PlainStub = {
      kind: 'remote',
      client,
      files,
      description,
      layout: layoutOf(description?.registers.length ? description.registers : undescribed(machine.arch)),
      blockSize: this.hasSystem ? undefined : 64,
      settings,
      machine,
      targets,
      isAlive: () => this.isOpen,
      opened: (pid) => this.processes.add(pid),
      closed: (pid) => this.release(pid),
    };
    const target = new (client.supports('gander') ? StubTarget : PlainTarget)(
      stub,
      stop.thread.pid,
      attached,
    );
    target.noteStop(stop);
    return { target, stop };
  }

  private describe(): TargetDescription | undefined {
    const fetch = (name: string): string =>
      decodeText(this.client.transfer('features', name) ?? new Uint8Array());
    return readDescription(fetch);
  }

  private release(pid: number): void {
    this.targets.delete(pid);
    this.processes.delete(pid);
    if (this.processes.size === 0 && !this.options.extended) this.close();
  }

  private serveFileIo(request: string): string {
    const memory = new RemoteMemory(this.client, this.client.lastThread.pid);
    return this.fileIo.serve(request, {
      readSome: (address, length) => memory.fetch(address, length),
      write: (address, bytes) => memory.write(address, bytes),
    });
  }
}
