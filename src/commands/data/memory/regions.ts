import { END_OF_MEMORY, type Region, type RegionAttributes } from '../../../control/data/regions.ts';
import { paddedAddress } from '../../../expr/print/address.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { numbersIn, requireArgument } from '../../arguments.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeExpression } from '../../table/completers.ts';
import { evaluateAddress } from './examine.ts';

function withAttribute(attributes: RegionAttributes, word: string): RegionAttributes {
  if (word === 'rw' || word === 'ro' || word === 'wo') return { ...attributes, access: word };
  if (word === 'cache' || word === 'nocache') return { ...attributes, cache: word === 'cache' };
  if (['8', '16', '32', '64'].includes(word)) return { ...attributes, width: Number(word) / 8 };
  throw new DebuggerError(`unknown attribute: ${word}`);
}

function mem(session: Session, args: string): void {
  const { regions } = session.debug.inferior;
  if (requireArgument(args, 'No mem') === 'auto') return regions.reset();
  const [low, high, ...words] = args.split(/\s+/);
  if (!high) throw new DebuggerError('no hi address');
  const range = {
    start: evaluateAddress(session, low),
    end: evaluateAddress(session, high) || END_OF_MEMORY,
  };
  regions.add(range, words.reduce(withAttribute, { access: 'rw', cache: false }));
}

function regionsIn(session: Session, list: string): readonly Region[] {
  const all = session.debug.inferior.regions.list;
  if (!list) return all;
  return [...numbersIn(session, list)].flatMap(({ number }) => {
    const found = all.filter((region) => region.number === number);
    if (found.length === 0) session.print(`No memory region number ${number}.\n`);
    return found;
  });
}

function deleteRegions(session: Session, args: string): void {
  if (args || session.confirm('Delete all memory regions? '))
    session.debug.inferior.regions.delete(regionsIn(session, args));
}

function switcher(enabled: boolean): Command['run'] {
  return (session, args) => regionsIn(session, args).forEach((region) => (region.enabled = enabled));
}

function infoMem(session: Session): void {
  const { inferior } = session.debug;
  const { list, userDefined } = inferior.regions;
  session.print(
    userDefined ? 'Using user-defined memory regions.\n' : 'Using memory regions provided by the target.\n',
  );
  if (list.length === 0) return session.print('There are no memory regions defined.\n');
  const column = inferior.arch.addressSize * 2 + 3;
  session.print(`Num Enb ${'Low Addr'.padEnd(column)}${'High Addr'.padEnd(column)}Attrs \n`);
  for (const { number, enabled, start, end, access, width, cache, blockSize } of list) {
    const range = [start, end].map((address) => paddedAddress(inferior, address)).join(' ');
    const attributes = `${blockSize ? `flash blocksize 0x${blockSize.toString(16)}` : access} ${width ? `${width * 8} ` : ''}${cache ? 'cache' : 'nocache'}`;
    session.print(`${String(number).padEnd(3)} ${enabled ? 'y' : 'n'}  \t${range} ${attributes} \n`);
  }
}

export const REGION_COMMANDS: readonly Command[] = [
  {
    name: 'mem',
    helpClass: 'data',
    help: `Say how a region of memory may be touched.
Usage: mem LOW HIGH [rw|ro|wo] [8|16|32|64] [cache|nocache]
       mem auto
HIGH is just past the region, or 0 for the end of memory. The number is the bits in each access.
"mem auto" forgets all regions. See also "set mem inaccessible-by-default".`,
    complete: completeExpression,
    run: mem,
  },
  { name: 'info mem', help: 'List the memory regions.', run: infoMem },
  {
    name: 'delete mem',
    help: 'Forget memory regions.\nUsage: delete mem [LIST]',
    repeat: false,
    run: deleteRegions,
  },
  {
    name: 'disable mem',
    help: 'Set memory regions aside for now.\nUsage: disable mem [LIST]',
    run: switcher(false),
  },
  {
    name: 'enable mem',
    help: 'Use disabled memory regions again.\nUsage: enable mem [LIST]',
    run: switcher(true),
  },
];
