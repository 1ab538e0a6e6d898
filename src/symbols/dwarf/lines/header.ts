import type { Cursor } from '../../../support/cursor.ts';
import { readRaw, skipForm, type Encoding } from '../forms.ts';
import type { DwarfUnit } from '../unit.ts';
import { FileTable, joinPath } from './files.ts';

const LNCT = { path: 1, directory_index: 2 } as const;

export interface LineHeader {
  readonly minimumInstructionLength: number;
  readonly defaultIsStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  /** How many operands each standard opcode takes, from opcode 1. */
  readonly operandCounts: Uint8Array;
  readonly files: FileTable;
  /** A new cursor over the line-number program. */
  program(): Cursor;
}

interface PathEntry {
  readonly path: string;
  readonly directory: number;
}

/** A table of DWARF 5, which describes its own fields. */
function readDescribedTable(cursor: Cursor, unit: DwarfUnit, encoding: Encoding): PathEntry[] {
  const fields = Array.from({ length: cursor.u8() }, () => ({ content: cursor.uleb(), form: cursor.uleb() }));
  const entries: PathEntry[] = [];
  for (let count = cursor.uleb(); count > 0; count--) {
    let path: string | undefined;
    let directory = 0;
    for (const { content, form } of fields) {
      if (content === LNCT.path) path = unit.findString(cursor, form, encoding)?.string();
      else if (content === LNCT.directory_index) directory = readRaw(cursor, form, encoding);
      else skipForm(cursor, form, encoding);
    }
    if (path === undefined) throw cursor.error('file without a name');
    entries.push({ path, directory });
  }
  return entries;
}

function readNames(cursor: Cursor, unit: DwarfUnit, encoding: Encoding): string[] {
  const directories = readDescribedTable(cursor, unit, encoding);
  const files = readDescribedTable(cursor, unit, encoding);
  return files.map(({ path, directory }) => joinPath(directories.at(directory)?.path, path));
}

/** Before DWARF 5, both tables count from 1. */
function readOldNames(cursor: Cursor): (string | undefined)[] {
  const directories: (string | undefined)[] = [undefined];
  for (let path = cursor.string(); path; path = cursor.string()) directories.push(path);
  const names: (string | undefined)[] = [undefined];
  for (let path = cursor.string(); path; path = cursor.string()) {
    const [directory] = [cursor.uleb(), cursor.uleb(), cursor.uleb()];
    names.push(joinPath(directories[directory], path));
  }
  return names;
}

export function readLineHeader(
  unit: DwarfUnit,
  offset: number,
  name: string,
  directory?: string,
): LineHeader {
  const { body, offsetSize } = unit.sections.lineTableAt(offset);
  const version = body.u16();
  if (version < 2 || version > 5) throw body.error(`line table of unknown version ${version}`, offset);
  if (version === 5) body.skip(2);
  const header = body.take(body.unsigned(offsetSize));
  const minimumInstructionLength = header.u8();
  // The number of operations in an instruction, which is 1 except on VLIW machines.
  if (version >= 4) header.skip(1);
  const defaultIsStatement = header.u8() !== 0;
  const [lineBase, lineRange, opcodeBase] = [header.s8(), header.u8(), header.u8()];
  if (lineRange === 0) throw header.error('line table with no line range', offset);
  const operandCounts = header.bytes(opcodeBase - 1);
  const encoding = { version, offsetSize, addressSize: unit.encoding.addressSize };
  const names = version === 5 ? readNames(header, unit, encoding) : readOldNames(header);
  return {
    minimumInstructionLength,
    defaultIsStatement,
    lineBase,
    lineRange,
    opcodeBase,
    operandCounts,
    files: new FileTable(name, directory, names),
    program: () => body.seek(header.end).take(body.end - header.end),
  };
}
