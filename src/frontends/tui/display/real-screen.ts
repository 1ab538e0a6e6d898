import { writeFully } from '../../threads/streams.ts';
import type { TerminalOwner } from '../../threads/terminal-owner.ts';

const CSI = '\x1b[';
/** The other screen, no wrapping at the edge, and bracketed pastes. */
const ENTER = `${CSI}?1049h${CSI}?7l${CSI}?2004h`;
const MOUSE_OFF = `${CSI}?1006l${CSI}?1000l`;
const MOUSE_ON = `${CSI}?1000h${CSI}?1006h`;
const LEAVE = `${MOUSE_OFF}${CSI}?2004l${CSI}?7h${CSI}0m${CSI}?25h${CSI}?1049l`;
/** A terminal that knows these shows nothing of what happens between them. */
export const HOLD = `${CSI}?2026h`;
export const RELEASE = `${CSI}?2026l`;

/** The user's own terminal, while the windows are on it. */
export class RealScreen {
  isTaken = false;
  private hasMouse = false;

  constructor(private readonly terminal: TerminalOwner) {}

  take(): void {
    if (this.isTaken) return;
    this.isTaken = true;
    this.terminal.setRaw(true, RELEASE + LEAVE);
    this.write(ENTER);
  }

  leave(): void {
    if (!this.isTaken) return;
    this.isTaken = this.hasMouse = false;
    this.write(LEAVE);
    this.terminal.setRaw(false);
  }

  useMouse(on: boolean): void {
    if (on !== this.hasMouse) this.write(on ? MOUSE_ON : MOUSE_OFF);
    this.hasMouse = on;
  }

  write(text: string | Uint8Array): void {
    try {
      writeFully(1, text);
    } catch {
      // The terminal has gone, and the hang-up that follows ends the session.
    }
  }
}
