import { lazy } from '../../support/lazy.ts';
import { harmlessField, type Output, type SourcePlace, type Style } from '../../support/output.ts';
import { visibleLines } from '../../support/text.ts';
import type { Settings } from '../../support/settings.ts';
import type { TextStreams } from '../threads/streams.ts';
import { Highlighter } from './highlight.ts';
import type { Log } from './logging.ts';
import type { Pager } from './pager.ts';
import { isDumbTerminal } from './screen.ts';
import { paint, renditionOf, STYLE_ENABLED, STYLE_SOURCES } from './styles.ts';

/** Console text on its way out. It is made harmless here, and goes plain into the log, and coloured through the pager. */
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
    this.plain(visibleLines(text));
  }

  field(name: string, text: string, style?: Style): void {
    const shown = harmlessField(name, text, this.streams.isTerminal);
    if (style && this.isColoured) this.coloured(shown, renditionOf(this.settings, style));
    else this.plain(shown);
  }

  source(text: string, place: SourcePlace): void {
    if (!this.isColoured || !this.settings.get(STYLE_SOURCES)) return this.text(text);
    for (const span of this.highlighter().spans(visibleLines(text), place))
      this.coloured(span.text, span.rendition);
  }

  wrapPoint(indent: number): void {
    this.pager.wrapPoint(indent);
  }

  error(text: string): void {
    const shown = visibleLines(text);
    if (this.logged(shown)) this.showError(shown);
  }

  trace(text: string): void {
    const shown = visibleLines(text);
    this.log?.write(shown);
    if (!this.log?.redirects.traces) this.showError(shown);
  }

  unseenError(text: string): void {
    if (this.logged(text)) this.showError(text);
  }

  unseen(text: string): void {
    if (this.logged(text)) this.pager.emit(text);
  }

  alert(message: string): void {
    this.showError(`warning: ${visibleLines(message)}\n`);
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

  private plain(text: string): void {
    if (this.logged(text)) this.pager.write(text);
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
