import { printMarker } from '../../expr/print/markers.ts';
import { printOptions } from '../../expr/print/options.ts';
import { variableValue } from '../../expr/symbol-values.ts';
import type { Frame } from '../../stack/frame.ts';
import { localsOf, parametersOf } from '../../stack/variables.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Variable } from '../../symbols/model.ts';
import { basicRegExp } from '../arguments.ts';
import { completeOptions, type OptionTable, parseOptions } from '../options.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';

/** Prints `name = value` lines. `depth` is how far they are indented, in steps of two spaces. */
export function printVariables(
  session: Session,
  variables: readonly Variable[],
  frame: Frame,
  depth = 0,
): void {
  const { debug, out } = session;
  const language = debug.languageOf(frame.scope);
  const options = printOptions(session.settings);
  for (const variable of variables) {
    out.text('  '.repeat(depth));
    out.field('name', visible(variable.name), 'variable');
    out.text(' = ');
    const fault = attempt(() =>
      language.printValue(variableValue(debug.inferior, variable, frame), options, out, depth),
    );
    if (fault instanceof DebuggerError)
      printMarker(`error reading variable ${visible(variable.name)} (${fault.message})`, out);
    out.text('\n');
  }
}

const OPTIONS: OptionTable = { q: 'flag', t: 'text' };

function lister(what: string, variablesOf: (frame: Frame) => Variable[]): Command['run'] {
  return (session, args) => {
    const { debug } = session;
    const options = parseOptions(session, args, OPTIONS);
    const frame = debug.requireFrame('No frame selected.');
    const [names, types] = [options.rest, options.text('t') ?? ''].map((pattern) => basicRegExp(pattern));
    const typeMatches = ({ type }: Variable): boolean =>
      types.test(debug.languageOf(frame.scope).typeName(type, debug.inferior));
    const variables = variablesOf(frame).filter(
      (each) => each.name !== '' && names.test(each.name) && (!options.has('t') || typeMatches(each)),
    );
    printVariables(session, variables, frame);
    if (variables.length > 0 || options.has('q')) return;
    session.print(
      frame.function
        ? `No ${options.rest || options.has('t') ? 'matching ' : ''}${what}.\n`
        : 'No symbol table info available.\n',
    );
  };
}

const FILTERS =
  '[-q] [-t TYPE-REGEXP] [NAME-REGEXP]\nThe patterns pick some of them. With -q, nothing is said if there are none.';

export const VARIABLE_COMMANDS: readonly Command[] = [
  {
    name: 'info args',
    help: `Show the selected frame's arguments.\nUsage: info args ${FILTERS}`,
    complete: completeOptions(OPTIONS, completeExpression),
    run: lister('arguments', parametersOf),
  },
  {
    name: 'info locals',
    help: `Show the selected frame's local variables.\nUsage: info locals ${FILTERS}`,
    complete: completeOptions(OPTIONS, completeExpression),
    run: lister('locals', localsOf),
  },
];
