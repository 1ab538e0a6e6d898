import type { Debugger } from '../../../control/debugger.ts';
import { treeNode, type TreeNode } from '../../../expr/children.ts';
import type { Context } from '../../../expr/context.ts';
import { evaluate, typeOf } from '../../../expr/evaluate.ts';
import { type Expression, subexpressions } from '../../../expr/expression.ts';
import { parseExpression } from '../../../expr/parse.ts';
import { innermostScope, isWithin } from '../../../expr/scopes.ts';
import type { FrameId } from '../../../stack/frame.ts';
import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Scope } from '../../../symbols/model.ts';

/** The call that an expression's locals or registers belong to. */
interface Binding {
  readonly thread: number;
  readonly frame: FrameId;
  readonly scope: Scope | undefined;
}

/** The expression behind a root variable object, and where it is evaluated. */
export class Source {
  readonly binding: Binding | undefined;
  private expression: Expression;
  private lost = false;

  /** A `floating` one is parsed afresh in whichever frame is selected. Throws if the text is no expression. */
  constructor(
    private readonly debug: Debugger,
    readonly text: string,
    public context: Context,
    readonly floating: boolean,
  ) {
    this.expression = this.parse(context);
    const { frame } = context;
    const usesRegisters = [...subexpressions(this.expression)].some(({ op }) => op === 'register');
    const scope = usesRegisters ? frame?.scope : innermostScope(this.expression);
    if (floating || !(scope || usesRegisters)) return;
    if (frame && debug.thread) this.binding = { thread: debug.thread.globalNumber, frame: frame.id, scope };
  }

  get isRunning(): boolean {
    const { debug, binding } = this;
    return !!(binding ? debug.threads.find((each) => each.globalNumber === binding.thread) : debug.thread)
      ?.isRunning;
  }

  /** False once its symbols have gone. One that needs no frame first looks for others of the same names. */
  get isValid(): boolean {
    if (this.lost || this.floating || !this.isStale()) return !this.lost;
    const { scope, env, language } = this.context;
    const home = env.space.sourceFilesNamed(scope?.unit.files.at(0)?.name ?? '').at(0)?.unit.scope;
    this.lost = !!this.binding || !this.reparse({ ...this.debug.contextIn(undefined, home), language });
    return !this.lost;
  }

  /** As it is where it was made. Throws if it has not even a type. */
  first(): TreeNode {
    const { text, expression, context } = this;
    const value = orUndefined(() => evaluate(expression, context));
    return treeNode(text, text, value?.type ?? typeOf(expression, context), value);
  }

  /** As it is now. Undefined if it is out of scope or has no value. */
  read(): TreeNode | undefined {
    const { debug, binding, text } = this;
    const valueIn = (frame: Context['frame']): TreeNode => {
      const value = evaluate(this.expression, { ...this.context, frame });
      return treeNode(text, text, value.type, value);
    };
    if (this.floating && !this.reparse(debug.context())) return undefined;
    if (!binding) return orUndefined(() => valueIn(debug.context().frame));
    const thread = debug.threads.find(({ globalNumber }) => globalNumber === binding.thread);
    if (!thread || thread.isRunning) return undefined;
    return orUndefined(() =>
      debug.inThread(thread, () => {
        const frame = thread.stack.find(binding.frame);
        return frame && (!binding.scope || isWithin(frame.scope, binding.scope)) ? valueIn(frame) : undefined;
      }),
    );
  }

  private parse(context: Context): Expression {
    const expression = parseExpression(this.text, context);
    if (expression.op === 'type') throw new DebuggerError('Attempt to use a type name as an expression.');
    return expression;
  }

  private reparse(context: Context): boolean {
    const expression = orUndefined(() => this.parse(context));
    if (expression) [this.expression, this.context] = [expression, context];
    return !!expression;
  }

  private isStale(): boolean {
    const { modules } = this.context.env.space;
    return [...subexpressions(this.expression)].some(
      (part) =>
        'symbol' in part &&
        !modules.includes('unit' in part.symbol ? part.symbol.unit.module : part.symbol.module),
    );
  }
}
