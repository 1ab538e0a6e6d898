import { readString } from '../../expr/text/read-string.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { decodeText, visible } from '../../support/text.ts';
import { parseAuxiliaryVector } from '../../target/auxv.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

const LONGEST_STRING = 4096;

type Tag = readonly [name: string, meaning: string, form?: 'decimal' | 'string'];

const TAGS: Readonly<Record<number, Tag | undefined>> = {
  0: ['NULL', 'End of vector'],
  1: ['IGNORE', 'Entry should be ignored'],
  2: ['EXECFD', 'File descriptor of program', 'decimal'],
  3: ['PHDR', 'Program headers for program'],
  4: ['PHENT', 'Size of program header entry', 'decimal'],
  5: ['PHNUM', 'Number of program headers', 'decimal'],
  6: ['PAGESZ', 'System page size', 'decimal'],
  7: ['BASE', 'Base address of interpreter'],
  8: ['FLAGS', 'Flags'],
  9: ['ENTRY', 'Entry point of program'],
  10: ['NOTELF', 'Program is not ELF', 'decimal'],
  11: ['UID', 'Real user ID', 'decimal'],
  12: ['EUID', 'Effective user ID', 'decimal'],
  13: ['GID', 'Real group ID', 'decimal'],
  14: ['EGID', 'Effective group ID', 'decimal'],
  15: ['PLATFORM', 'String identifying platform', 'string'],
  16: ['HWCAP', 'Machine-dependent CPU capability hints'],
  17: ['CLKTCK', 'Frequency of times()', 'decimal'],
  23: ['SECURE', 'Boolean, was exec setuid-like?', 'decimal'],
  24: ['BASE_PLATFORM', 'String identifying base platform', 'string'],
  25: ['RANDOM', 'Address of 16 random bytes'],
  26: ['HWCAP2', 'Extension of AT_HWCAP'],
  27: ['RSEQ_FEATURE_SIZE', 'rseq supported feature size', 'decimal'],
  28: ['RSEQ_ALIGN', 'rseq allocation alignment', 'decimal'],
  29: ['HWCAP3', 'Extension of AT_HWCAP'],
  30: ['HWCAP4', 'Extension of AT_HWCAP'],
  31: ['EXECFN', 'File name of executable', 'string'],
  32: ['SYSINFO', 'Special system info/entry points'],
  33: ['SYSINFO_EHDR', "System-supplied DSO's ELF header"],
  51: ['MINSIGSTKSZ', 'Minimum stack size for signal delivery'],
};

function infoAuxv(session: Session): void {
  const { inferior } = session.debug;
  if (!inferior.target?.process) throw new DebuggerError('The program has no auxiliary information now.');
  const entries = parseAuxiliaryVector(inferior.target.process.auxiliaryVector(), inferior.arch.platform);
  if (entries.length === 0) throw new DebuggerError('No auxiliary vector found, or failed reading it.');
  for (const [tag, value] of entries) {
    const [name, meaning = '', form] = TAGS[tag] ?? [];
    const text =
      form === 'string'
        ? ` "${visible(decodeText(readString(inferior, value, 1, LONGEST_STRING).bytes))}"`
        : '';
    const shown = form === 'decimal' ? value : hex(value) + text;
    session.print(
      `${String(tag).padEnd(4)} ${(name ? `AT_${name}` : '???').padEnd(20)} ${meaning.padEnd(30)} ${shown}\n`,
    );
  }
}

export const AUXV_COMMAND: Command = {
  name: 'info auxv',
  help: 'Show the auxiliary vector: what the kernel told the program at its start.',
  run: infoAuxv,
};
