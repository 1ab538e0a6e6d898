import type { Session } from '../../../commands/session.ts';
import { childrenOf, type TreeNode, treeNode } from '../../../expr/children.ts';
import type { Context } from '../../../expr/context.ts';
import { printOptions } from '../../../expr/print/options.ts';
import { variableValue } from '../../../expr/symbol-values.ts';
import type { Value } from '../../../expr/value.ts';
import { localsOf, parametersOf } from '../../../stack/variables.ts';
import { attempt, DebuggerError, orUndefined } from '../../../support/errors.ts';
import { textOf } from '../../../support/output.ts';
import type { Contents, Gesture, Row } from '../protocol.ts';
import { absentFrame, Changes, type Moment, notice, REVERSE, styled, type View } from './view.ts';

const PAGE = 100;
/** A folded value gets one line, so more of it than this would not be seen. */
const MOST_ELEMENTS = 50;
/** Ends the key of the row that stands for the children not yet shown. */
const MORE = '\0...';

/** The selected frame's arguments and variables. */
export class LocalsWindow implements View {
  /** How many children each unfolded value shows. A key begins with the function, so this lasts from call to call. */
  private readonly unfolded = new Map<string, number>();
  private readonly changes = new Changes();

  constructor(private readonly session: Session) {}

  contents(moment: Moment): Contents {
    const { debug } = this.session;
    const { frame } = moment;
    if (!frame) return notice('locals', absentFrame(this.session));
    const context = debug.contextIn(frame);
    const variables = [...parametersOf(frame), ...localsOf(frame)].filter(({ name }) => name !== '');
    const rows = variables.flatMap((variable, index) => {
      const { name, type } = variable;
      const value = orUndefined(() => variableValue(debug.inferior, variable, frame));
      // Inner blocks come first, so counting from the end keeps a shadowed variable's key.
      const shadows = variables.slice(index + 1).filter((other) => other.name === name).length;
      const key = `${frame.functionName}\0${name} ${shadows}`;
      return this.rowsOf(treeNode(name, name, type, value), key, 0, context, moment);
    });
    const empty = frame.function ? 'No locals' : 'No symbol table info available';
    return { kind: 'list', title: 'locals', rows, isTree: true, notice: empty };
  }

  act({ action, key }: Gesture): void {
    const { unfolded } = this;
    if (key.endsWith(MORE)) {
      const parent = key.slice(0, -MORE.length);
      if (action !== 'fold') unfolded.set(parent, (unfolded.get(parent) ?? 0) + PAGE);
    } else if (action === 'fold' || (action !== 'unfold' && unfolded.has(key))) unfolded.delete(key);
    else unfolded.set(key, unfolded.get(key) ?? PAGE);
  }

  private rowsOf(node: TreeNode, key: string, depth: number, context: Context, moment: Moment): Row[] {
    const { session } = this;
    const children = node.value && orUndefined(() => childrenOf(node, context));
    const folds = !!children && children.count !== 0 && !isNull(node.value);
    const shown = folds ? this.unfolded.get(key) : undefined;
    const text = this.textOf(node.value, context);
    const hasChanged = this.changes.hasChanged(moment, `${moment.frame?.id.cfa} ${key}`, text);
    const name = node.key ? `[${this.textOf(node.key, context)}]` : node.name.replace(/^-?\d+$/, '[$&]');
    const spans = [
      styled(session, `${'  '.repeat(depth)}${folds ? (shown ? '- ' : '+ ') : '  '}`),
      styled(session, name, 'variable'),
      styled(session, ' = '),
      { text, rendition: hasChanged ? REVERSE : '' },
    ];
    const row = { key, margin: [styled(session, hasChanged ? '*' : ' ')], spans };
    if (!children || !shown) return [row];
    const remark = (words: string): Row => ({
      key: key + MORE,
      spans: [styled(session, `${'  '.repeat(depth + 1)} ${words}`, 'metadata')],
    });
    const page = attempt(() => children.page(0, shown + 1));
    if (page instanceof DebuggerError) return [row, remark(`<error: ${page.message}>`)];
    const inner = page
      .slice(0, shown)
      .flatMap((child, at) => this.rowsOf(child, `${key}\0${at}`, depth + 1, context, moment));
    return [row, ...inner, ...(page.length > shown ? [remark('+ more')] : [])];
  }

  private textOf(value: Value | undefined, { language, env }: Context): string {
    if (!value) return '<unavailable>';
    const usual = printOptions(env.settings);
    const options = {
      ...usual,
      pretty: false,
      array: false,
      elements: Math.min(usual.elements, MOST_ELEMENTS),
    };
    const text = attempt(() => textOf((out) => language.printValue(value, options, out)));
    return text instanceof DebuggerError ? `<error: ${text.message}>` : text;
  }
}

function isNull(value: Value | undefined): boolean {
  return value?.shape.kind === 'pointer' && !orUndefined(() => value.toInteger());
}
