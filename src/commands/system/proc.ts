import { coreOf } from '../../control/cores/open.ts';
import { ProcFiles } from '../../control/process/proc-files.ts';
import { systemTable } from '../../control/process/system.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { visible } from '../../support/text.ts';
import type { FileMapping } from '../../target/core/notes.ts';
import type { CoreProcess } from '../../target/core/process.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

const PARTS = {
  cmdline: 'the command line',
  cwd: 'the working directory',
  exe: 'the executable',
  mappings: 'the memory map',
  status: 'the status file',
  stat: 'the counters and limits',
} as const;
type Part = keyof typeof PARTS;

/** The fields of /proc/PID/stat after the name, in order. */
const STAT_FIELDS = [
  'State',
  'Parent process',
  'Process group',
  'Session id',
  'TTY',
  'TTY owner process group',
  'Flags',
  'Minor faults (no memory page)',
  'Minor faults, children',
  'Major faults (memory page faults)',
  'Major faults, children',
  'utime',
  'stime',
  'utime, children',
  'stime, children',
  'jiffies remaining in current time slice',
  "'nice' value",
  'jiffies until next timeout',
  'jiffies until next SIGALRM',
  'start time (jiffies since system boot)',
  'Virtual memory size',
  'Resident set size',
  'rlim',
  'Start of text',
  'End of text',
  'Start of stack',
];

function describeStat(text: string): string {
  const [, pid, name, rest] = /^(\d+) \((.*)\) (.*)$/s.exec(text) ?? ['', '', '', ''];
  const fields = rest.split(' ', STAT_FIELDS.length).map((value, index) => {
    const label = STAT_FIELDS[index];
    const isHex = /^(Flags|Start of|End of)/.test(label) && /^\d+$/.test(value);
    return `${label}: ${isHex ? hex(BigInt(value)) : visible(value)}\n`;
  });
  return `Process: ${pid}\nExec file: ${visible(name)}\n${fields.join('')}`;
}

function describeMappings(
  session: Session,
  mappings: readonly (FileMapping & { permissions?: string })[],
): string {
  const isWide = session.debug.inferior.arch.addressSize > 4;
  const row = (cells: readonly string[], permissions: string | undefined, path: string): string => {
    const padded = cells.map((cell, index) => cell.padStart(isWide && index < 2 ? 18 : 10));
    return `${isWide ? '  ' : '\t'}${padded.join(' ')} ${permissions ? ` ${permissions.padEnd(5)}  ` : ''}${visible(path)}\n`;
  };
  const header = row(
    ['Start Addr', 'End Addr', 'Size', 'Offset'],
    mappings[0]?.permissions && 'Perms',
    'objfile',
  );
  const rows = mappings.map(({ start, end, offset, permissions, path }) =>
    row(
      [start, end, end - start, offset].map((each) => hex(each)),
      permissions,
      path,
    ),
  );
  return `Mapped address spaces:\n\n${header}${rows.join('')}`;
}

function describe(session: Session, proc: ProcFiles, part: Part): string | undefined {
  if (part === 'mappings') {
    const mappings = proc.mappings('maps');
    return mappings && describeMappings(session, mappings);
  }
  const text =
    part === 'cmdline'
      ? proc.commandLine()
      : part === 'cwd' || part === 'exe'
        ? proc.link(part)
        : proc.text(part);
  if (text === undefined) return undefined;
  if (part === 'status') return text.replace(/[^\t\n]+/g, (piece) => visible(piece));
  return part === 'stat' ? describeStat(text) : `${part} = '${visible(text)}'\n`;
}

function printCore(session: Session, { summary, mappings }: CoreProcess, parts: readonly Part[]): void {
  if (!parts.includes('exe') && !parts.includes('mappings'))
    throw new DebuggerError('unable to handle request');
  if (parts.includes('exe') && summary) session.print(`exe = '${visible(summary.command)}'\n`);
  if (!parts.includes('mappings')) return;
  if (mappings.length > 0) session.print(describeMappings(session, mappings));
  else warn(session.out, 'unable to find mappings in core file');
}

function infoProc(session: Session, args: string, parts: readonly Part[]): void {
  const { inferior, native } = session.debug;
  const [, given, rest] = /^(\d*)\s*(.*)$/s.exec(args) ?? [];
  const core = coreOf(inferior);
  if (core && !args) return printCore(session, core.process, parts);
  const pid = given ? Number(given) : inferior.pid;
  if (pid === undefined) throw new DebuggerError('No current process: you must name one.');
  if (rest) throw new DebuggerError(`Too many parameters: ${rest}`);
  const files = inferior.target?.execution ? inferior.target.files : native.files;
  if (!files) throw new DebuggerError('Not supported on this target.');
  const proc = new ProcFiles(files, pid);
  session.print(`process ${pid}\n`);
  for (const part of parts) {
    const text = describe(session, proc, part);
    const action = part === 'cwd' || part === 'exe' ? 'read link' : 'open /proc file';
    if (text !== undefined) session.print(text);
    else warn(session.out, `unable to ${action} '${proc.pathOf(part === 'mappings' ? 'maps' : part)}'`);
  }
}

function command(word: string, what: string, parts: readonly Part[]): Command {
  const name = `info proc ${word}`.trim();
  return {
    name,
    help: `Show ${what} of a process.\nUsage: ${name} [PID]\nThe default is the process or core that is being debugged.`,
    run: (session, args) => infoProc(session, args, parts),
  };
}

const ALL_PARTS = Object.keys(PARTS) as Part[];

function infoSystem(session: Session, kind: string): void {
  const { columns, rows } = systemTable(session.debug.inferior, kind);
  for (const row of [columns, ...rows])
    session.print(`${row.map((cell) => visible(String(cell)).padEnd(10)).join(' ')} \n`);
}

export const PROC_COMMANDS: readonly Command[] = [
  {
    name: 'info os',
    help: "List this machine's processes, process groups, threads or open files.\nUsage: info os [TYPE]\nAlone, it lists the types.",
    run: infoSystem,
  },
  command('', 'the command line, directory and executable', ['cmdline', 'cwd', 'exe']),
  command('all', 'all that is known', ALL_PARTS),
  ...ALL_PARTS.map((part) => command(part, PARTS[part], [part])),
];
