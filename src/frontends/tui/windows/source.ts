import type { Session } from '../../../commands/session.ts';
import { attempt, DebuggerError, orUndefined } from '../../../support/errors.ts';
import type { Declaration, SourceFile } from '../../../symbols/model.ts';
import { STYLE_ENABLED, STYLE_SOURCES } from '../../console/styles.ts';
import type { Contents, Gesture } from '../protocol.ts';
import { COMPACT_SOURCE } from '../settings.ts';
import { breakpointsBy, type Marked, markerOf, toggleBreakpoint } from './markers.ts';
import { type Moment, notice, type View } from './view.ts';

const NO_SOURCE = 'No Source Available';
const NUMBER_WIDTH = 5;

export class SourceWindow implements View {
  private shown: Declaration | undefined;
  /** What `list` has asked for since the last scene. It wins over a stop that came before it. */
  private asked: Declaration | undefined;
  private moves = -1;
  private stamp = 0;
  private sent: readonly string[] | undefined;

  constructor(private readonly session: Session) {
    const { events } = session.debug;
    events.stopped.on(() => (this.asked = undefined));
    events.modulesChanged.on(({ space }) => {
      if (this.shown && !space.modules.includes(this.shown.file.unit.module)) this.shown = undefined;
    });
  }

  show(position: Declaration): void {
    this.asked = position;
  }

  contents(moment: Moment): Contents {
    const { debug, settings } = this.session;
    this.follow(moment);
    if (!this.shown) return notice('', NO_SOURCE);
    const { file, line } = this.shown;
    const title = debug.sources.displayName(file);
    const text = attempt(() => debug.sources.read(file));
    if (text instanceof DebuggerError) return notice(title, NO_SOURCE);
    const { path, lines } = text;
    const position = moment.frame?.position;
    const isNew = lines !== this.sent;
    this.sent = lines;
    return {
      kind: 'source',
      title,
      path,
      lines: isNew ? lines : undefined,
      current: position?.file.path === file.path ? position.line : undefined,
      markers: new Map(Array.from(this.breakpointsIn(file), ([at, marked]) => [at, markerOf(marked)])),
      reveal: { key: String(line), stamp: this.stamp },
      numberWidth: Math.max(String(lines.length).length, settings.get(COMPACT_SOURCE) ? 0 : NUMBER_WIDTH),
      isHighlighted: settings.get(STYLE_ENABLED) && settings.get(STYLE_SOURCES),
    };
  }

  act({ action, key }: Gesture): void {
    const file = this.shown?.file;
    if (action !== 'click-margin' || !file) return;
    const line = { value: Number(key), relative: false };
    const spec = { text: `${file.path}:${key}`, source: file.path, line };
    toggleBreakpoint(this.session, this.breakpointsIn(file).get(line.value), spec);
  }

  private follow({ moves, frame }: Moment): void {
    const { asked, shown } = this;
    if (asked) this.shown = asked;
    else if (frame) this.shown = moves === this.moves && shown ? shown : frame.position;
    else this.shown ??= this.start();
    if (this.shown !== shown || (frame && moves !== this.moves)) this.stamp++;
    [this.asked, this.moves] = [undefined, moves];
  }

  /** With no stack: where the user has been looking, or else main. */
  private start(): Declaration | undefined {
    const { sources, inferior } = this.session.debug;
    const main = sources.current ? undefined : inferior.space.lookUp(inferior.space.mainName);
    return main?.declaration ?? orUndefined(() => sources.currentOrMain());
  }

  private breakpointsIn(file: SourceFile): Map<number, Marked[]> {
    return breakpointsBy(this.session, ({ position }) =>
      position?.file.path === file.path ? position.line : undefined,
    );
  }
}
