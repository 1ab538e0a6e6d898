import { DebuggerError, orUndefined } from '../../../support/errors.ts';
import { layoutOf, type Subject } from './layout.ts';
import { VariableObject } from './object.ts';
import type { Source } from './source.ts';

/** A container that is not made yet can claim any length. A client gets more than this by asking for a range. */
const MOST_UNASKED = 10_000;

export interface Change {
  readonly object: VariableObject;
  readonly scope: 'true' | 'false' | 'invalid';
  readonly typeChanged?: boolean;
  /** For a container whose length has changed: the children that it has gained. */
  readonly added?: readonly VariableObject[];
}

/** A session's variable objects. */
export class VariableTable {
  /** Objects that are made from now on show containers by their contents. */
  usesPrinters = false;
  private readonly byName = new Map<string, VariableObject>();
  private lastNumber = 0;

  /** The newest first. */
  get roots(): VariableObject[] {
    return [...this.byName.values()].filter(({ parent }) => !parent).reverse();
  }

  freshName(): string {
    return `var${++this.lastNumber}`;
  }

  named(name: string): VariableObject {
    const object = this.byName.get(name);
    if (!object) throw new DebuggerError('Variable object not found');
    return object;
  }

  add(name: string, source: Source, subject: Subject, parent?: VariableObject): VariableObject {
    if (this.byName.has(name)) throw new DebuggerError('Duplicate variable object name');
    const object = new VariableObject(name, source, parent, subject, !this.usesPrinters);
    this.byName.set(name, object);
    return object;
  }

  /** These two give the number of objects that have gone. */
  delete(object: VariableObject): number {
    for (const [at, child] of object.parent?.children ?? [])
      if (child === object) object.parent?.children.delete(at);
    this.byName.delete(object.name);
    return 1 + this.deleteChildren(object);
  }

  deleteChildren(object: VariableObject): number {
    const children = [...object.children.values()];
    object.children.clear();
    return children.reduce((count, child) => count + this.delete(child), 0);
  }

  /** The children in a range, made if need be, and whether any come after it. */
  open(object: VariableObject, from: number, to: number): { children: VariableObject[]; hasMore: boolean } {
    const { subjects, hasMore } = this.pageOf(object, from, to);
    const children = subjects.map(
      (subject, at) => object.children.get(from + at) ?? this.addChild(object, from + at, subject),
    );
    object.isOpen = true;
    if (object.isDynamic && !object.children.has(from + children.length)) object.hasMore = hasMore;
    return { children, hasMore };
  }

  /** Reads an object and those below it again. Frozen ones below it are left as they are. */
  update(object: VariableObject): Change[] {
    if (!object.source.isValid) return [{ object, scope: 'invalid' }];
    const subject = this.subjectOf(object, false);
    if (subject || object.parent) return this.refresh(object, subject);
    return this.takeNothing(object) ? [{ object, scope: 'false' }] : [];
  }

  /** A child is found from its parent's last reading, unless it must be `fresh` from the root. */
  subjectOf(object: VariableObject, fresh: boolean): Subject | undefined {
    const { parent, source } = object;
    if (!parent) return source.read();
    const above = fresh ? this.subjectOf(parent, true) : parent.subject;
    const [at] = [...parent.children].find(([, child]) => child === object) ?? [0];
    return (
      above &&
      orUndefined(() =>
        (fresh ? layoutOf(above, source.context, parent.raw) : parent.layout).page(at, 1).at(0),
      )
    );
  }

  private takeNothing(object: VariableObject): boolean {
    return !!object.node && object.take({ ...object.node, value: undefined });
  }

  private pageOf(
    { layout, isDynamic }: VariableObject,
    from: number,
    to: number,
  ): { subjects: readonly Subject[]; hasMore: boolean } {
    const length = Math.max(0, isDynamic && to === Infinity ? MOST_UNASKED : to - from);
    const subjects = layout.page(from, length + 1);
    return { subjects: subjects.slice(0, length), hasMore: subjects.length > length };
  }

  private addChild(parent: VariableObject, at: number, subject: Subject): VariableObject {
    const own = `${parent.name}.${'role' in subject && subject.role === 'anonymous' ? `${at}_anonymous` : subject.name}`;
    const child = this.add(this.byName.has(own) ? `${own}#${at}` : own, parent.source, subject, parent);
    parent.children.set(at, child);
    return child;
  }

  private refresh(object: VariableObject, subject: Subject | undefined): Change[] {
    const [oldType, oldCount, wasDynamic] = [object.typeName, object.childCount, object.isDynamic];
    const differs = (subject ? object.take(subject) : this.takeNothing(object)) || object.assigned;
    object.assigned = false;
    // An array of variable length, or an object of another class, has other children under the same type.
    const typeChanged =
      object.typeName !== oldType || (!wasDynamic && !object.isDynamic && object.childCount !== oldCount);
    if (typeChanged) {
      this.deleteChildren(object);
      object.isOpen = false;
      // As in gdb, it now counts as the newest.
      this.byName.delete(object.name);
      this.byName.set(object.name, object);
    }
    if (object.isDynamic)
      return this.refreshContainer({ object, scope: 'true', typeChanged }, differs || typeChanged);
    const below = [...object.children]
      .sort(([a], [b]) => a - b)
      .flatMap(([at, child]) =>
        child.frozen
          ? []
          : this.refresh(
              child,
              orUndefined(() => object.layout.page(at, 1).at(0)),
            ),
      );
    return differs || typeChanged ? [{ object, scope: 'true', typeChanged }, ...below] : below;
  }

  private refreshContainer(change: Change, differs: boolean): Change[] {
    const { object } = change;
    const { from, to } = object.isOpen ? object.range : { from: 0, to: 0 };
    const { subjects, hasMore } = orUndefined(() => this.pageOf(object, from, to)) ?? {
      subjects: [],
      hasMore: false,
    };
    const hadMore = object.hasMore;
    object.hasMore = hasMore;
    const gone = [...object.children].filter(([at]) => at >= from + subjects.length);
    for (const [at, child] of gone) {
      object.children.delete(at);
      this.byName.delete(child.name);
      this.deleteChildren(child);
    }
    const added: VariableObject[] = [];
    const below = subjects.flatMap((subject, at) => {
      const child = object.children.get(from + at);
      if (!child) added.push(this.addChild(object, from + at, subject));
      return child && !child.frozen ? this.refresh(child, subject) : [];
    });
    if (added.length + gone.length > 0) return [{ ...change, added }, ...below];
    return differs || hadMore !== hasMore ? [change, ...below] : below;
  }
}
