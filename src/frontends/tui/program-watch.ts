import type { Debugger } from '../../control/debugger.ts';
import type { DisplayLink } from './link.ts';
import type { Activity } from './protocol.ts';

const SHARED_NOTE =
  'The program was started outside the TUI, and gets the console\'s screen while it runs.\nAfter "run" it will have a window.';

/** Gives new programs the display's terminal, and tells the display when they run. */
export class ProgramWatch {
  private terminal: string | undefined;
  private told: Activity = { program: 'stopped', isOurs: false };
  private hasLent = false;
  private hasExplained = false;

  constructor(
    private readonly debug: Debugger,
    private readonly link: DisplayLink,
  ) {
    debug.provideTerminal = () =>
      link.isOpen ? (this.terminal ??= link.call({ op: 'make-terminal' }).terminal) : undefined;
    debug.events.resuming.on(() => this.resume());
    debug.events.stopped.onFirst(() => this.tell('stopped'));
  }

  /** The debugger is about to wait for its user. */
  settle(): void {
    this.hasLent = false;
    this.tell(this.debug.background ? 'background' : 'stopped');
  }

  private resume(): void {
    const { debug, link } = this;
    this.tell('foreground');
    const isShared = debug.inferiors.some(
      ({ target, terminal }) => target?.execution && terminal === 'shared',
    );
    if (!isShared || !link.isOpen || this.hasLent) return;
    if (!this.hasExplained) debug.events.remark.emit(SHARED_NOTE);
    this.hasLent = this.hasExplained = true;
    link.call({ op: 'lend' });
  }

  private tell(program: Activity['program']): void {
    const { debug, link, told } = this;
    const isOurs = !!this.terminal && debug.inferiors.some(({ terminal }) => terminal === this.terminal);
    if (program === told.program && isOurs === told.isOurs) return;
    const activity = (this.told = { program, isOurs });
    // On the console, the program's last output must come before the report of its stop.
    if (link.isOpen) link.post({ op: 'activity', activity });
    else link.call({ op: 'activity', activity });
  }
}
