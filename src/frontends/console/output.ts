import { lazy } from '../../support/lazy.ts';
import type { Output, SourcePlace, Style } from '../../support/output.ts';
import type { Settings } from '../../support/settings.ts';
import type { TextStreams } from '../threads/streams.ts';
import { Highlighter } from './highlight.ts';
import type { Log } from './logging.ts';
import type { Pager } from './pager.ts';
import { isDumbTerminal } from './screen.ts';
import { paint, renditionOf, STYLE_ENABLED, STYLE_SOURCES } from './styles.ts';

/** Console text on its way out: plain into the log, and coloured through the pager. */
export class ConsoleOutput implements Output {
  log: Log | undefined;
  private readonly highlighter = lazy(() => new Highlighter());
  private readonly hasColours: boolean;

  constructor(
    private readonly settings: Settings,
    private readonly pager: Pager,
    private readonly streams: TextStreams,
  ) {
    this.hasColours = streams.isTerminal && !isDumbTerminal();
  }

  text(text: string): void {
    if (this.logged(text)) this.pager.write(text);
  }

  field(_name: string, text: string, style?: Style): void {
    if (!style || !this.isColoured) return this.text(text);
    this.coloured(text, renditionOf(this.settings, style));
  }

  source(text: string, place: SourcePlace): void {
    if (!this.isColoured || !this.settings.get(STYLE_SOURCES)) return this.text(text);
    for (const span of this.highlighter().spans(text, place)) this.coloured(span.text, span.rendition);
  }

  wrapPoint(indent: number): void {
    this.pager.wrapPoint(indent);
  }

  error(text: string): void {
    if (this.logged(text)) this.showError(text);
  }

  trace(text: string): void {
    this.log?.write(text);
    if (!this.log?.redirects.traces) this.showError(text);
  }

  unseen(text: string): void {
    if (this.logged(text)) this.pager.emit(text);
  }

  alert(message: string): void {
    this.showError(`warning: ${message}\n`);
  }

  /** A prompt that the line editor does not draw. It is neither wrapped nor paged. */
  prompt(text: string): void {
    this.pager.flush();
    if (this.logged(text)) this.streams.write(text);
  }

  flush(): void {
    this.pager.flush();
    this.streams.flush();
    this.log?.flush();
  }

  get isColoured(): boolean {
    return this.hasColours && this.settings.get(STYLE_ENABLED);
  }

  private coloured(text: string, rendition: string): void {
    if (this.logged(text)) this.pager.write(text, (piece) => paint(piece, rendition));
  }

  /** Logs text, and tells whether it goes to the screen too. */
  private logged(text: string): boolean {
    this.log?.write(text);
    return !this.log?.redirects.output;
  }

  private showError(text: string): void {
    this.pager.flush();
    this.streams.writeError(text);
  }
}
