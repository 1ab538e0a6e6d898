import { findProgram, loadExecutable } from '../../control/process/lifecycle.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { toAddress } from '../../expr/operators/kinds.ts';
import { DebuggerError, withFileErrors } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import { statSync } from 'node:fs';
import { basicRegExp, requireArgument, splitWords } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression, completeFile } from '../table/completers.ts';

/** Makes a file the program to debug. `name` is one word, taken as it is. */
export function openProgram(session: Session, name: string): void {
  const { debug, out, fromUser } = session;
  const { inferior } = debug;
  const path = findProgram(debug, name);
  withFileErrors(name, () => statSync(path));
  const module = debug.modules.open(path);
  if (
    fromUser &&
    inferior.executable?.hasDebugInfo &&
    !session.confirm(`Load new symbol table from "${name}"? `)
  ) {
    throw new DebuggerError('Not confirmed.');
  }
  for (const each of fromUser ? [name, module.debugPath] : []) {
    if (!each) continue;
    out.text('Reading symbols from ');
    out.field('file', each, 'filename');
    out.text('...\n');
  }
  if (fromUser && !module.hasDebugInfo) out.text(`(No debugging symbols found in ${name})\n`);
  loadExecutable(inferior, path);
}

function closeProgram(session: Session): void {
  const { inferior } = session.debug;
  const { executable } = inferior;
  if (session.fromUser) session.print('No executable file now.\n');
  if (
    executable &&
    session.fromUser &&
    !session.confirm(`Discard symbol table from \`${executable.path}'? `)
  ) {
    throw new DebuggerError('Not confirmed.');
  }
  loadExecutable(inferior, undefined);
  if (session.fromUser) session.print('No symbol file now.\n');
}

function file(session: Session, args: string): void {
  const question = 'A program is being debugged already.\nAre you sure you want to change the file? ';
  if (session.fromUser && session.debug.inferior.target?.execution && !session.confirm(question))
    throw new DebuggerError('File not changed.');
  const [name] = splitWords(args);
  if (name === undefined) closeProgram(session);
  else openProgram(session, name);
}

function infoSharedLibrary(session: Session, args: string): void {
  const { inferior } = session.debug;
  const pattern = basicRegExp(args);
  const libraries = inferior.libraries.list.filter(({ name }) => pattern.test(name));
  if (libraries.length === 0)
    return session.print(
      args ? 'No shared libraries matched.\n' : 'No shared libraries loaded at this time.\n',
    );
  const width = inferior.arch.addressSize * 2 + 4;
  const row = (from: string, to: string, read: string, name: string): void =>
    session.print(`${from.padEnd(width)}${to.padEnd(width)}${read.padEnd(12)}${visible(name)}\n`);
  row('From', 'To', 'Syms Read', 'Shared Object Library');
  for (const { name, module } of libraries) {
    const text = module?.sections.find((section) => section.name === '.text');
    const [from, to] = [text?.start, text?.end].map((address) =>
      address === undefined ? '' : paddedAddress(inferior, address),
    );
    row(from, to, !module ? 'No' : module.hasDebugInfo ? 'Yes' : 'Yes (*)', name);
  }
  if (libraries.some(({ module }) => module && !module.hasDebugInfo))
    session.print('(*): Shared library is missing debugging information.\n');
}

function infoSymbol(session: Session, args: string): void {
  const { space, libraries } = session.debug.inferior;
  const address = toAddress(session.evaluate(requireArgument(args, 'address')), session.debug.context());
  const symbol = space.codeAt(address).linkerSymbol();
  const section = symbol?.module.sectionAt(address);
  if (!symbol || !section) return session.print(`No symbol matches ${args}.\n`);
  const offset = address - symbol.address;
  const path = libraries.list.find(({ module }) => module === symbol.module)?.name ?? symbol.module.path;
  const where = `in section ${section.name}${space.modules.length > 1 ? ` of ${path}` : ''}`;
  session.print(`${visible(`${symbol.name}${offset ? ` + ${offset}` : ''} ${where}`)}\n`);
}

export const PROGRAM_COMMANDS: readonly Command[] = [
  {
    name: 'file',
    helpClass: 'files',
    help: 'Choose the program to debug, and read its symbols.\nUsage: file [PROGRAM]\nA bare name is also looked for along PATH. Alone, it forgets the program.',
    repeat: false,
    complete: completeFile,
    run: file,
  },
  {
    name: 'info sharedlibrary',
    aliases: ['info dll'],
    help: 'List the shared libraries that the program has loaded.\nUsage: info sharedlibrary [REGEXP]',
    run: infoSharedLibrary,
  },
  {
    name: 'info symbol',
    help: 'Show which symbol an address is in.\nUsage: info symbol ADDRESS',
    complete: completeExpression,
    run: infoSymbol,
  },
];
