import { findProgram, rereadExecutable } from '../../control/process/lifecycle.ts';
import { load, type LoadedSection, loadedSections, matchesTarget } from '../../control/remote/load.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import { visible } from '../../support/text.ts';
import { splitWords } from '../arguments.ts';
import { addressOf } from '../files/program.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { requireRemote, wrongTarget } from './connect.ts';

const NO_EXECUTABLE = 'No executable file specified.\nUse the "file" or "exec-file" command.';
const PROGRESS_EVERY_MS = 1000;

function printRate(session: Session, bytes: number, writes: number, milliseconds: number): void {
  const rate = Math.floor((bytes * 1000) / Math.max(1, milliseconds));
  const speed = rate < 1024 ? `${rate} bytes/sec` : `${Math.floor(rate / 1024)} KB/sec`;
  session.print(
    `Transfer rate: ${speed}${writes > 0 ? `, ${Math.floor(bytes / writes)} bytes/write` : ''}.\n`,
  );
}

function loadProgram(session: Session, args: string): void {
  const { debug, out } = session;
  const { inferior } = debug;
  const remote = requireRemote(session, wrongTarget(session));
  const thread = debug.requireLiveThread();
  const [name, offset, ...extra] = splitWords(args);
  if (extra.length > 0) throw new DebuggerError('Too many parameters.');
  rereadExecutable(inferior);
  const module = name ? debug.modules.open(findProgram(debug, name)) : inferior.executable;
  if (!module || !inferior.target) throw new DebuggerError(NO_EXECUTABLE);
  const sections = loadedSections(module, offset ? addressOf(session, offset) : 0n);
  const started = performance.now();
  let [writes, shownAt] = [0, started];
  let current: LoadedSection | undefined;
  load(inferior, remote, inferior.target, sections, (section, sent) => {
    const { address, bytes } = section;
    writes++;
    if (section !== current)
      out.text(`Loading section ${visible(section.name)}, size ${hex(bytes.length)} lma ${hex(address)}\n`);
    else if (session.ui.welcomesHints && performance.now() - shownAt > PROGRESS_EVERY_MS)
      out.text(`  ${Math.floor((100 * sent) / bytes.length)}%\n`);
    else return;
    [current, shownAt] = [section, performance.now()];
    out.flush();
  });
  const size = sections.reduce((sum, { bytes }) => sum + bytes.length, 0);
  thread.jumpTo(module.entry);
  thread.stop = {};
  out.text(`Start address ${paddedAddress(inferior, thread.pc)}, load size ${size}\n`);
  printRate(session, size, writes, performance.now() - started);
}

function compareSections(session: Session, args: string): void {
  const { inferior } = session.debug;
  if (!inferior.executable) throw new DebuggerError('command cannot be used without an exec file');
  if (!inferior.target)
    throw new DebuggerError('There is no process, core or stub to compare the file with.');
  const chosen = loadedSections(inferior.executable).filter(
    ({ name, writable }) => args === '' || (args === '-r' ? !writable : name === args),
  );
  const results = chosen.map((section) => {
    const { name, address, bytes } = section;
    const matches = matchesTarget(inferior, section);
    const range = `${hex(address)} -- ${hex(address + BigInt(bytes.length))}`;
    session.print(`Section ${visible(name)}, range ${range}: ${matches ? 'matched.' : 'MIS-MATCHED!'}\n`);
    return matches;
  });
  if (results.includes(false))
    warn(session.out, 'One or more sections of the target image does not match\nthe loaded file\n');
  if (args && args !== '-r' && chosen.length === 0)
    session.print(`No loaded section named '${visible(args)}'.\n`);
}

function eraseFlash(session: Session): void {
  const remote = session.debug.inferior.remote;
  const regions = remote?.memoryMap.filter(({ type }) => type === 'flash') ?? [];
  if (!remote || regions.length === 0) return session.print('No flash memory regions found.\n');
  for (const region of regions) {
    remote.flash.erase(region);
    session.print(
      `Erasing flash memory region at address ${hex(region.start)}, size = ${hex(region.end - region.start)}\n`,
    );
  }
  remote.flash.finish();
}

export const LOAD_COMMANDS: readonly Command[] = [
  {
    name: 'load',
    helpClass: 'files',
    help: "Write a program into a remote target's memory or flash, and set the pc to its entry.\nUsage: load [FILE [OFFSET]]\nWithout a FILE it is the executable. OFFSET is added to each section's load address.",
    repeat: false,
    complete: completeFile,
    run: loadProgram,
  },
  {
    name: 'compare-sections',
    helpClass: 'obscure',
    help: "Check that the target's memory holds the executable's sections.\nUsage: compare-sections [-r | SECTION]\n-r checks only those that are read-only.",
    run: compareSections,
  },
  {
    name: 'flash-erase',
    helpClass: 'files',
    help: "Erase all of a remote target's flash.",
    repeat: false,
    run: eraseFlash,
  },
];
