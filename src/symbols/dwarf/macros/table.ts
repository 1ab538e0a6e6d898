import { posix } from 'node:path';
import { cached } from '../../../support/lazy.ts';
import { compareText } from '../../../support/text.ts';
import type { Inclusion, Macro, MacroPlace, MacroTable, VisibleMacros } from '../../macros.ts';
import type { Directive } from './directives.ts';

const DEFINITION = /^([^\s(]+)(?:\(([^)]*)\))?(?: (.*))?$/s;
/** The time of what comes from the command line: gcc lists it before the primary file, and clang after. */
const BEFORE_ALL = -1;

/** A directive's time is its index among them all. */
interface FileVisit extends Inclusion {
  readonly depth: number;
  /** When each of the file's own directives comes, and the first line that feels it. */
  readonly marks: { readonly line: number; readonly time: number }[];
  endTime: number;
}

/** A #define, or without a macro an #undef. */
interface Change {
  readonly time: number;
  readonly macro?: Macro;
}

/** What the table needs to know of its unit. */
export interface MacroHome {
  readonly primaryPath: string;
  pathOf(file: number): string | undefined;
  quibble(problem: string): void;
}

export class DwarfMacroTable implements MacroTable {
  private readonly primary: FileVisit;
  private readonly visits: FileVisit[];
  private readonly changes = new Map<string, Change[]>();
  private readonly views = new Map<string, VisibleMacros>();

  constructor(
    directives: readonly Directive[],
    private readonly home: MacroHome,
  ) {
    this.primary = { path: home.primaryPath, depth: 0, marks: [], endTime: Infinity };
    this.visits = [this.primary];
    const open: FileVisit[] = [];
    directives.forEach((directive, time) => {
      const current = open.at(-1);
      if (directive.kind === 'enter') {
        open.push(current ? this.include(current, directive, time) : this.primary);
      } else if (directive.kind === 'leave') {
        if (current) current.endTime = time;
        else home.quibble('macro information leaves a file that it has not entered');
        open.pop();
      } else {
        current?.marks.push({ line: directive.line, time });
        const place = { inclusion: current ?? this.primary, line: directive.line };
        this.record(directive.kind, directive.text, place, current ? time : BEFORE_ALL);
      }
    });
  }

  visibleAt(path: string, line: number): VisibleMacros {
    return cached(this.views, `${line} ${path}`, () => {
      const wanted = posix.normalize(path);
      const visit = this.visits
        .filter((each) => posix.normalize(each.path) === wanted)
        .sort((a, b) => a.depth - b.depth)
        .at(0);
      if (!visit) return this.viewBefore(Infinity, { inclusion: this.primary, line: -1 });
      const time = visit.marks.find((mark) => mark.line > line)?.time ?? visit.endTime;
      return this.viewBefore(time, { inclusion: visit, line });
    });
  }

  definitionsOf(name: string): Macro[] {
    return this.changes.get(name)?.flatMap(({ macro }) => macro ?? []) ?? [];
  }

  private viewBefore(time: number, place: MacroPlace): VisibleMacros {
    const definedAt = { inclusion: this.primary, line: -1 };
    const find = (name: string): Macro | undefined => {
      if (name === '__LINE__') return { name, body: String(place.line), definedAt };
      if (name === '__FILE__') return { name, body: JSON.stringify(place.inclusion.path), definedAt };
      return this.changes.get(name)?.findLast((change) => change.time < time)?.macro;
    };
    const all = (): Macro[] =>
      [...this.changes.keys(), '__FILE__', '__LINE__'].sort(compareText).flatMap((name) => find(name) ?? []);
    return { place, find, all };
  }

  private include(
    parent: FileVisit,
    { file, line }: { file: number; line: number },
    time: number,
  ): FileVisit {
    const path = this.home.pathOf(file) ?? `<bad macro file number ${file}>`;
    const includedAt = { inclusion: parent, line };
    const visit = { path, includedAt, depth: parent.depth + 1, marks: [], endTime: Infinity };
    parent.marks.push({ line: line + 1, time });
    this.visits.push(visit);
    return visit;
  }

  private record(kind: 'define' | 'undefine', text: string, definedAt: MacroPlace, time: number): void {
    const parts: (string | undefined)[] = DEFINITION.exec(text) ?? [];
    const [, name, list, body = ''] = parts;
    if (!name) return this.home.quibble(`malformed macro definition: ${text}`);
    const parameters = list?.match(/[^\s,]+/g) ?? (list === undefined ? undefined : []);
    const macro = kind === 'define' ? { name, parameters, body, definedAt } : undefined;
    const changes = cached(this.changes, name, () => []);
    const at = changes.findLastIndex((change) => change.time <= time) + 1;
    const previous = at > 0 ? changes[at - 1].macro : undefined;
    if (macro && previous && previous.body !== body) this.home.quibble(`macro \`${name}' is redefined`);
    changes.splice(at, 0, { time, macro });
  }
}
