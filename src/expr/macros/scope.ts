import { compareText } from '../../support/text.ts';
import type { Macro, VisibleMacros } from '../../symbols/macros.ts';
import type { Declaration } from '../../symbols/model.ts';
import type { MacroSource } from './expand.ts';

/** The macros of `macro define`. They hold everywhere, and come before the program's. */
export class UserMacros {
  /** Goes up with every change. */
  generation = 0;
  private readonly byName = new Map<string, Macro>();

  get all(): Macro[] {
    return [...this.byName.values()].sort((a, b) => compareText(a.name, b.name));
  }

  find(name: string): Macro | undefined {
    return this.byName.get(name);
  }

  define(macro: Macro): void {
    this.generation++;
    this.byName.set(macro.name, macro);
  }

  undefine(name: string): void {
    this.generation++;
    this.byName.delete(name);
  }
}

export function macrosAt(position: Declaration | undefined): VisibleMacros | undefined {
  return position?.file.unit.macros?.visibleAt(position.file.path, position.line);
}

/** The macros that an expression sees. Its place is worked out only if a name has to be looked up. */
export class MacroScope implements MacroSource {
  constructor(
    readonly user: UserMacros,
    readonly position: () => Declaration | undefined,
  ) {}

  /** The same object for the same place. */
  get program(): VisibleMacros | undefined {
    return macrosAt(this.position());
  }

  find(name: string): Macro | undefined {
    return this.user.find(name) ?? this.program?.find(name);
  }
}
