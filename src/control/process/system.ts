import { readdirSync } from 'node:fs';
import { DebuggerError } from '../../support/errors.ts';
import { decodeText } from '../../support/text.ts';
import { LOCAL_FILES } from '../../target/native/local-files.ts';
import type { Inferior } from '../inferior.ts';
import { ProcFiles } from './proc-files.ts';

export interface SystemProcess {
  readonly pid: number;
  readonly group: string;
  readonly user: string;
  readonly name: string;
  /** A kernel thread has none, and goes by its name in brackets. */
  readonly command: string;
  readonly threads: readonly { readonly tid: number; readonly core: string }[];
  readonly cores: readonly string[];
}

export interface SystemTable {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

/** Nothing, for a process that has gone or is not ours to look into. */
function numbersIn(folder: string): number[] {
  try {
    return readdirSync(folder)
      .map(Number)
      .filter(Number.isInteger)
      .sort((a, b) => a - b);
  } catch {
    return [];
  }
}

/** The fields of a `stat` file that follow the name, which may hold anything. */
function statFields(text = ''): string[] {
  return text.replace(/^.*\) /s, '').split(' ');
}

/** The processes of this machine. */
export function systemProcesses(inferior: Inferior): SystemProcess[] {
  if (inferior.remote) throw new DebuggerError("A remote system's processes cannot be listed in gander.");
  const accounts = decodeText(LOCAL_FILES.read('/etc/passwd') ?? new Uint8Array()).split('\n');
  const users = new Map(accounts.map((line) => line.split(':')).map(([name, , id]) => [id, name]));
  return numbersIn('/proc').flatMap((pid) => {
    const files = new ProcFiles(LOCAL_FILES, pid);
    const [, name, uid] = /^Name:\t(.*)$[^]*?^Uid:\t(\d+)/m.exec(files.text('status') ?? '') ?? [];
    if (uid === undefined) return [];
    const threads = numbersIn(files.pathOf('task')).map((tid) => ({
      tid,
      core: statFields(files.text(`task/${tid}/stat`)).at(36) ?? '',
    }));
    return {
      pid,
      group: statFields(files.text('stat')).at(2) ?? '',
      user: users.get(uid) ?? uid,
      name,
      command: files.commandLine() || `[${name}]`,
      threads,
      cores: [...new Set(threads.map(({ core }) => core))].sort((a, b) => Number(a) - Number(b)),
    };
  });
}

interface Listing {
  readonly description: string;
  readonly title: string;
  readonly columns: readonly string[];
  rows(process: SystemProcess, all: readonly SystemProcess[]): SystemTable['rows'];
}

const LISTINGS = new Map<string, Listing>([
  [
    'files',
    {
      description: 'Listing of all file descriptors',
      title: 'File descriptors',
      columns: ['pid', 'command', 'file descriptor', 'name'],
      rows: ({ pid, name }) =>
        numbersIn(`/proc/${pid}/fd`).map((fd) => [
          pid,
          name,
          fd,
          LOCAL_FILES.readLink(`/proc/${pid}/fd/${fd}`) ?? '',
        ]),
    },
  ],
  [
    'processes',
    {
      description: 'Listing of all processes',
      title: 'Processes',
      columns: ['pid', 'user', 'command', 'cores'],
      rows: ({ pid, user, command, cores }) => [[pid, user, command, cores.join(',')]],
    },
  ],
  [
    'procgroups',
    {
      description: 'Listing of all process groups',
      title: 'Process groups',
      columns: ['pgid', 'leader command', 'pid', 'command line'],
      rows: ({ group, pid, command }, all) => [
        [group, all.find((each) => String(each.pid) === group)?.name ?? '', pid, command],
      ],
    },
  ],
  [
    'threads',
    {
      description: 'Listing of all threads',
      title: 'Threads',
      columns: ['pid', 'command', 'tid', 'core'],
      rows: ({ pid, name, threads }) => threads.map(({ tid, core }) => [pid, name, tid, core]),
    },
  ],
]);

/** What the operating system has of one kind. With no kind, the kinds. */
export function systemTable(inferior: Inferior, kind: string): SystemTable {
  if (!kind)
    return {
      columns: ['Type', 'Description', 'Title'],
      rows: [...LISTINGS].map(([name, { description, title }]) => [name, description, title]),
    };
  const listing = LISTINGS.get(kind);
  if (!listing)
    throw new DebuggerError(
      `Can not fetch data of type "${kind}": gander lists ${[...LISTINGS.keys()].join(', ')}.`,
    );
  const all = systemProcesses(inferior);
  return { columns: listing.columns, rows: all.flatMap((each) => listing.rows(each, all)) };
}
