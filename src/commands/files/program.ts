import { statSync } from 'node:fs';
import { checkCoreFiles } from '../../control/cores/open.ts';
import { INDEX_CACHE_ENABLED } from '../../control/files/settings.ts';
import { findProgram, loadExecutable, loadProgram, loadSymbols } from '../../control/process/lifecycle.ts';
import { toAddress } from '../../expr/operators/kinds.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import type { Module } from '../../symbols/model.ts';
import { splitWords } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { announce, announceSymbols } from './announce.ts';

interface FileArguments {
  /** The words that are no options. */
  readonly operands: string[];
  readonly sections: Map<string, bigint>;
  offset?: bigint;
  readNow?: boolean;
  readNever?: boolean;
}

export function addressOf(session: Session, text: string): bigint {
  return toAddress(session.evaluate(text), session.debug.context());
}

/** `adding` allows what only add-symbol-file takes: an address after the name, and -s. */
function parseFileArguments(session: Session, args: string, adding = false): FileArguments {
  const words = splitWords(args);
  const parsed: FileArguments = { operands: [], sections: new Map() };
  const take = (complaint: string): string => {
    const word = words.shift();
    if (word === undefined) throw new DebuggerError(complaint);
    return word;
  };
  for (let optionsEnded = false, word = words.shift(); word !== undefined; word = words.shift()) {
    const isOption: boolean = word[0] === '-' && !optionsEnded;
    if (!isOption && parsed.operands.length < (adding ? 2 : 1)) parsed.operands.push(word);
    else if (isOption && word === '--') optionsEnded = true;
    else if (isOption && word === '-readnow') parsed.readNow = true;
    else if (isOption && word === '-readnever') parsed.readNever = true;
    else if (isOption && word === '-mapped') session.settings.set(INDEX_CACHE_ENABLED, true);
    else if (isOption && word === '-o') parsed.offset = addressOf(session, take('Missing argument to -o'));
    else if (isOption && adding && /^-s(\.|$)/.test(word)) {
      const name = word.slice(2) || take('Missing section name after "-s"');
      parsed.sections.set(name, addressOf(session, take('Missing section address after "-s"')));
    } else throw new DebuggerError(`Unrecognized argument "${word}"`);
  }
  if (parsed.readNow && parsed.readNever)
    throw new DebuggerError('-readnow and -readnever cannot be used simultaneously');
  return parsed;
}

function locate({ debug }: Session, name: string): string {
  const path = findProgram(debug, name);
  withFileErrors(name, () => statSync(path));
  return path;
}

function requireConsent(session: Session, question: string): void {
  if (session.fromUser && !session.confirm(question)) throw new DebuggerError('Not confirmed.');
}

type SymbolOptions = Pick<FileArguments, 'offset' | 'readNow' | 'readNever'>;

function readNowIfAsked(
  session: Session,
  name: string,
  module: Module | undefined,
  options: SymbolOptions,
): void {
  if (!module || !(options.readNow ?? session.debug.modules.reading === 'now')) return;
  announce(session, 'Expanding full', name);
  module.readAll();
}

/** Reads a file's symbols in place of the present ones. `install` puts them to use. */
function replaceSymbols(
  session: Session,
  name: string,
  options: SymbolOptions,
  install: (module: Module) => void,
): void {
  const { inferior, modules } = session.debug;
  const module = modules.open(locate(session, name), options.readNever);
  if (inferior.files.symbols?.hasDebugInfo) requireConsent(session, `Load new symbol table from "${name}"? `);
  announceSymbols(session, name, module);
  install(module);
  readNowIfAsked(session, name, inferior.files.symbols, options);
}

/** Makes a file the program to debug. `name` is one word, taken as it is. */
export function openProgram(session: Session, name: string, options: SymbolOptions = {}): void {
  replaceSymbols(session, name, options, (module) =>
    loadProgram(session.debug.inferior, module, options.offset),
  );
  checkCoreFiles(session.debug.inferior);
}

function discardSymbols(session: Session): void {
  const { inferior } = session.debug;
  const { symbols } = inferior.files;
  if (symbols) requireConsent(session, `Discard symbol table from \`${symbols.path}'? `);
  for (const module of inferior.files.addedModules) inferior.files.remove(module);
  loadSymbols(inferior, undefined);
  inferior.libraries.useSymbols(inferior.libraries.list, false);
  if (session.fromUser) session.print('No symbol file now.\n');
}

function confirmChange(session: Session): void {
  const question = 'A program is being debugged already.\nAre you sure you want to change the file? ';
  if (session.fromUser && session.debug.inferior.target?.execution && !session.confirm(question))
    throw new DebuggerError('File not changed.');
}

export function execFile(session: Session, args: string): void {
  const { inferior, modules } = session.debug;
  const name = parseFileArguments(session, args).operands.at(0);
  if (args && name === undefined) throw new DebuggerError('No executable file name was specified');
  confirmChange(session);
  loadExecutable(inferior, name === undefined ? undefined : modules.open(locate(session, name)));
  checkCoreFiles(inferior);
  if (name === undefined && session.fromUser) session.print('No executable file now.\n');
}

function symbolFile(session: Session, args: string): void {
  if (!args) return discardSymbols(session);
  const options = parseFileArguments(session, args);
  const name = options.operands.at(0);
  if (name === undefined) throw new DebuggerError('no symbol file name was specified');
  replaceSymbols(session, name, options, (module) =>
    loadSymbols(session.debug.inferior, module, options.offset),
  );
}

function file(session: Session, args: string): void {
  const options = parseFileArguments(session, args);
  const name = options.operands.at(0);
  if (name === undefined) {
    execFile(session, args);
    discardSymbols(session);
  } else {
    confirmChange(session);
    openProgram(session, name, options);
  }
}

function addSymbolFile(session: Session, args: string): void {
  const { inferior } = session.debug;
  if (!args) throw new DebuggerError('add-symbol-file takes a file name and an address');
  const options = parseFileArguments(session, args, true);
  const { operands, offset } = options;
  const [name, text] = [operands.at(0), operands.at(1)];
  if (name === undefined) throw new DebuggerError('You must provide a filename to be loaded.');
  if (options.readNever) throw new DebuggerError('add-symbol-file does not take -readnever.');
  const sections = new Map([
    ...(text ? [['.text', addressOf(session, text)] as const] : []),
    ...options.sections,
  ]);
  const places = [...sections].map(([section, address]) => `\t${section}_addr = ${hex(address)}\n`).join('');
  const shift =
    offset === undefined ? '' : `with ${places ? 'other' : 'all'} sections offset by ${hex(offset)}\n`;
  session.print(
    `add symbol table from file "${name}"${places ? ` at\n${places}${shift}` : shift ? ` ${shift}` : '\n'}`,
  );
  requireConsent(session, '');
  const path = locate(session, name);
  announceSymbols(session, name, session.debug.modules.open(path));
  const module = inferior.files.add(path, { sections, offset });
  inferior.publishModules();
  readNowIfAsked(session, name, module, options);
}

function removeSymbolFile(session: Session, args: string): void {
  const { debug } = session;
  const [first, ...rest] = splitWords(args);
  if (!args) throw new DebuggerError('remove-symbol-file: no symbol file provided');
  if (first === '-a' && rest.length === 0) throw new DebuggerError('Missing address argument');
  if (rest.length > (first === '-a' ? 1 : 0))
    throw new DebuggerError(`Junk after ${first === '-a' ? rest[0] : first}`);
  const address = first === '-a' ? addressOf(session, rest[0]) : undefined;
  const module = debug.inferior.files.addedModules.find((each) =>
    address === undefined ? each.path === findProgram(debug, first) : each.sectionAt(address),
  );
  if (!module) throw new DebuggerError('No symbol file found');
  requireConsent(session, `Remove symbol table from file "${module.path}"? `);
  debug.inferior.files.remove(module);
  debug.inferior.publishModules();
}

const FILE_COMMAND = { helpClass: 'files', repeat: false, complete: completeFile } as const;

export const PROGRAM_COMMANDS: readonly Command[] = [
  {
    ...FILE_COMMAND,
    name: 'file',
    help: 'Choose the program to debug, and read its symbols.\nUsage: file [-readnow|-readnever] [PROGRAM]\nA bare name is also looked for along PATH. Alone, it forgets the program.',
    run: file,
  },
  {
    ...FILE_COMMAND,
    name: 'exec-file',
    help: 'Choose the program to run, and leave the symbols as they are.\nUsage: exec-file [PROGRAM]',
    run: execFile,
  },
  {
    ...FILE_COMMAND,
    name: 'symbol-file',
    help: `Read the program's symbols from a file.
Usage: symbol-file [-readnow|-readnever] [-o OFFSET] [FILE]
-o moves them all. -readnow reads all debug information at once, and -readnever none.
Alone, it forgets the symbols.`,
    run: symbolFile,
  },
  {
    ...FILE_COMMAND,
    name: 'add-symbol-file',
    help: `Read the symbols of more code, which the program has loaded by its own means.
Usage: add-symbol-file FILE [-readnow] [-o OFFSET] [ADDRESS] [-s SECTION ADDRESS]...
The first ADDRESS is that of .text, and -o moves the sections that have none.
A linked file moves as a whole. The sections of an object file can each go anywhere.`,
    run: addSymbolFile,
  },
  {
    ...FILE_COMMAND,
    name: 'remove-symbol-file',
    help: 'Forget a file that "add-symbol-file" read.\nUsage: remove-symbol-file FILE\n       remove-symbol-file -a ADDRESS',
    run: removeSymbolFile,
  },
];
