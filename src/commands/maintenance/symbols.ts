import { paddedAddress } from '../../expr/print/address.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { LinkerSymbol, Module, Scope, Section, Unit } from '../../symbols/model.ts';
import { basicRegExp, splitWords } from '../arguments.ts';
import { parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { report } from './report.ts';

function flagsOf({ allocated, hasContents, writable, executable }: Section): string[] {
  const loaded = allocated && hasContents;
  const flags = {
    ALLOC: allocated,
    LOAD: loaded,
    READONLY: !writable,
    CODE: executable,
    DATA: loaded && !executable,
    HAS_CONTENTS: hasContents,
  };
  return Object.entries(flags).flatMap(([name, set]) => (set ? name : []));
}

function* sectionLines({ debug }: Session, args: string): Generator<string> {
  const { executable, space } = debug.inferior;
  const words = splitWords(args);
  const filters = words.filter(
    (word) => word !== 'ALLOBJ' && !(word.length > 1 && '-all-objects'.startsWith(word)),
  );
  for (const module of filters.length < words.length ? space.modules : executable ? [executable] : []) {
    yield `${module.path === executable?.path ? 'Exec' : 'Object'} file: \`${module.path}', file type ${module.format}.`;
    for (const [index, section] of module.sections.entries()) {
      const labels = [section.name, ...flagsOf(section)];
      if (filters.length > 0 && !filters.some((word) => labels.includes(word))) continue;
      const range = `${hex(section.start, 8)}->${hex(section.end, 8)} at ${hex(section.fileOffset, 8)}`;
      yield ` ${`[${index}]`.padEnd(String(module.sections.length).length + 2)}     ${range}: ${labels.join(' ')}`;
    }
  }
}

function unitsMatching({ debug }: Session, args: string): Unit[] {
  const pattern = basicRegExp(args);
  const units = debug.inferior.space.modules.flatMap((module) => module.units());
  return units.filter((unit) => unit.files.some(({ name }) => pattern.test(name)));
}

function* lineTableLines(session: Session, args: string): Generator<string> {
  const pattern = basicRegExp(args);
  const row = (...cells: string[]): string =>
    [6, 6, 18, 7, 12].map((width, index) => `${(cells.at(index) ?? '').padEnd(width)} `).join('');
  for (const unit of unitsMatching(session, args)) {
    for (const file of unit.files.filter(({ name }) => pattern.test(name))) {
      yield* [`objfile: ${unit.module.path}`, `compunit_symtab: ${unit.name}`, `symtab: ${file.path}`];
      const entries = unit.lines.filter((entry) => entry.file === file);
      yield entries.length > 0
        ? row('INDEX', 'LINE', 'ADDRESS', 'IS-STMT', 'PROLOGUE-END')
        : 'No line table.';
      const at = (address: bigint): string => paddedAddress(session.debug.inferior, address);
      let index = 0;
      for (const [position, { line, start, end, isStatement, prologueEnd }] of entries.entries()) {
        yield row(String(index++), String(line), at(start), isStatement ? 'Y' : '', prologueEnd ? 'Y' : '');
        if (entries.at(position + 1)?.start !== end) yield row(String(index++), 'END', at(end), 'Y');
      }
      if (entries.length > 0) yield '';
    }
  }
}

function* scopeLines(session: Session, scope: Scope, indent: string): Generator<string> {
  const { inferior } = session.debug;
  const language = session.debug.languageOf(scope);
  const ranges = scope.ranges.map(({ start, end }) => `${hex(start)}..${hex(end)}`).join(', ');
  yield `${indent}block in ${ranges || 'no code'}${scope.function ? `, function ${scope.function.name}` : ''}`;
  for (const symbol of scope.symbols)
    yield `${indent}  ${symbol.kind} ${symbol.name}${'type' in symbol ? `: ${language.typeName(symbol.type, inferior)}` : ''}`;
  for (const child of scope.children) yield* scopeLines(session, child, `${indent}  `);
}

function* fullLines(session: Session, module: Module, source: string | undefined): Generator<string> {
  const units = source ? new Set(module.sourceFilesNamed(source).map(({ unit }) => unit)) : module.units();
  for (const unit of units) {
    yield* ['', `Symtab for file ${unit.name}`, `Compilation directory is ${unit.directory ?? 'unknown'}`];
    yield `Language: ${unit.language}`;
    yield* scopeLines(session, unit.scope, '');
  }
}

function* indexLines(_: Session, module: Module): Generator<string> {
  for (const kind of ['function', 'variable', 'type', 'constant'] as const)
    for (const name of module.names(kind, () => true)) yield `\`${name}', ${kind}`;
}

/** As nm has it: upper case for a global symbol. */
function letterOf({ section, global, kind }: LinkerSymbol): string {
  if (kind === 'plt') return 'S';
  const letter = !section ? 'a' : section.executable ? 't' : section.hasContents ? 'd' : 'b';
  return global ? letter.toUpperCase() : letter;
}

function linkerLines(_: Session, module: Module): string[] {
  return [...module.linkerSymbols()]
    .sort((a, b) => Number(a.address - b.address))
    .map((symbol, index) => {
      const home = symbol.section ? ` section ${symbol.section.name}` : '';
      return `[${String(index).padStart(2)}] ${letterOf(symbol)} ${hex(symbol.address)} ${symbol.name}${home}`;
    });
}

type Lister = (session: Session, module: Module, source: string | undefined) => Iterable<string>;

function dumping(name: string, what: string, list: Lister, bySource = false): Command {
  return {
    name: `maintenance print ${name}`,
    help: `Show ${what}, or write them to a file.\nUsage: maintenance print ${name} [-objfile NAME] ${bySource ? '[-source FILE] ' : ''}[--] [OUTPUT]`,
    repeat: false,
    complete: completeFile,
    run(session, args) {
      const options = parseOptions(session, args, {
        objfile: 'text',
        ...(bySource ? { source: 'text' } : {}),
      });
      const words = splitWords(options.rest);
      if (options.rest[0] === '-') throw new DebuggerError(`Unknown option: ${words[0]}`);
      if (words.length > 1) throw new DebuggerError('Junk at end of command');
      const wanted = options.text('objfile');
      const lines = session.debug.inferior.space.modules
        .filter(({ path }) => !wanted || path === wanted || path.endsWith(`/${wanted}`))
        .flatMap((module) => [
          '',
          `Object file ${module.path}:`,
          '',
          ...list(session, module, options.text('source')),
        ]);
      report(session, lines, words.at(0));
    },
  };
}

export const SYMBOL_DUMP_COMMANDS: readonly Command[] = [
  {
    name: 'maintenance info sections',
    help: "List the executable's sections, with their flags.\nUsage: maintenance info sections [-all-objects|ALLOBJ] [NAME|FLAG]...\nNames, and flags such as CODE, keep only the sections that have one of them.",
    run: (session, args) => report(session, sectionLines(session, args)),
  },
  {
    name: 'maintenance info line-table',
    help: 'Show the line tables of the source files whose names match.\nUsage: maintenance info line-table [REGEXP]',
    run: (session, args) => report(session, lineTableLines(session, args)),
  },
  {
    name: 'maintenance expand-symtabs',
    help: 'Read now the debug information of the source files whose names match.\nUsage: maintenance expand-symtabs [REGEXP]',
    run: (session, args) => unitsMatching(session, args).forEach((unit) => unit.readAll()),
  },
  dumping('symbols', 'the scopes and symbols of each compilation unit', fullLines, true),
  dumping('psymbols', 'the names in the index of debug information', indexLines),
  dumping('msymbols', "the linker's symbols", linkerLines),
];
