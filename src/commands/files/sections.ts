import { coreOf } from '../../control/cores/open.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Module } from '../../symbols/model.ts';
import type { CoreTarget } from '../../target/core/target.ts';
import { formatName } from '../../symbols/elf/machines.ts';
import { splitFirst } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { addressOf } from './program.ts';

function printSections(session: Session, executable: Module): void {
  const { out, debug } = session;
  const { inferior } = debug;
  const mapped = inferior.files.target.sections().filter(({ module }) => module !== inferior.libraries.vdso);
  const home = mapped.find(({ section }) => section === executable.sectionAt(executable.entry));
  out.text('\t`');
  out.field('file', visible(executable.path), 'filename');
  out.text("', ");
  out.wrapPoint(8);
  out.text(`file type ${executable.format}.\n`);
  out.text(`\tEntry point: ${hex(executable.entry + (home ? home.start - home.section.start : 0n))}\n`);
  for (const { start, end, section, module } of mapped) {
    const range = `${paddedAddress(inferior, start)} - ${paddedAddress(inferior, end)}`;
    out.text(
      `\t${range} is ${visible(section.name + (module === executable ? '' : ` in ${module.path}`))}\n`,
    );
  }
}

function printCore(session: Session, { path, process, segments }: CoreTarget): void {
  const at = (address: bigint): string => paddedAddress(session.debug.inferior, address);
  session.print(`Local core dump file:\n\t\`${visible(path)}', `);
  session.out.wrapPoint(8);
  session.print(`file type ${formatName(process.platform)}.\n`);
  segments.forEach(({ start, end, fileSize }, index) => {
    const split = start + BigInt(fileSize);
    const parts =
      start < split && split < end
        ? [[start, split, 'a'] as const, [split, end, 'b'] as const]
        : [[start, end, ''] as const];
    for (const [from, to, suffix] of parts)
      session.print(`\t${at(from)} - ${at(to)} is load${index + 1}${suffix}\n`);
  });
}

function infoFiles(session: Session): void {
  const { files, target, pid } = session.debug.inferior;
  if (files.symbols) session.print(`Symbols from "${visible(files.symbols.path)}".\n`);
  if (target?.execution) {
    session.print(
      target.kind === 'native'
        ? `Native process:\n\tUsing the running image of child process ${pid}.\n`
        : 'Remote target using gdb-specific protocol:\n',
    );
  }
  const core = coreOf(session.debug.inferior);
  if (core) printCore(session, core);
  if (!files.executable) return;
  if (target) session.print('\tWhile running this, GDB does not access memory from...\n');
  session.print('Local exec file:\n');
  printSections(session, files.executable);
}

function section(session: Session, args: string): void {
  const { files } = session.debug.inferior;
  const [name, address] = splitFirst(args);
  if (!address) throw new DebuggerError('Must specify section name and its virtual address');
  files.moveSection(name, addressOf(session, address));
  if (session.fromUser && files.executable) printSections(session, files.executable);
}

export const SECTION_COMMANDS: readonly Command[] = [
  {
    name: 'info files',
    aliases: ['info target'],
    help: 'Show the files and the process that are being debugged, and where their sections are.',
    run: infoFiles,
  },
  {
    name: 'section',
    helpClass: 'files',
    help: "Change the address at which a section of the executable stands for memory.\nUsage: section NAME ADDRESS\nThe section's symbols do not move.",
    run: section,
  },
];
