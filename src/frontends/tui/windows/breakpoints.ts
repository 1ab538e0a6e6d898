import { basename } from 'node:path';
import { describeCatchpoint } from '../../../commands/breakpoints/catch.ts';
import type { Session } from '../../../commands/session.ts';
import type { Breakpoint } from '../../../control/breakpoints/breakpoint.ts';
import { Catchpoint } from '../../../control/breakpoints/catchpoint.ts';
import { CodeBreakpoint } from '../../../control/breakpoints/code-breakpoint.ts';
import type { Contents, Gesture, Row } from '../protocol.ts';
import { styled, type View } from './view.ts';

export class BreakpointsWindow implements View {
  constructor(private readonly session: Session) {}

  contents(): Contents {
    const rows = this.session.debug.breakpoints.all.map((each) => this.row(each));
    return { kind: 'list', title: 'breakpoints', rows, notice: 'No breakpoints' };
  }

  /** The margin turns one on or off, and the rest of its row shows its source. */
  act({ action, key }: Gesture): void {
    const { debug, viewer } = this.session;
    const breakpoint = debug.breakpoints.numbered(Number(key));
    const position = breakpoint instanceof CodeBreakpoint ? breakpoint.locations.at(0)?.position : undefined;
    if (action === 'click' && position) viewer?.showSource(position);
    if (action === 'click-margin' && breakpoint)
      debug.breakpoints.change(breakpoint, () => breakpoint.setEnabled(!breakpoint.enabled));
  }

  private row(breakpoint: Breakpoint): Row {
    const { session } = this;
    const { number, enabled, condition, hitCount } = breakpoint;
    const hits = hitCount > 0 ? ` (${hitCount} hit${hitCount === 1 ? '' : 's'})` : '';
    return {
      key: String(number),
      margin: [styled(session, `${enabled ? '+' : '-'}${String(number).padEnd(3)} `)],
      spans: [
        styled(session, this.describe(breakpoint) + (condition === undefined ? '' : ` if ${condition}`)),
        styled(session, hits, 'metadata'),
      ],
    };
  }

  private describe(breakpoint: Breakpoint): string {
    const { type, what } = breakpoint;
    const kind = type === 'breakpoint' ? '' : `${type} `;
    if (breakpoint instanceof Catchpoint) return `catch ${describeCatchpoint(this.session, breakpoint)}`;
    if (!(breakpoint instanceof CodeBreakpoint) || type === 'catchpoint') return kind + what;
    const { locations } = breakpoint;
    if (locations.length !== 1)
      return `${kind}${what} (${locations.length ? `${locations.length} places` : 'pending'})`;
    const [{ position, function: owner }] = locations;
    return (
      kind +
      (position ? `${owner ? `${owner.name} ` : ''}${basename(position.file.name)}:${position.line}` : what)
    );
  }
}
