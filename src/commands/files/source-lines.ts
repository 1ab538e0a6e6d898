import { attempt, DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Declaration, SourceFile } from '../../symbols/model.ts';
import type { Session } from '../session.ts';

export function printFileName({ out, debug }: Session, file: SourceFile): void {
  out.field('file', visible(debug.sources.displayName(file)), 'filename');
}

/** Prints source lines, and remembers which so that `list` can go on from them. */
export class Listing {
  /** Undefined when the next `list` is to show the lines around the current one. */
  shown: { readonly first: number; readonly last: number } | undefined;
  /** A file that is missing is explained once, and after that only named. */
  private lastMissing: SourceFile | undefined;

  constructor(private readonly session: Session) {
    session.debug.events.modulesChanged.on(() => {
      if (!session.debug.sources.current) this.shown = undefined;
    });
  }

  centreOn(position: Declaration): void {
    this.session.debug.sources.current = position;
    this.shown = undefined;
  }

  /** The search path has changed, so a missing file is worth explaining again. */
  forgetMissing(): void {
    this.lastMissing = undefined;
  }

  /** The line of a frame. A source that is shorter than the program thinks must not hide the stop. */
  printAtStop({ file, line }: Declaration): void {
    const fault = attempt(() => this.print(file, line, line, false));
    if (fault instanceof DebuggerError) this.session.out.error(`${fault.message}\n`);
  }

  /** With `scrolls`, a source window shows the lines in place of their being printed. */
  print(file: SourceFile, first: number, last: number, scrolls = true): void {
    const { out, debug, viewer } = this.session;
    debug.sources.current = { file, line: first };
    this.shown = { first, last: first };
    const text = attempt(() => debug.sources.read(file));
    if (text instanceof DebuggerError) return this.printMissing(file, first, text);
    this.lastMissing = undefined;
    const { lines, path } = text;
    if (first < 1 || first > lines.length) {
      this.shown = { first, last: first - 1 };
      throw new DebuggerError(
        `Line number ${first} out of range; ${visible(file.name)} has ${lines.length} lines.`,
      );
    }
    const end = Math.min(last, lines.length);
    const isViewed = scrolls && viewer?.showsSource;
    if (isViewed) viewer.showSource({ file, line: (first + end + 1) >> 1 });
    for (let line = first; line <= end && !isViewed; line++) {
      debug.interrupt.poll();
      out.field('line', String(line));
      out.text('\t');
      out.source(visible(lines[line - 1]), { path, lines, line });
      out.text('\n');
    }
    this.shown = { first, last: end };
    debug.sources.current = { file, line: end + 1 };
  }

  private printMissing(file: SourceFile, line: number, fault: DebuggerError): void {
    const { session } = this;
    const repeated = this.lastMissing === file;
    this.lastMissing = file;
    if (!repeated) return session.out.error(`${line}\t${visible(fault.message)}\n`);
    session.print(`${line}\tin `);
    printFileName(session, file);
    session.print('\n');
  }
}
