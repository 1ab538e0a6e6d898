import { hex } from '../../../support/bytes.ts';
import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import { readDataFile } from '../../../support/files.ts';
import { imageFormatOf, readImage } from '../../../support/images/formats.ts';
import type { Chunk } from '../../../support/images/image.ts';
import { visible } from '../../../support/text.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeFile } from '../../table/completers.ts';
import { type NamedFile, takeExpression, takeFile } from './dump.ts';
import { evaluateAddress } from './examine.ts';

/** Which of a file's addresses to restore, and how far to move them. An `end` of 0 sets no limit. */
interface Placement {
  readonly offset: bigint;
  readonly start: bigint;
  readonly end: bigint;
}

function parsePlacement(session: Session, text: string): Placement {
  const [first, more] = takeExpression(text);
  const [offset, start, end] = [first, ...takeExpression(more)].map((each) =>
    each ? evaluateAddress(session, each) : undefined,
  );
  if (start !== undefined && end !== undefined && end <= start)
    throw new DebuggerError('Start must be less than end.');
  return { offset: offset ?? 0n, start: start ?? 0n, end: end ?? 0n };
}

/** The part of a chunk that is wanted, at the address where it is to go. */
function placed({ address, bytes }: Chunk, { offset, start, end }: Placement): Chunk {
  const skipped = start > address ? start - address : 0n;
  return {
    address: BigInt.asUintN(64, address + skipped + offset),
    bytes: bytes.subarray(Number(skipped), end ? Math.max(0, Number(end - address)) : undefined),
  };
}

function span({ address, bytes }: Chunk): string {
  return `(${hex(address)} to ${hex(address + BigInt(bytes.length))})`;
}

function sectionsOf({ debug }: Session, { name, path }: NamedFile, bytes: Uint8Array): Required<Chunk>[] {
  const format = imageFormatOf(bytes);
  if (format) return readImage(format, name, bytes);
  const module = orUndefined(() => debug.modules.open(path));
  if (!module) throw new DebuggerError(`'${name}' is not a recognized file format.`);
  return module.sections
    .filter(({ allocated, hasContents }) => allocated && hasContents)
    .map(({ name: section, start, end, fileOffset }) => ({
      name: section,
      address: start,
      bytes: bytes.subarray(fileOffset, fileOffset + Number(end - start)),
    }));
}

function restoreSection(session: Session, section: Required<Chunk>, placement: Placement): void {
  const part = placed(section, placement);
  if (part.bytes.length === 0) return session.print(`skipping section ${visible(section.name)}...\n`);
  const moved = span(part) === span(section) ? '' : ` into memory ${span(part)}`;
  session.print(`Restoring section ${visible(section.name)} ${span(section)}${moved}\n`);
  session.debug.inferior.memory.write(part.address, part.bytes);
}

function restore(session: Session, args: string): void {
  const { inferior } = session.debug;
  if (!inferior.target?.execution) throw new DebuggerError("You can't do that without a process to debug.");
  const [file, rest] = takeFile(session, args);
  const [binary] = /^binary\b\s*/.exec(rest) ?? [''];
  const placement = parsePlacement(session, rest.slice(binary.length));
  const bytes = readDataFile(file.path, file.name);
  if (!binary)
    return sectionsOf(session, file, bytes).forEach((section) => restoreSection(session, section, placement));
  if (placement.start >= bytes.length)
    throw new DebuggerError(`Start address is greater than length of binary file ${file.name}.`);
  const part = placed({ address: 0n, bytes }, placement);
  session.print(`Restoring binary file ${file.name} into memory ${span(part)}\n`);
  inferior.memory.write(part.address, part.bytes);
}

export const RESTORE_COMMAND: Command = {
  name: 'restore',
  helpClass: 'data',
  help: `Copy a file into the program's memory.
Usage: restore FILE [binary] [OFFSET [START [END]]]
The file is ELF or in one of the text formats of "dump"; with "binary" it is plain bytes, from address 0.
OFFSET is added to its addresses. START and END, as addresses in the file, choose a part of it.`,
  complete: completeFile,
  run: restore,
};
