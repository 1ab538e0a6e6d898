import { paddedAddress } from '../../expr/print/address.ts';
import { compareText, visible } from '../../support/text.ts';
import { probesOf } from '../../symbols/elf/probes.ts';
import { basicRegExp, splitWords } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

const HEADINGS = ['Type', 'Provider', 'Name', 'Where', 'Semaphore', 'Object'];

function listProbes(session: Session, args: string): void {
  const { inferior } = session.debug;
  const words = splitWords(args);
  const [providers, names, objects] = [0, 1, 2].map((at) => basicRegExp(words.at(at) ?? ''));
  const place = (address: bigint | undefined): string =>
    address === undefined ? '' : paddedAddress(inferior, address);
  const rows = inferior.space.modules
    .filter(({ path }) => objects.test(path))
    .flatMap((module) =>
      probesOf(module, inferior.arch.addressSize).map((probe) => ({ ...probe, path: module.path })),
    )
    .filter(({ provider, name }) => providers.test(provider) && names.test(name))
    .sort(
      (a, b) =>
        compareText(a.provider, b.provider) || compareText(a.name, b.name) || Number(a.address - b.address),
    )
    .map(({ provider, name, address, semaphore, path }) =>
      ['stap', provider, name, place(address), place(semaphore), path].map((cell) => visible(cell)),
    );
  if (rows.length === 0) return session.print('No probes matched.\n');
  const widths = HEADINGS.map((heading, at) =>
    rows.reduce((most, row) => Math.max(most, row[at].length), heading.length),
  );
  for (const row of [HEADINGS, ...rows])
    session.print(`${row.map((cell, at) => `${cell.padEnd(widths[at])} `).join('')}\n`);
}

export const PROBE_COMMANDS: readonly Command[] = ['info probes', 'info probes all', 'info probes stap'].map(
  (name) => ({
    name,
    help: `List the SystemTap probes of the program and its libraries.\nUsage: ${name} [PROVIDER [NAME [OBJECT]]]\nEach argument is a regular expression.`,
    run: listProbes,
  }),
);
