import { shapeBehind, type TreeNode } from '../../../expr/children.ts';
import { isAggregate, referent } from '../../../expr/operators/kinds.ts';
import { printOptions } from '../../../expr/print/options.ts';
import type { Value } from '../../../expr/value.ts';
import { attempt, DebuggerError, orUndefined } from '../../../support/errors.ts';
import { textOf } from '../../../support/output.ts';
import type { BareType } from '../../../symbols/types.ts';
import { type Layout, layoutOf, type Subject } from './layout.ts';
import type { Source } from './source.ts';

/** Each with its letter in `print/FMT`. */
export const FORMATS = {
  natural: undefined,
  binary: 't',
  decimal: 'd',
  hexadecimal: 'x',
  octal: 'o',
  'zero-hexadecimal': 'z',
} as const;

export type Format = keyof typeof FORMATS;

/** A value that a client has named, as it was when last updated. */
export class VariableObject {
  /** By position. Only those that the client has been given exist. */
  readonly children = new Map<number, VariableObject>();
  frozen = false;
  /** Its value was changed through it, which the next update must tell. */
  assigned = false;
  /** For a container: the children that updates look at. */
  range = { from: 0, to: Infinity };
  /** For a container: the client has asked for its children. */
  isOpen = false;
  /** For a container: there are children past those that exist. */
  hasMore = false;
  format: Format = 'natural';
  layout: Layout;
  /** With no reference around it. Undefined if it cannot be read. */
  value: Value | undefined;
  /** Empty while it cannot be read, or has not been for being frozen. */
  private shown = '';

  constructor(
    readonly name: string,
    readonly source: Source,
    readonly parent: VariableObject | undefined,
    public subject: Subject,
    /** Containers show their members, not their contents. */
    public raw: boolean,
  ) {
    this.layout = layoutOf(subject, source.context, raw);
    this.load(!this.isUnderFrost);
    this.hasMore = this.isDynamic && !!orUndefined(() => this.layout.page(0, 1).length);
  }

  /** Undefined for a group of members. */
  get node(): TreeNode | undefined {
    return 'members' in this.subject ? undefined : this.subject;
  }

  get shape(): BareType | undefined {
    return this.node && shapeBehind(this.node.type, this.source.context);
  }

  get typeName(): string | undefined {
    const { language, env } = this.source.context;
    return this.node && language.typeName(this.node.type, env);
  }

  get isDynamic(): boolean {
    return !!this.layout.printer;
  }

  get childCount(): number {
    return this.isDynamic ? this.children.size : (this.layout.count ?? 0);
  }

  get isEditable(): boolean {
    const { shape, value } = this;
    return (
      this.source.isValid && !!shape && !!value?.home && !isAggregate(shape) && shape.kind !== 'function'
    );
  }

  private get isUnderFrost(): boolean {
    return this.frozen || !!this.parent?.isUnderFrost;
  }

  private get showsValue(): boolean {
    return this.isDynamic || (!!this.shape && !isAggregate(this.shape));
  }

  text(format = this.format): string {
    if (!this.source.isValid || !this.shape) return '';
    if (!this.showsValue) return this.shape.kind === 'array' ? `[${this.childCount}]` : '{...}';
    return format === this.format || !this.shown ? this.shown : this.print(format);
  }

  setFormat(format: Format): void {
    this.shown &&= this.print(format);
    this.format = format;
  }

  /** Takes a newer reading, and tells whether it looks different. A struct only comes and goes. */
  take(subject: Subject): boolean {
    const [before, had] = [this.shown, !!this.value];
    const { printer } = this.layout;
    this.subject = subject;
    // A container that is out of reach must not turn into a struct.
    this.layout =
      printer && !this.node?.value
        ? { printer, count: 0, page: () => [] }
        : layoutOf(subject, this.source.context, this.raw);
    this.load(true);
    return this.shown !== before || had !== !!this.value;
  }

  private load(reads: boolean): void {
    const found = this.node?.value;
    this.value = orUndefined(() => {
      const value = found && referent(found);
      // What is not in memory cannot be read once the program has moved on.
      const readsNow = (reads && this.showsValue) || value?.address === undefined;
      return readsNow && value?.shape.kind !== 'function' && !value?.contents ? undefined : value;
    });
    this.shown = this.showsValue && reads ? this.print(this.format) : '';
  }

  private print(format: Format): string {
    const { value, layout, source } = this;
    if (!value) return '';
    const { language, env } = source.context;
    const options = printOptions(env.settings, {
      pretty: false,
      array: false,
      format: FORMATS[format],
      rawValues: !layout.printer,
    });
    const text = attempt(() =>
      layout.printer?.children && !layout.printer.text
        ? (layout.printer.summary?.() ?? '{...}')
        : textOf((out) => language.printValue(value, options, out)),
    );
    return text instanceof DebuggerError ? `<error reading variable: ${text.message}>` : text;
  }
}
