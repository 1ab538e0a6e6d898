import { spawn, spawnSync } from 'node:child_process';
import type { Socket } from 'node:net';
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

/**
 * Outlives a debugger that is killed outright, and puts the terminal right. $1 is what to write, and $2 the
 * modes to go back to. A shell that has meanwhile set its own modes keeps them.
 */
const GUARDIAN = `trap '' INT QUIT TSTP TTOU
while read -r word; do state=$word; done
[ "$state" = taken ] || exit
printf %s "$1"
case $(stty -a </dev/tty) in *-isig*) stty "$2" </dev/tty ;; esac`;

/** The user's own terminal, while the windows are on it. */
export class RealScreen {
  isTaken = false;
  private hasMouse = false;
  private readonly guardian: Socket;

  constructor(private readonly terminal: TerminalOwner) {
    terminal.setRaw(false);
    const modes = spawnSync('stty', ['-g'], {
      stdio: ['inherit', 'pipe', 'ignore'],
      encoding: 'utf8',
    }).stdout;
    const words = ['-c', GUARDIAN, 'gander', RELEASE + LEAVE, modes?.trim() || 'sane'];
    const child = spawn('/bin/sh', words, { stdio: ['pipe', 'inherit', 'ignore'] });
    child.on('error', () => {}).unref();
    this.guardian = (child.stdin as Socket).on('error', () => {}).unref();
  }

  take(): void {
    if (this.isTaken) return;
    this.isTaken = true;
    this.guardian.write('taken\n');
    this.terminal.setRaw(true);
    this.write(ENTER);
  }

  leave(): void {
    if (!this.isTaken) return;
    this.isTaken = this.hasMouse = false;
    this.write(LEAVE);
    this.terminal.setRaw(false);
    this.guardian.write('left\n');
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
