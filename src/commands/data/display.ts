import { evaluate } from '../../expr/evaluate.ts';
import { type Expression, subexpressions } from '../../expr/expression.ts';
import { toAddress } from '../../expr/operators/kinds.ts';
import { parseExpression } from '../../expr/parse.ts';
import { printError } from '../../expr/print/markers.ts';
import { innermostScope, isWithin } from '../../expr/scopes.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import type { Scope } from '../../symbols/model.ts';
import { numbersIn } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { defaultSize, Examiner } from './memory/examine.ts';
import { type Format, parseFormat } from './format.ts';
import { printValue } from './print.ts';

interface Display {
  readonly number: number;
  readonly text: string;
  /** With a size, memory is examined; without, a value is printed. */
  readonly format: Format;
  enabled: boolean;
  /** Undefined once the files that its names were bound to have gone. */
  expression: Expression | undefined;
  /** The innermost scope whose variables it uses. It is shown only there. */
  scope: Scope | undefined;
}

/** The expressions that are shown at every stop. */
export class Displays {
  list: Display[] = [];
  private lastNumber = 0;

  constructor(private readonly session: Session) {
    session.debug.events.modulesChanged.on(({ space }) => {
      const isGone = (part: Expression): boolean =>
        'symbol' in part &&
        !space.modules.includes('unit' in part.symbol ? part.symbol.unit.module : part.symbol.module);
      for (const display of this.list) {
        if (display.expression && [...subexpressions(display.expression)].some(isGone))
          display.expression = display.scope = undefined;
      }
    });
  }

  add(text: string, format: Format): void {
    const expression = parseExpression(text, this.session.debug.context());
    const display = {
      number: ++this.lastNumber,
      text,
      format,
      enabled: true,
      expression,
      scope: innermostScope(expression),
    };
    this.list.push(display);
    if (this.session.fromUser) this.show(display);
  }

  showAll(): void {
    for (const display of this.list) if (display.enabled) this.show(display);
  }

  isInScope({ scope }: Display): boolean {
    return !scope || isWithin(this.session.debug.frame?.scope, scope);
  }

  private show(display: Display): void {
    const { session } = this;
    const { out } = session;
    const expression = display.expression ?? this.rebind(display);
    if (!expression || !this.isInScope(display)) return;
    const { count = 1, letter, size } = display.format;
    const isMemory = Boolean(letter && size);
    const unit = letter === 'i' || letter === 's' ? '' : size;
    out.structure?.open({ kind: 'display' });
    out.field('number', String(display.number));
    out.text(': ');
    out.field(
      'format',
      isMemory ? `x/${count === 1 ? '' : count}${letter}${unit} ` : letter ? `/${letter} ` : '',
    );
    out.field('exp', display.text);
    out.text(!isMemory ? ' = ' : count !== 1 || letter === 'i' ? '\n' : '  ');
    out.structure?.mark({ kind: 'value', isMemory });
    const fault = attempt(() => {
      const value = evaluate(expression, session.debug.context());
      if (letter && size)
        session.state(Examiner).examine(toAddress(value, session.debug.context()), { count, letter, size });
      else printValue(session, value, letter, display.format.raw);
    });
    if (fault instanceof DebuggerError) printError(fault, out);
    if (fault || !size) out.text('\n');
    out.structure?.close('display');
  }

  private rebind(display: Display): Expression | undefined {
    const parsed = attempt(() => parseExpression(display.text, this.session.debug.context()));
    if (!(parsed instanceof DebuggerError))
      return Object.assign(display, { expression: parsed, scope: innermostScope(parsed) }).expression;
    display.enabled = false;
    warn(this.session.out, `Unable to display "${display.text}": ${parsed.message}`);
    return undefined;
  }
}

function display(session: Session, args: string): void {
  if (!args) return session.state(Displays).showAll();
  const { format, rest } = parseFormat(args);
  const { letter = format.size && 'x', count } = format;
  const examines = letter === 'i' || letter === 's';
  const size = format.size ?? (examines ? defaultSize(letter, 'b', session.debug.inferior) : undefined);
  if (session.fromUser) session.repeatLine = undefined;
  session.state(Displays).add(rest, { count, letter, size });
}

function displaysIn(session: Session, list: string): Display[] {
  const all = session.state(Displays).list;
  if (!list) return all;
  return [...numbersIn(session, list)].flatMap(({ number, word }) => {
    const found = all.filter((each) => each.number === number);
    if (number === 0) warn(session.out, `bad display number at or near '${list.slice(list.indexOf(word))}'`);
    else if (found.length === 0) session.print(`No display number ${number}.\n`);
    return found;
  });
}

function undisplay(session: Session, args: string): void {
  if (!args && !session.confirm('Delete all auto-display expressions? ')) return;
  const displays = session.state(Displays);
  const gone = displaysIn(session, args);
  displays.list = displays.list.filter((each) => !gone.includes(each));
}

function infoDisplay(session: Session): void {
  const displays = session.state(Displays);
  if (displays.list.length === 0) return session.print('There are no auto-display expressions now.\n');
  session.print('Auto-display expressions now in effect:\nNum Enb Expression\n');
  for (const each of displays.list) {
    const { count = 1, size, letter } = each.format;
    const format = size ? `/${count}${size}${letter} ` : letter ? `/${letter} ` : '';
    const note = displays.isInScope(each) ? '' : ' (cannot be evaluated in the current context)';
    session.print(`${each.number}:   ${each.enabled ? 'y' : 'n'}  ${format}${each.text}${note}\n`);
  }
}

function switcher(enabled: boolean): Command['run'] {
  return (session, args) => displaysIn(session, args).forEach((each) => (each.enabled = enabled));
}

export const DISPLAY_COMMANDS: readonly Command[] = [
  {
    name: 'display',
    helpClass: 'data',
    help: 'Show an expression each time the program stops.\nUsage: display[/FORMAT] [EXPRESSION]\nWith i, s or a unit in the format, memory is shown as "x" shows it.\nAlone, it shows them all now.',
    complete: completeExpression,
    run: display,
  },
  {
    name: 'undisplay',
    helpClass: 'data',
    help: 'Stop showing expressions at each stop.\nUsage: undisplay [LIST]',
    repeat: false,
    run: undisplay,
  },
  {
    name: 'delete display',
    help: 'Stop showing expressions at each stop.\nUsage: delete display [LIST]',
    repeat: false,
    run: undisplay,
  },
  {
    name: 'disable display',
    help: 'Stop showing expressions for now.\nUsage: disable display [LIST]',
    run: switcher(false),
  },
  {
    name: 'enable display',
    help: 'Show disabled expressions again.\nUsage: enable display [LIST]',
    run: switcher(true),
  },
  { name: 'info display', help: 'List the expressions that are shown at each stop.', run: infoDisplay },
];
