import { parseLocation } from '../../control/locations/spec.ts';
import { expandMacros, expandMacrosOnce } from '../../expr/macros/expand.ts';
import { macrosAt } from '../../expr/macros/scope.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Macro, MacroPlace } from '../../symbols/macros.ts';
import { splitFirst } from '../arguments.ts';
import { findPositions } from '../files/positions.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression, completeWords } from '../table/completers.ts';
import { completeLocation } from '../table/complete-location.ts';

const NAME = /^[A-Za-z_]\w*/;
const NO_MACROS = 'GDB has no preprocessor macro information for that code.\n';

function printPlace({ out }: Session, first: MacroPlace): void {
  for (let place: MacroPlace | undefined = first; place; place = place.inclusion.includedAt) {
    if (place !== first) out.text('  included at ');
    out.field('file', visible(place.inclusion.path), 'filename');
    out.text(`:${place.line}\n`);
  }
}

function heading({ name, parameters }: Macro): string {
  return parameters ? `${name}(${parameters.join(', ')})` : name;
}

function printDefinition(session: Session, macro: Macro): void {
  const { definedAt = { inclusion: { path: '<user-defined>' }, line: -1 }, body } = macro;
  session.print('Defined at ');
  printPlace(session, definedAt);
  const text = definedAt.line === 0 ? `-D${heading(macro)}=${body}` : `#define ${heading(macro)} ${body}`;
  session.print(`${visible(text)}\n`);
}

function infoMacro(session: Session, args: string): void {
  let [name, all] = [args, false];
  while (name[0] === '-') {
    const [option, rest] = splitFirst(name);
    name = rest;
    if (option === '--') break;
    if (!'-all'.startsWith(option))
      throw new DebuggerError(
        `Unrecognized option '${option}' to info macro command.  Try "help info macro".`,
      );
    all = true;
  }
  if (!name) {
    throw new DebuggerError(
      "You must follow the `info macro' command with the name of the macro\nwhose definition you want to see.",
    );
  }
  const { macros } = session.debug.context();
  const found = all
    ? [macros.user.find(name) ?? [], macros.position()?.file.unit.macros?.definitionsOf(name) ?? []].flat()
    : [macros.find(name) ?? []].flat();
  for (const macro of found) printDefinition(session, macro);
  if (found.length > 0 || all) return;
  session.print(`The symbol \`${name}' has no definition as a C/C++ preprocessor macro\nat `);
  printPlace(session, macros.program?.place ?? { inclusion: { path: '<user-defined>' }, line: -1 });
}

function infoMacros(session: Session, args: string): void {
  const context = session.debug.context();
  const { spec, rest } = parseLocation(args, context);
  if (rest) throw new DebuggerError(`Junk at end of line specification: ${rest}`);
  const macros = spec ? macrosAt(findPositions(session, spec).at(0)?.position) : context.macros.program;
  if (!macros && spec) return session.print(NO_MACROS);
  for (const macro of macros?.all() ?? context.macros.user.all) printDefinition(session, macro);
}

function parseParameters(list: string): string[] {
  const parameters = list.trim()
    ? list.split(',').map((each) => each.trim().replace(/\s+\.\.\.$/, '...'))
    : [];
  parameters.forEach((parameter, index) => {
    if (!NAME.test(parameter) && parameter !== '...')
      throw new DebuggerError('Macro is missing an argument.');
    if (!(index === parameters.length - 1 ? /^\w*(\.\.\.)?$/ : /^\w+$/).test(parameter))
      throw new DebuggerError("',' or ')' expected at end of macro arguments.");
    if (parameters.indexOf(parameter) < index)
      throw new DebuggerError('Two macro arguments with identical names.');
  });
  return parameters;
}

function takeName(args: string, usage: string): [string, string] {
  if (!args) throw new DebuggerError(`usage: ${usage}`);
  const name = NAME.exec(args)?.[0];
  if (!name) throw new DebuggerError('Invalid macro name.');
  return [name, args.slice(name.length)];
}

function define({ debug }: Session, args: string): void {
  const [name, rest] = takeName(args, 'macro define NAME[(ARGUMENT-LIST)] [REPLACEMENT-LIST]');
  if (rest[0] !== '(') return debug.macros.define({ name, body: rest.trim() });
  const end = rest.indexOf(')');
  if (end < 0) throw new DebuggerError("',' or ')' expected at end of macro arguments.");
  debug.macros.define({
    name,
    parameters: parseParameters(rest.slice(1, end)),
    body: rest.slice(end + 1).trim(),
  });
}

function expanding(name: string, expand: typeof expandMacros): Command['run'] {
  return (session, args) => {
    if (!args)
      throw new DebuggerError(
        `You must follow the \`${name}' command with the expression you\nwant to expand.`,
      );
    session.print(`expands to: ${visible(expand(args, session.debug.context().macros))}\n`);
  };
}

export const MACRO_COMMANDS: readonly Command[] = [
  { name: 'macro', helpClass: 'data', help: 'Expand and define C preprocessor macros.' },
  {
    name: 'macro expand',
    aliases: ['macro exp'],
    help: 'Show some text with all of its macros expanded.\nUsage: macro expand TEXT\nThe text need not be a valid expression.',
    complete: completeExpression,
    run: expanding('macro expand', expandMacros),
  },
  {
    name: 'macro expand-once',
    aliases: ['macro exp1'],
    help: 'Show one step of the expansion of some text.\nUsage: macro expand-once TEXT\nMacros in the replacements, and in arguments, are left as they are.',
    complete: completeExpression,
    run: expanding('macro expand-once', expandMacrosOnce),
  },
  {
    name: 'macro define',
    help: "Define a macro for every C expression.\nUsage: macro define NAME[(PARAMETERS)] [REPLACEMENT]\nIt comes before the program's macro of that name.",
    run: define,
  },
  {
    name: 'macro undef',
    help: 'Remove a macro that "macro define" made.\nUsage: macro undef NAME',
    complete: completeWords(({ debug }) => debug.macros.all.map(({ name }) => name)),
    run: ({ debug }, args) => debug.macros.undefine(takeName(args, 'macro undef NAME')[0]),
  },
  {
    name: 'macro list',
    help: 'List the macros that "macro define" made.',
    run(session) {
      for (const macro of session.debug.macros.all)
        session.print(`macro define ${heading(macro)} ${macro.body}\n`);
    },
  },
  {
    name: 'info macro',
    help: "Show a macro's definition, and where it stands.\nUsage: info macro [-a|-all] [--] NAME\nWith -all, every definition in the current compilation unit is shown.\nThe program must be compiled with -g3.",
    complete: completeWords(
      ({ debug }) =>
        debug
          .context()
          .macros.program?.all()
          .map(({ name }) => name) ?? [],
    ),
    run: infoMacro,
  },
  {
    name: 'info macros',
    help: 'Show all the macros that are in force at a place.\nUsage: info macros [LOCATION]',
    complete: completeLocation,
    run: infoMacros,
  },
];
