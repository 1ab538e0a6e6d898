import { ANNOTATE } from '../../commands/settings.ts';
import { Emitter } from '../../support/events.ts';
import { harmlessField, type Output, type SourcePlace, type Style } from '../../support/output.ts';
import type { Settings } from '../../support/settings.ts';
import type { Group, Mark, Structure } from '../../support/structure.ts';
import { FIELD_BRACKETS, groupBrackets, isGivenAt, markName, positionText } from './names.ts';

/** What a prompt asks for. */
export type PromptKind = 'prompt' | 'commands' | 'query' | 'overload-choice' | 'prompt-for-continue';

interface Annotatable extends Output {
  /** Text that takes no room on the client's screen, so that wrapping and paging do not count it. */
  unseen(text: string): void;
  unseenError(text: string): void;
}

interface OpenGroup {
  readonly kind: Group['kind'];
  readonly ending: string | undefined;
  /** Fields from here on are the value's, and not the group's own. */
  isInValue: boolean;
}

const LEAD = '\x1a\x1a';

/** Passes text on to the console, with annotations for its groups, fields and marks. */
export class AnnotatedOutput implements Output, Structure {
  readonly structure: Structure = this;
  /** A command has ended in an error. */
  readonly failed = new Emitter();
  /** The latest annotation that was written. */
  last: string | undefined;
  private groups: OpenGroup[] = [];
  private deferred = '';

  constructor(
    private readonly out: Annotatable,
    private readonly settings: Settings,
  ) {}

  get level(): number {
    return this.settings.get(ANNOTATE);
  }

  text(text: string): void {
    this.out.text(text);
    if (text.endsWith('\n')) this.release();
  }

  field(name: string, text: string, style?: Style): void {
    const group = this.groups.at(-1);
    const brackets = group && !group.isInValue ? FIELD_BRACKETS[group.kind]?.[name] : undefined;
    this.annotate(brackets?.[0]);
    // A client reads Ctrl-Z as a terminal reads Escape, even from a pipe.
    this.out.field(name, harmlessField(name, text, true), style);
    this.annotate(brackets?.[1]);
  }

  source(text: string, place: SourcePlace): void {
    this.out.source(text, place);
  }

  wrapPoint(indent: number): void {
    this.out.wrapPoint(indent);
  }

  error(text: string): void {
    this.out.error(text);
  }

  trace(text: string): void {
    this.out.trace(text);
  }

  flush(): void {
    this.release();
    this.out.flush();
  }

  open(group: Group): void {
    const [beginning, ending] = groupBrackets(group);
    if (beginning === 'error-begin') {
      this.groups = [];
      this.failed.emit();
      this.release();
      if (this.level > 1) this.out.unseenError(this.spelled(beginning));
    } else this.annotate(beginning);
    this.groups.push({ kind: group.kind, ending, isInValue: false });
  }

  close(kind: Group['kind']): void {
    const index = this.groups.findLastIndex((group) => group.kind === kind);
    if (index >= 0) this.annotate(this.groups.splice(index)[0].ending);
  }

  mark(mark: Mark): void {
    const group = this.groups.at(-1);
    if (mark.kind === 'thread-switched') this.annotate('frames-invalid');
    if (group && mark.kind === 'value') group.isInValue = true;
    if (mark.kind === 'position' && this.level === 1)
      this.out.unseen(`${LEAD}${positionText(mark.position)}\n`);
    else this.annotate(markName(mark, group?.kind));
  }

  annotate(annotation: string | undefined): void {
    const text = annotation && this.spelled(annotation);
    if (!text) return;
    this.release();
    this.out.unseen(text);
    this.last = annotation;
  }

  /** For an event that is about to be put into words: the annotation waits for the end of their line. */
  defer(annotation: string): void {
    this.deferred += this.spelled(annotation);
  }

  /** Reads a line, after a prompt that says what it is for. */
  ask(kind: PromptKind, prompt: string, read: (prompt: string) => string | undefined): string | undefined {
    this.release();
    const line = read(this.spelled(`pre-${kind}`) + prompt + this.spelled(kind));
    if (line !== undefined) this.annotate(`post-${kind}`);
    return line;
  }

  private release(): void {
    const { deferred } = this;
    this.deferred = '';
    if (deferred) this.out.unseen(deferred);
  }

  private spelled(annotation: string): string {
    return isGivenAt(this.level, annotation) ? `\n${LEAD}${annotation}\n` : '';
  }
}
