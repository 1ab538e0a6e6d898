import type { CoreRegisters } from '../../arch/architecture.ts';
import { architectureFor } from '../../arch/index.ts';
import { DebuggerError } from '../../support/errors.ts';
import { cached } from '../../support/lazy.ts';
import type { Note } from '../../symbols/elf/notes.ts';
import type { Platform } from '../../symbols/model.ts';
import { holds } from '../../symbols/search.ts';
import { AT_ENTRY, parseAuxiliaryVector } from '../auxv.ts';
import { signalFromHost } from '../signals.ts';
import type { Process, ThreadId, ThreadListing } from '../target.ts';
import {
  decodeMappings,
  decodeStatus,
  decodeSummary,
  type FileMapping,
  NT,
  type ProcessSummary,
  type ThreadStatus,
} from './notes.ts';

interface DumpedThread extends ThreadStatus {
  readonly notes: Map<number, Uint8Array>;
}

/** The process that a core's notes describe. The thread that got the signal is the first. */
export class CoreProcess implements Process {
  readonly attached = false;
  readonly pid: number;
  readonly registerNames: ReadonlySet<string>;
  readonly summary?: ProcessSummary;
  readonly mappings: readonly FileMapping[];
  /** What ended it, or 0. */
  readonly signal: number;
  private readonly layout: CoreRegisters;
  private readonly dumped = new Map<number, DumpedThread>();
  /** The notes of the whole process stand among those of the first or the last thread. */
  private readonly shared = new Map<number, Uint8Array>();
  private readonly registers = new Map<number, ReadonlyMap<string, Uint8Array>>();

  constructor(
    notes: readonly Note[],
    readonly platform: Platform,
  ) {
    this.layout = architectureFor(platform).coreRegisters;
    let thread: DumpedThread | undefined;
    for (const { owner, type, contents } of notes) {
      if (owner !== 'CORE' && owner !== 'LINUX') continue;
      if (type === NT.PRSTATUS) {
        thread = { ...decodeStatus(contents, platform), notes: new Map() };
        this.dumped.set(thread.tid, thread);
      }
      thread?.notes.set(type, contents);
      this.shared.set(type, contents);
    }
    const first = [...this.dumped.values()].at(0);
    if (!first) throw new DebuggerError('it records no thread');
    const [summary, mappings] = [this.shared.get(NT.PRPSINFO), this.shared.get(NT.FILE)];
    this.summary = summary && decodeSummary(summary, platform);
    this.mappings = mappings ? decodeMappings(mappings, platform) : [];
    this.pid = this.summary?.pid || first.tid;
    this.signal = signalFromHost(first.signal);
    this.registerNames = new Set(this.registersOf(first.tid).keys());
  }

  threads(): ThreadListing[] {
    return [...this.dumped.keys()].map((tid) => ({ id: { pid: this.pid, tid } }));
  }

  readRegister({ tid }: ThreadId, name: string): Uint8Array | undefined {
    return this.registersOf(tid).get(name);
  }

  writeRegister(): void {
    throw new DebuggerError("You can't do that without a process to debug.");
  }

  auxiliaryVector(): Uint8Array | undefined {
    return this.shared.get(NT.AUXV);
  }

  executablePath(): string | undefined {
    const entries = parseAuxiliaryVector(this.auxiliaryVector(), this.platform);
    const entry = entries.find(([tag]) => tag === AT_ENTRY)?.[1];
    return entry === undefined ? undefined : this.mappings.find((each) => holds(each, entry))?.path;
  }

  readSignalInfo({ tid }: ThreadId): Uint8Array | undefined {
    return this.dumped.get(tid)?.notes.get(NT.SIGINFO);
  }

  writeSignalInfo(): void {
    throw new DebuggerError('Unable to write siginfo');
  }

  private registersOf(tid: number): ReadonlyMap<string, Uint8Array> {
    return cached(this.registers, tid, () => {
      const thread = this.dumped.get(tid);
      return thread
        ? this.layout.decode(
            thread.general,
            (type) => thread.notes.get(type),
            (type) => this.shared.get(type),
          )
        : new Map();
    });
  }
}
