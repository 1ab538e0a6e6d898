import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { replaceFile } from '../../support/files.ts';
import { booleanSetting } from '../../support/settings.ts';
import type { Note } from '../../symbols/elf/notes.ts';
import { encodeMappings, encodeStatus, encodeSummary, NT } from '../../target/core/notes.ts';
import { type DumpSegment, writeCore } from '../../target/core/writer.ts';
import { SIGTRAP, signalToHost } from '../../target/signals.ts';
import type { Target } from '../../target/target.ts';
import type { Inferior } from '../inferior.ts';
import { AT_PAGESZ, auxiliaryVector } from '../process/auxv.ts';
import { type Mapping, ProcFiles } from '../process/proc-files.ts';
import type { Thread } from '../thread.ts';

export const USE_COREDUMP_FILTER = booleanSetting(
  'use-coredump-filter',
  true,
  'Whether "gcore" saves the kinds of memory that /proc/PID/coredump_filter names.\nWhen it is off, it saves what the kernel does by default.',
  'Use of /proc/PID/coredump_filter file to generate corefiles is %s.',
);

export const DUMP_EXCLUDED_MAPPINGS = booleanSetting(
  'dump-excluded-mappings',
  false,
  'Whether "gcore" also saves memory that the program marked with MADV_DONTDUMP.',
  'Dumping of mappings marked with the VM_DONTDUMP flag is %s.',
);

/** The bits of coredump_filter. The one for shared memory of a kind is next above that for private. */
const FILTER = { anonymous: 1, file: 4, elfHeaders: 0x10, huge: 0x20 } as const;
const DEFAULT_FILTER = 0x33;

function coreNote(type: number, contents: Uint8Array | undefined): Note[] {
  return contents ? [{ owner: 'CORE', type, contents }] : [];
}

function threadNotes({ id, process, inferior: { arch } }: Thread, signal: number): Note[] {
  const { general, notes } = arch.coreRegisters.encode((name) =>
    process.registerNames.has(name) ? process.readRegister(id, name) : undefined,
  );
  return [
    ...coreNote(NT.PRSTATUS, encodeStatus({ tid: id.tid, signal, general }, arch.platform)),
    ...notes,
    ...coreNote(NT.SIGINFO, process.readSignalInfo(id)),
  ];
}

function notesOf(current: Thread, proc: ProcFiles, mappings: readonly Mapping[]): Note[] {
  const { threads, arch } = current.inferior;
  const first = [current, ...threads].find(({ stop }) => stop.signal) ?? current;
  const signal = signalToHost(first.stop.signal ?? (first.stop.pc === undefined ? 0 : SIGTRAP)) ?? 0;
  const summary = {
    pid: proc.pid,
    name: proc.text('comm')?.trimEnd() ?? '',
    command: proc.commandLine() ?? '',
  };
  return [
    ...coreNote(NT.PRPSINFO, encodeSummary(summary, arch.platform)),
    ...coreNote(NT.AUXV, current.process.auxiliaryVector()),
    ...coreNote(
      NT.FILE,
      encodeMappings(
        mappings.filter(({ isFile }) => isFile),
        arch.platform,
      ),
    ),
    ...[...new Set([first, ...threads])].flatMap((thread) => threadNotes(thread, signal)),
  ];
}

/** Chooses and reads a live process's memory. */
class Dumper {
  private readonly filter: number;
  private readonly pageSize: number;
  /** The pages that could not be read. */
  readonly gaps: bigint[] = [];

  constructor(
    private readonly inferior: Inferior,
    private readonly target: Target,
    private readonly proc: ProcFiles,
  ) {
    const chosen = inferior.settings.get(USE_COREDUMP_FILTER) ? proc.text('coredump_filter') : undefined;
    this.filter = chosen ? parseInt(chosen, 16) : DEFAULT_FILTER;
    this.pageSize = Number(auxiliaryVector(inferior).get(AT_PAGESZ) ?? 4096);
  }

  /** The kernel's rules, as core(5) gives them. */
  segmentFor({ start, end, offset, path, permissions, isFile, details }: Mapping): DumpSegment | undefined {
    const flags = details.get('VmFlags')?.split(' ') ?? [];
    if (flags.includes('io') || (flags.includes('dd') && !this.inferior.settings.get(DUMP_EXCLUDED_MAPPINGS)))
      return undefined;
    const isShared = permissions.endsWith('s');
    // Without smaps, anything may have been written to.
    const isWritten = ['Anonymous', 'Swap'].some((key) => parseInt(details.get(key) ?? '1') > 0);
    const hasFile = isFile && !path.endsWith(' (deleted)');
    const kinds = flags.includes('ht')
      ? FILTER.huge
      : (hasFile ? FILTER.file : 0) | (isWritten || !hasFile ? FILTER.anonymous : 0);
    const isVdso = path === '[vdso]';
    const untouched = !isFile && !isShared && !isWritten && !path.startsWith('[v');
    const magic = (): string => Buffer.from(this.readSome(start, 4)).toString('latin1');
    if (isVdso || this.filter & (kinds << Number(isShared)))
      return untouched || magic() ? { start, end, permissions, untouched } : undefined;
    const isHead = this.filter & FILTER.elfHeaders && hasFile && offset === 0n && magic() === '\x7fELF';
    return isHead ? { start, end: start + BigInt(this.pageSize), permissions, untouched } : undefined;
  }

  /** With zeros for the pages that cannot be read, such as those past the end of a mapped file. */
  read(address: bigint, bytes: Uint8Array): Uint8Array {
    const { length } = bytes;
    const { interrupt, sites } = this.inferior;
    interrupt.poll();
    // /proc is many times faster than packets, but only the stub hides its breakpoints.
    const direct = sites.anyWithin(address, address + BigInt(length))
      ? 0
      : this.proc.readMemoryInto(address, bytes);
    bytes.fill(0, direct);
    for (let done = direct; done < length;) {
      interrupt.poll();
      const part = this.readSome(address + BigInt(done), length - done);
      bytes.set(part, done);
      if (part.length === 0) this.gaps.push(address + BigInt(done));
      done += part.length || this.pageSize;
    }
    return bytes;
  }

  private readSome(address: bigint, length: number): Uint8Array {
    return this.target.readUncached?.(address, length) ?? this.target.readMemory(address, length);
  }
}

/** Saves a core of a thread's process. The file appears whole or not at all, and only its owner can read a new one. */
export function dumpCore(thread: Thread, path: string): void {
  const { inferior } = thread;
  const { target } = inferior;
  const proc = target?.files && new ProcFiles(target.files, thread.id.pid);
  const mappings = proc?.mappings('smaps') ?? proc?.mappings('maps');
  if (!target || !proc || !mappings?.length)
    throw new DebuggerError("the process's memory map cannot be read");
  const dumper = new Dumper(inferior, target, proc);
  const dump = {
    platform: inferior.arch.platform,
    notes: notesOf(thread, proc, mappings),
    segments: mappings.flatMap((mapping) => dumper.segmentFor(mapping) ?? []),
    read: (address: bigint, bytes: Uint8Array) => dumper.read(address, bytes),
  };
  replaceFile(path, (descriptor) => writeCore(descriptor, dump), 0o600);
  const { gaps } = dumper;
  if (gaps.length > 0)
    inferior.debug.events.warning.emit(
      `Memory read failed for ${gaps.length} page(s) from ${hex(gaps[0])} on. The core has zeros for them.`,
    );
}
