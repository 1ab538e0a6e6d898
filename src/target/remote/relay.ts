import type * as ChildProcess from 'node:child_process';
import type * as Fs from 'node:fs';
import type * as Net from 'node:net';
import type { Readable, Writable } from 'node:stream';
import type * as Tty from 'node:tty';
import type * as Threads from 'node:worker_threads';
import type { Endpoint } from './endpoint.ts';

export interface RelayData {
  readonly endpoint: Endpoint;
  readonly retries: boolean;
  readonly port: Threads.MessagePort;
  /** Counts the messages sent to the engine, which sleeps on it. */
  readonly posted: Int32Array;
}

/** Text is what the stub sent. */
export type RelayNews =
  | string
  | { readonly kind: 'open' }
  | { readonly kind: 'closed'; readonly errno?: number; readonly code?: string };

/**
 * Runs in a thread of its own, where an event loop turns, and carries bytes between the blocked engine and
 * a stub. It is started from its own text, so it can use nothing from outside it. A null message closes it.
 */
export function relay(load: (name: string) => unknown): void {
  const { workerData } = load('node:worker_threads') as typeof Threads;
  const { endpoint, retries, port, posted } = workerData as RelayData;
  const [RETRY_MS, GRACE_MS] = [100, 500];
  let hangUp = (): void => closed();
  let output: Writable | undefined;

  function post(news: RelayNews): void {
    port.postMessage(news);
    Atomics.add(posted, 0, 1);
    Atomics.notify(posted, 0);
  }

  function closed(error?: NodeJS.ErrnoException): void {
    const cause = error instanceof AggregateError ? (error.errors[0] as NodeJS.ErrnoException) : error;
    post({ kind: 'closed', errno: cause?.errno, code: cause?.code });
  }

  function use(from: Readable, to: Writable, end: () => void): void {
    [output, hangUp] = [to.on('error', () => {}), end];
    from.on('data', (bytes: Buffer) => post(bytes.toString('latin1')));
    post({ kind: 'open' });
  }

  function dial(options: Net.NetConnectOpts): void {
    const socket = (load('node:net') as typeof Net).connect(options);
    socket.on('error', (error: NodeJS.ErrnoException) => {
      if (!output && retries && error.code === 'ECONNREFUSED') setTimeout(() => dial(options), RETRY_MS);
      else closed(error);
    });
    socket.on('connect', () => {
      socket.on('close', () => closed());
      use(socket, socket, () => socket.end(() => socket.destroy()));
    });
  }

  function start(command: string, cwd: string): void {
    // In a session of its own, so that Ctrl-C reaches it only as the protocol's break.
    const child = (load('node:child_process') as typeof ChildProcess).spawn(
      process.env.SHELL || '/bin/sh',
      ['-c', command],
      { cwd, detached: true, stdio: ['pipe', 'pipe', 'inherit'] },
    );
    // The shell may have forked, and gdbserver spins for ever on an input that has ended.
    const endGroup = (): void => {
      try {
        if (child.pid) process.kill(-child.pid);
      } catch {
        // Nothing is left of it.
      }
    };
    child.on('error', closed).on('close', () => closed(void endGroup()));
    child.stdout.on('end', () => hangUp());
    use(child.stdout, child.stdin, () => {
      child.stdin.end();
      child.stdout.destroy();
      setTimeout(endGroup, GRACE_MS);
    });
  }

  function openLine(path: string): void {
    const { openSync, constants } = load('node:fs') as typeof Fs;
    const { ReadStream, WriteStream } = load('node:tty') as typeof Tty;
    const open = (): number => openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
    const [input, line] = [new ReadStream(open()), new WriteStream(open())];
    input.on('error', closed).on('close', () => closed());
    use(input, line, () => line.end(() => input.destroy()));
  }

  port.on('message', (data: string | null) => (data === null ? hangUp() : output?.write(data, 'latin1')));
  try {
    if (endpoint.kind === 'tcp') dial({ ...endpoint, noDelay: true, autoSelectFamily: true });
    else if (endpoint.kind === 'command') start(endpoint.command, endpoint.directory);
    else if (endpoint.kind === 'socket') dial({ path: endpoint.path });
    else openLine(endpoint.path);
  } catch (error) {
    closed(error as NodeJS.ErrnoException);
  }
}
