import { SYMBOL_LOADING } from '../../control/files/settings.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { visible } from '../../support/text.ts';
import { basicRegExp } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { announceSymbols } from './announce.ts';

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
  for (const { name, module, symbolsUnread } of libraries) {
    const text = module?.sections.find((section) => section.name === '.text');
    const [from, to] = [text?.start, text?.end].map((address) =>
      address === undefined ? '' : paddedAddress(inferior, address),
    );
    row(from, to, !module || symbolsUnread ? 'No' : module.hasDebugInfo ? 'Yes' : 'Yes (*)', name);
  }
  if (libraries.some(({ module, symbolsUnread }) => module && !symbolsUnread && !module.hasDebugInfo))
    session.print('(*): Shared library is missing debugging information.\n');
}

function sharedLibrary(session: Session, args: string): void {
  const { libraries } = session.debug.inferior;
  const pattern = basicRegExp(args);
  const chosen = libraries.list.filter(({ name }) => pattern.test(name));
  const detail = session.fromUser ? session.settings.get(SYMBOL_LOADING) : 'off';
  if (detail === 'brief') session.print(`Loading symbols for shared libraries${args ? `: ${args}` : '.'}\n`);
  for (const { name, module, symbolsUnread } of chosen) {
    if (module && symbolsUnread && detail === 'full') announceSymbols(session, name, module);
    else if (module && !symbolsUnread && args && session.fromUser)
      session.print(`Symbols already loaded for ${visible(name)}\n`);
  }
  if (args && chosen.length === 0 && session.fromUser)
    session.print(`No loaded shared libraries match the pattern \`${args}'.\n`);
  libraries.useSymbols(chosen, true);
}

export const LIBRARY_COMMANDS: readonly Command[] = [
  {
    name: 'info sharedlibrary',
    aliases: ['info dll'],
    help: 'List the shared libraries that the program has loaded.\nUsage: info sharedlibrary [REGEXP]',
    run: infoSharedLibrary,
  },
  {
    name: 'sharedlibrary',
    helpClass: 'files',
    help: 'Use the symbols of the shared libraries whose names match.\nUsage: sharedlibrary [REGEXP]',
    repeat: false,
    run: sharedLibrary,
  },
  {
    name: 'nosharedlibrary',
    helpClass: 'files',
    help: 'Stop using the symbols of all shared libraries.',
    run: ({ debug }) => debug.inferior.libraries.useSymbols(debug.inferior.libraries.list, false),
  },
];
