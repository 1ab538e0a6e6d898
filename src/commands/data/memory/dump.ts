import { resolve } from 'node:path';
import { attempt, DebuggerError, withFileErrors } from '../../../support/errors.ts';
import { appendWhole, replaceFile } from '../../../support/files.ts';
import { IMAGE_FORMATS, type ImageFormat, writeImage } from '../../../support/images/formats.ts';
import type { Chunk } from '../../../support/images/image.ts';
import { warn } from '../../../support/output.ts';
import { expandTilde } from '../../../support/paths.ts';
import { readMemory } from '../../../target/memory.ts';
import { splitFirst, splitWords } from '../../arguments.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeFile } from '../../table/completers.ts';
import { evaluateAddress } from './examine.ts';

export interface NamedFile {
  /** As it was typed, for messages. */
  readonly name: string;
  readonly path: string;
}

/** The file that some arguments begin with, and the rest of them. */
export function takeFile({ debug }: Session, args: string): [NamedFile, string] {
  const [, word, rest] = /^("[^"]*"|'[^']*'|\S+)\s*(.*)$/s.exec(args) ?? [];
  if (!word) throw new DebuggerError('Missing filename.');
  const name = expandTilde(/^["']/.test(word) ? splitWords(word)[0] : word);
  return [{ name, path: resolve(debug.directory, name) }, rest];
}

/** A word, or an expression in parentheses, which may then have spaces in it. */
export function takeExpression(text: string): [string, string] {
  let depth = 0;
  for (let at = 0; at < text.length; at++) {
    depth += Number(text[at] === '(') - Number(text[at] === ')');
    if (depth === 0 && /\s/.test(text[at])) return [text.slice(0, at), text.slice(at).trimStart()];
  }
  return splitFirst(text);
}

/** A dump is built in memory, so that a failure leaves the old file as it was. */
const LARGEST_DUMP = 1n << 31n;
const LARGEST_TEXT_DUMP = 1n << 27n;

function memoryChunk(session: Session, args: string, format: ImageFormat | undefined): Chunk {
  const [low, high] = takeExpression(args);
  if (!low) throw new DebuggerError('Missing start address.');
  if (!high) throw new DebuggerError('Missing stop address.');
  const [address, end] = [low, high].map((text) => evaluateAddress(session, text));
  if (address >= end) throw new DebuggerError('Invalid memory address range (start >= end).');
  const limit = format ? LARGEST_TEXT_DUMP : LARGEST_DUMP;
  if (end - address >= limit)
    throw new DebuggerError(`A dump in this format is less than ${limit >> 20n} MiB.`);
  return { address, bytes: readMemory(session.debug.inferior.memory, address, Number(end - address)) };
}

function valueChunk(session: Session, args: string, format: ImageFormat | undefined, verb: string): Chunk {
  if (!args) throw new DebuggerError(`No value to ${verb}.`);
  const { address, bytes } = session.evaluate(args);
  if (format && address === undefined) warn(session.out, 'value is not an lval: address assumed to be zero');
  return { address: address ?? 0n, bytes };
}

function save({ name, path }: NamedFile, bytes: Uint8Array, verb: string): void {
  if (verb === 'append') return withFileErrors(name, () => appendWhole(path, bytes));
  const fault = attempt(() => replaceFile(path, bytes));
  if (fault instanceof DebuggerError) throw new DebuggerError(`${name}: ${fault.message}.`);
}

/** The `memory` and `value` commands under a prefix. Without a format they write plain bytes. */
function writers(prefix: string, format?: ImageFormat): Command[] {
  const [verb] = splitFirst(prefix);
  const action = verb === 'dump' ? 'Write' : 'Add';
  const target = `a file, as ${format?.title ?? 'plain bytes'}`;
  const command = (what: string, help: string, take: typeof valueChunk): Command => ({
    name: `${prefix} ${what}`,
    help,
    complete: completeFile,
    run(session, args) {
      const [file, rest] = takeFile(session, args);
      const chunk = take(session, rest, format, verb);
      save(file, format ? writeImage(format, { ...chunk, name: file.name }) : chunk.bytes, verb);
    },
  });
  return [
    command(
      'memory',
      `${action} a range of memory to ${target}.\nUsage: ${prefix} memory FILE START END\nEND is just past the last byte.`,
      memoryChunk,
    ),
    command('value', `${action} a value to ${target}.\nUsage: ${prefix} value FILE EXPRESSION`, valueChunk),
  ];
}

export const DUMP_COMMANDS: readonly Command[] = [
  { name: 'dump', helpClass: 'data', help: 'Write memory or a value to a file.' },
  ...writers('dump'),
  { name: 'dump binary', help: 'Write memory or a value to a file, as plain bytes.' },
  ...writers('dump binary'),
  ...IMAGE_FORMATS.flatMap((format) => [
    { name: `dump ${format.name}`, help: `Write memory or a value to a file, as ${format.title}.` },
    ...writers(`dump ${format.name}`, format),
  ]),
  { name: 'append', helpClass: 'data', help: 'Add memory or a value to the end of a file.' },
  ...writers('append'),
  { name: 'append binary', help: 'Add memory or a value to the end of a file, as plain bytes.' },
  ...writers('append binary'),
];
