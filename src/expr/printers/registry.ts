import { DebuggerError } from '../../support/errors.ts';
import type { Value } from '../value.ts';
import { UnknownLayout } from './layout.ts';
import type { Printer, Recognizer } from './printer.ts';

function build(recognizer: Recognizer, value: Value): Printer | undefined {
  if (value.contents.gaps) return undefined;
  try {
    return recognizer.printer(value);
  } catch (error) {
    if (error instanceof UnknownLayout) return undefined;
    if (!(error instanceof DebuggerError)) throw error;
    return {
      summary: () => {
        throw error;
      },
    };
  }
}

/** A debugger's printers. One that a user adds is asked before those that were there. */
export class PrinterRegistry {
  private readonly added: Recognizer[] = [];
  private readonly disabled = new Set<Recognizer>();

  constructor(private readonly builtIn: readonly Recognizer[]) {}

  get all(): readonly Recognizer[] {
    return [...this.added, ...this.builtIn];
  }

  /** It takes the place of one of the same name. */
  add(recognizer: Recognizer): void {
    const old = this.added.findIndex(
      ({ group, name }) => group === recognizer.group && name === recognizer.name,
    );
    if (old >= 0) this.added.splice(old, 1);
    this.added.unshift(recognizer);
  }

  isEnabled(recognizer: Recognizer): boolean {
    return !this.disabled.has(recognizer);
  }

  setEnabled(recognizer: Recognizer, enabled: boolean): void {
    if (enabled) this.disabled.delete(recognizer);
    else this.disabled.add(recognizer);
  }

  /** Undefined for a value that is to be shown as it is. Throws if the value itself cannot be read. */
  printerFor(value: Value): Printer | undefined {
    const enabled = (each: Recognizer): boolean => this.isEnabled(each);
    const printer =
      this.first(this.added, value, enabled) ??
      (value.shape.kind === 'struct' ? this.first(this.builtIn, value, enabled) : undefined);
    return printer?.showsMembers ? undefined : printer;
  }

  /** For expressions, whose meaning does not depend on how values are shown. */
  layoutOf(value: Value): Printer | undefined {
    return this.first(this.builtIn, value, () => true);
  }

  private first(
    recognizers: readonly Recognizer[],
    value: Value,
    wanted: (recognizer: Recognizer) => boolean,
  ): Printer | undefined {
    for (const each of recognizers) {
      const printer = each.accepts(value) && wanted(each) ? build(each, value) : undefined;
      if (printer) return printer;
    }
    return undefined;
  }
}
