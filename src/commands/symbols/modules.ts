import { homeOf, searchSymbols } from '../../control/files/symbol-search.ts';
import { compareText, visible } from '../../support/text.ts';
import type { ProgramSymbol, Variable } from '../../symbols/model.ts';
import { basicRegExp } from '../arguments.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import { printVariables } from '../stack/variables.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { printDescribed } from './search.ts';

const MODULE_OPTIONS: OptionTable = { q: 'flag' };
const MEMBER_OPTIONS: OptionTable = { q: 'flag', t: 'text', m: 'text' };

export function modulesMatching({ debug }: Session, pattern: string): ProgramSymbol[] {
  const name = basicRegExp(pattern);
  const units = debug.inferior.space.modules.flatMap((module) => module.units());
  const found = units
    .filter(({ language }) => language === 'fortran')
    .flatMap(({ scope }) => scope.symbols)
    .filter(
      (symbol) =>
        'type' in symbol &&
        symbol.type.kind === 'unknown' &&
        symbol.type.isNamespace &&
        name.test(symbol.name),
    );
  return found.sort((a, b) => compareText(homeOf(a).name, homeOf(b).name) || compareText(a.name, b.name));
}

function listModules(session: Session, args: string): void {
  const options = parseOptions(session, args, MODULE_OPTIONS);
  const modules = modulesMatching(session, options.rest);
  if (!options.has('q'))
    session.print(
      options.rest
        ? `All modules matching regular expression "${options.rest}":\n`
        : 'All defined modules:\n',
    );
  printDescribed(session, modules);
}

function heading(kind: string, name: string, type: string | undefined, module: string | undefined): string {
  const parts = [
    name && `matching regular expression "${name}"`,
    type && `with type matching regular expression "${type}"`,
  ].filter(Boolean);
  const where = module ? `in all modules matching regular expression "${module}"` : 'in all modules';
  const lead = `All ${kind}s ${parts.join(',\n\t')}`;
  return `${lead}${parts.length === 0 ? '' : module ? `${name ? ',' : ''}\n\t` : ' '}${where}:\n`;
}

function listMembers(kind: 'function' | 'variable'): Command {
  return {
    name: `info module ${kind}s`,
    help: `List the ${kind}s of each Fortran module.
Usage: info module ${kind}s [-q] [-m MODULEREGEXP] [-t TYPEREGEXP] [REGEXP]
The patterns pick some of them. -q leaves out the heading.`,
    complete: completeOptions(MEMBER_OPTIONS, completeExpression),
    run(session, args) {
      const options = parseOptions(session, args, MEMBER_OPTIONS);
      const [type, module] = [options.text('t'), options.text('m')];
      const query = {
        kind,
        name: basicRegExp(options.rest),
        type: type === undefined ? type : basicRegExp(type),
      };
      const modules = modulesMatching(session, module ?? '');
      const symbols = modules.length > 0 ? searchSymbols(session.debug.inferior, query) : [];
      if (!options.has('q')) session.print(heading(kind, options.rest, type, module));
      for (const { name } of modules) {
        const members = symbols.filter((symbol) => symbol.name.startsWith(`${name}::`));
        if (members.length > 0) session.print(`\nModule "${visible(name)}":\n`);
        printDescribed(session, members);
      }
    },
  };
}

function listCommon(session: Session, wanted: string): void {
  const frame = session.debug.requireFrame('No frame selected');
  if (!frame.function) return session.print('No symbol table info available.\n');
  const blocks = new Map<string, Variable[]>();
  for (let scope = frame.scope; scope?.parent; scope = scope.function ? undefined : scope.parent) {
    for (const symbol of scope.symbols) {
      if (symbol.kind !== 'variable' || symbol.commonBlock === undefined) continue;
      if (!wanted || symbol.commonBlock === wanted.toLowerCase())
        blocks.set(symbol.commonBlock, [...(blocks.get(symbol.commonBlock) ?? []), symbol]);
    }
  }
  if (blocks.size === 0) session.print(wanted ? `No common block '${wanted}'.\n` : 'No common blocks.\n');
  [...blocks].forEach(([name, variables], index) => {
    session.print(`${index > 0 ? '\n' : ''}Contents of F77 COMMON block '${visible(name)}':\n`);
    printVariables(session, variables, frame);
  });
}

export const MODULE_COMMANDS: readonly Command[] = [
  {
    name: 'info modules',
    help: 'List the Fortran modules whose names match.\nUsage: info modules [-q] [REGEXP]\n-q leaves out the heading.',
    complete: completeOptions(MODULE_OPTIONS, completeExpression),
    run: listModules,
  },
  { name: 'info module', help: 'List what Fortran modules hold.' },
  listMembers('function'),
  listMembers('variable'),
  {
    name: 'info common',
    help: "Show the variables in the selected frame's Fortran common blocks.\nUsage: info common [NAME]",
    run: listCommon,
  },
];
