import { cached } from '../../support/lazy.ts';
import { type Action, emacsBindings } from './bindings.ts';
import { insertCompletion, type Offer } from './completion.ts';
import { isInsertion, type Key } from './keys.ts';
import { KillRing } from './kill-ring.ts';
import { Line } from './line.ts';
import { Search } from './search.ts';

/** With `following`, the next line should begin as that entry of the history. */
export interface Accepted {
  readonly kind: 'accept';
  readonly text: string;
  readonly following?: number;
  readonly isShortcut?: boolean;
}

/** What a key asks of whoever shows the editor. */
export type Outcome =
  | Accepted
  /** A key that stands for a whole command. */
  | { readonly kind: 'shortcut'; readonly text: string }
  /** Something to run with the line out of the way. Editing then goes on. */
  | { readonly kind: 'aside'; run(): void }
  | { readonly kind: 'list'; readonly offer: Offer }
  | { readonly kind: 'end' | 'interrupt' | 'suspend' | 'clear-screen' | 'bell' };

export interface View {
  readonly prompt: string;
  readonly text: string;
  readonly point: number;
}

export interface LineRequest {
  readonly prompt: string;
  /** Oldest first. */
  readonly history?: readonly string[];
  /** The entry of the history to begin with. */
  readonly index?: number;
  readonly complete?: (text: string) => Offer;
  /** Keys that are not the editor's own. A name may begin with "C-x ". */
  readonly intercept?: (name: string, isLineEmpty: boolean) => Outcome | undefined;
}

/** What a key did, where the next key acts differently for it. */
type Deed =
  | { readonly kind: 'typed' | 'killed' | 'stuck-completing' }
  | { readonly kind: 'yanked'; readonly start: number }
  | { readonly kind: 'yanked-word'; readonly start: number; readonly index: number };

const MOST_REPEATS = 10_000;

/** A line editor that knows no terminal: keys go in, and a view and outcomes come out. */
export class Editor {
  readonly bindings = emacsBindings();
  line = new Line();
  /** The entry of the history that is being edited; one past the last for the new line. */
  index = 0;
  private request: LineRequest = { prompt: '' };
  /** Changes to recalled lines last until one line is accepted. */
  private readonly edited = new Map<number, Line>();
  private readonly kills = new KillRing();
  private search: Search | undefined;
  private lastWanted = '';
  private prefix: 'C-x' | 'quote' | undefined;
  private count: number | undefined;
  private deed: Deed | undefined;
  private lastDeed: Deed | undefined;

  get history(): readonly string[] {
    return this.request.history ?? [];
  }

  get view(): View {
    const prompt =
      this.search?.prompt ?? (this.count === undefined ? this.request.prompt : `(arg: ${this.count}) `);
    return { prompt, text: this.line.text, point: this.line.point };
  }

  begin(request: LineRequest): void {
    this.request = request;
    this.edited.clear();
    this.search = this.prefix = this.count = this.deed = undefined;
    this.recall(this.history.length);
    if (request.index !== undefined) this.recall(request.index);
  }

  press(key: Key): Outcome | undefined {
    const result = this.dispatch(key);
    return result === true ? undefined : result === false ? { kind: 'bell' } : result;
  }

  type(text: string): boolean {
    this.line.insert(text, this.lastDeed?.kind === 'typed');
    this.deed = { kind: 'typed' };
    return true;
  }

  accept(): Accepted {
    return { kind: 'accept', text: this.line.text };
  }

  killTo(end: number): boolean {
    const { line } = this;
    const [from, to] = [Math.min(line.point, end), Math.max(line.point, end)];
    const joins = this.lastDeed?.kind === 'killed';
    if (from < to)
      this.kills.add(line.text.slice(from, to), !joins ? undefined : end < line.point ? 'before' : 'after');
    if (from < to || joins) this.deed = { kind: 'killed' };
    line.replace(from, to, '');
    return true;
  }

  yank(start = this.line.point): boolean {
    const { top } = this.kills;
    if (top === undefined) return false;
    this.line.replace(start, this.line.point, top);
    this.deed = { kind: 'yanked', start };
    return true;
  }

  yankOlder(): boolean {
    if (this.lastDeed?.kind !== 'yanked') return false;
    this.kills.rotate();
    return this.yank(this.lastDeed.start);
  }

  /** Inserts the last word of the command before; each further press takes it from one command earlier. */
  yankLastWord(): boolean {
    const { line, lastDeed } = this;
    const { start, index } =
      lastDeed?.kind === 'yanked-word' ? lastDeed : { start: line.point, index: this.index };
    this.deed = { kind: 'yanked-word', start, index: Math.max(index - 1, 0) };
    if (index === 0) return false;
    line.replace(start, line.point, this.history[index - 1].trimEnd().split(/\s/).at(-1) ?? '');
    return true;
  }

  recall(index: number): boolean {
    if (index < 0 || index > this.history.length) return false;
    this.index = index;
    this.line = cached(this.edited, index, () => new Line(this.history[index]));
    this.line.point = this.line.text.length;
    return true;
  }

  beginSearch(backward: boolean): boolean {
    const lines = [...this.history, ''].map((text, index) => this.edited.get(index)?.text ?? text);
    this.search = new Search(lines, { index: this.index, offset: this.line.point }, backward);
    return true;
  }

  /** A Tab that adds nothing rings the bell, and the one after it lists the candidates. */
  complete(): Outcome | boolean {
    const offer = this.offer();
    if (!offer) return false;
    const isUnique = offer.candidates.length === 1;
    if (insertCompletion(this.line, offer) || isUnique) return isUnique;
    this.deed = { kind: 'stuck-completing' };
    return this.lastDeed?.kind === 'stuck-completing' && { kind: 'list', offer };
  }

  listCompletions(): Outcome | boolean {
    const offer = this.offer();
    return offer ? { kind: 'list', offer } : false;
  }

  private offer(): Offer | undefined {
    const offer = this.request.complete?.(this.line.text.slice(0, this.line.point));
    return offer?.candidates.length ? offer : undefined;
  }

  private dispatch(key: Key): Outcome | boolean {
    const { prefix } = this;
    this.prefix = undefined;
    if (prefix === 'quote') return this.perform(() => this.type(key.text));
    if (key.name === 'C-c') return { kind: 'interrupt' };
    if (key.name === 'C-z') return { kind: 'suspend' };
    const name = prefix ? `${prefix} ${key.name}` : key.name;
    const intercepted = this.request.intercept?.(name, this.line.text === '' && !this.search);
    if (intercepted) return intercepted;
    if (prefix) return this.perform(this.bindings.get(name));
    const searched = this.search && this.continueSearch(this.search, key);
    if (searched !== undefined) return searched;
    const digit = (this.count === undefined ? /^M-(\d)$/ : /^(?:M-)?(\d)$/).exec(key.name)?.[1];
    if (digit) this.count = Math.min((this.count ?? 0) * 10 + Number(digit), MOST_REPEATS);
    else if (key.name === 'C-x') this.prefix = 'C-x';
    else if (key.name === 'C-v' || key.name === 'C-q') this.prefix = 'quote';
    else return this.perform(isInsertion(key) ? () => this.type(key.text) : this.bindings.get(key.name));
    return true;
  }

  /** Acts as many times as a numeric argument says. */
  private perform(action: Action = () => false): Outcome | boolean {
    let result: Outcome | boolean = true;
    for (let left = this.count ?? 1; left > 0 && result === true; left--) {
      [this.lastDeed, this.deed] = [this.deed, undefined];
      result = action(this);
    }
    this.count = undefined;
    return result;
  }

  /** Undefined if the key ends the search and then has its usual meaning. */
  private continueSearch(search: Search, key: Key): boolean | undefined {
    const { name } = key;
    if (isInsertion(key)) search.extend(key.text);
    else if (name === 'DEL' || name === 'C-h') search.shorten();
    else if (name === 'C-r' || name === 'C-s') search.again(name === 'C-r', this.lastWanted);
    else {
      this.search = this.deed = undefined;
      this.lastWanted = search.wanted || this.lastWanted;
      if (name !== 'C-g') return name === 'C-j' || undefined;
    }
    const { index, offset } = this.search ? search.found : search.origin;
    this.recall(index);
    this.line.point = offset;
    return !this.search?.failed;
  }
}
