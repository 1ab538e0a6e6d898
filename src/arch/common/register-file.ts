import { DebuggerError } from '../../support/errors.ts';
import type { Type } from '../../symbols/types.ts';
import type { Register, RegisterGroup } from '../architecture.ts';
import type { DescribedRegister, TargetDescription } from '../description.ts';
import { holdsVector, RegisterTypes } from './register-types.ts';

export function numbered(prefix: string, first: number, last: number, suffix = ''): string[] {
  return Array.from({ length: last - first + 1 }, (_, index) => `${prefix}${first + index}${suffix}`);
}

/** Registers of one size, with their type as a description would name it. */
export type Run = readonly [names: readonly string[], size: number, type?: string];

export function sizesOf(runs: readonly Run[]): (readonly [string, number])[] {
  return runs.flatMap(([names, size]) => names.map((name) => [name, size] as const));
}

export function usualGroups(type: Type, group?: string): RegisterGroup[] {
  const byType = holdsVector(type) ? 'vector' : type.kind === 'float' ? 'float' : 'general';
  return [byType, 'all', ...(group ? [group] : [])];
}

interface Model {
  readonly addressSize: number;
  /** The registers where no stub describes them. Those that a stub does describe are listed in this order, before its others. */
  readonly standard: readonly Run[];
  /** Gives a register the name, type or groups that it has whatever a stub says. */
  adjust?(register: Register, described: DescribedRegister): Register;
}

/** The registers of one CPU: those that its stub describes, and the views that the architecture adds. */
export class RegisterFile {
  readonly all: Register[] = [];
  private readonly byName = new Map<string, Register>();
  private readonly byNumber = new Map<number, Register>();

  constructor(model: Model, description: TargetDescription | undefined) {
    const standard = model.standard.flatMap(([names, size, type]) =>
      names.map((name) => ({ name, size, type, number: 0, feature: '' })),
    );
    const ranks = new Map(standard.map(({ name }, index) => [name, index]));
    const rank = ({ name }: DescribedRegister): number => ranks.get(name) ?? ranks.size;
    const listed: readonly DescribedRegister[] = description?.registers.length
      ? description.registers
      : standard;
    const types = new RegisterTypes(description?.types ?? [], model.addressSize);
    for (const described of listed.toSorted((left, right) => rank(left) - rank(right))) {
      const type = types.of(described);
      const register = { name: described.name, type, groups: usualGroups(type, described.group) };
      this.add(model.adjust?.(register, described) ?? register);
    }
  }

  named(name: string): Register | undefined {
    return this.byName.get(name);
  }

  get(name: string): Register {
    const register = this.byName.get(name);
    if (!register) throw new DebuggerError(`The target has no register ${name}.`);
    return register;
  }

  dwarf(number: number): Register | undefined {
    return this.byNumber.get(number);
  }

  /** Gives the register that has one of these names all the others. */
  alias(...names: readonly string[]): void {
    const register = names.map((name) => this.named(name)).find(Boolean);
    for (const name of names) if (register && !this.byName.has(name)) this.byName.set(name, register);
  }

  number(first: number, names: readonly string[]): void {
    names.forEach((name, index) => {
      const register = this.named(name);
      if (register) this.byNumber.set(first + index, register);
    });
  }

  /** Adds a view of some bytes of other registers, if the target has those and no register of that name. */
  view(
    name: string,
    type: Type,
    wholes: readonly string[],
    groups: readonly RegisterGroup[],
    offset = 0,
  ): void {
    if (this.byName.has(name) || !wholes.every((whole) => this.byName.has(whole))) return;
    const parts = wholes.map((whole) => ({
      register: this.get(whole),
      offset,
      size: type.size / wholes.length,
    }));
    this.add({ name, type, groups, parts });
  }

  private add(register: Register): void {
    if (this.byName.has(register.name)) return;
    this.byName.set(register.name, register);
    this.all.push(register);
  }
}
