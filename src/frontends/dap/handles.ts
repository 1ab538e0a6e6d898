import { DebuggerError } from '../../support/errors.ts';

/** Numbers by which the client names things. None is used twice, so an old one is an error and never a wrong value. */
export class Handles<Item> {
  private readonly items = new Map<number, Item>();
  private last = 0;

  constructor(private readonly noun: string) {}

  add(item: Item): number {
    this.items.set(++this.last, item);
    return this.last;
  }

  get(handle: number): Item {
    const item = this.items.get(handle);
    if (item === undefined) throw new DebuggerError(`There is no ${this.noun} ${handle} at this stop.`);
    return item;
  }

  clear(): void {
    this.items.clear();
  }
}
