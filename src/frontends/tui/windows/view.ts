import type { Session } from '../../../commands/session.ts';
import type { Frame } from '../../../stack/frame.ts';
import { type Style, TextOutput } from '../../../support/output.ts';
import type { Span } from '../../console/highlight.ts';
import { renditionOf, STYLE_ENABLED } from '../../console/styles.ts';
import type { Contents, Gesture, ListContents } from '../protocol.ts';

export interface Moment {
  /** Goes up whenever the program stops. */
  readonly stops: number;
  /** Goes up at a stop too, and whenever another frame is selected. */
  readonly moves: number;
  readonly frame: Frame | undefined;
}

/** What one window shows. */
export interface View {
  contents(moment: Moment): Contents;
  act?(gesture: Gesture): void;
}

export const REVERSE = '7';

export function notice(title: string, text: string): ListContents {
  return { kind: 'list', title, rows: [], notice: text };
}

export function absentFrame({ debug }: Session): string {
  return debug.thread?.isRunning ? 'The program is running' : 'No stack';
}

export function styled({ settings }: Session, text: string, style?: Style): Span {
  return { text, rendition: style && settings.get(STYLE_ENABLED) ? renditionOf(settings, style) : '' };
}

class SpanOutput extends TextOutput {
  readonly spans: Span[] = [];

  constructor(private readonly session: Session) {
    super();
  }

  override text(text: string): void {
    this.field('', text);
  }

  override field(_name: string, text: string, style?: Style): void {
    this.spans.push(styled(this.session, text.replaceAll('\n', ''), style));
  }
}

/** The line that something would print on the console, with its colours. */
export function spansOf(session: Session, print: () => void): Span[] {
  const out = new SpanOutput(session);
  session.redirect(out, print);
  return out.spans;
}

/** Tells which values are not what they were at the stop before. */
export class Changes {
  private before = new Map<string, string>();
  private now = new Map<string, string>();
  private stops = -1;

  hasChanged({ stops }: Moment, key: string, text: string): boolean {
    if (stops !== this.stops) [this.before, this.now, this.stops] = [this.now, new Map(), stops];
    // A value first seen now can still be changed by an assignment.
    if (!this.before.has(key)) this.before.set(key, text);
    this.now.set(key, text);
    return this.before.get(key) !== text;
  }
}
