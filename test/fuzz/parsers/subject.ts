import { Session } from '../../../src/commands/session.ts';
import { Exit } from '../../../src/commands/user-interface.ts';
import { Debugger } from '../../../src/control/debugger.ts';
import { Channel, outputTo } from '../../../src/frontends/mi/channel.ts';
import { MiServer } from '../../../src/frontends/mi/server.ts';
import { InterruptFlag } from '../../../src/support/interrupt.ts';

/** Libraries would take most of the time, and are not what is damaged. */
const SET_UP = ['set confirm off', 'set sysroot /nowhere'];
/** A script may well ask for an endless loop. It must then give way to Ctrl-C. */
const PATIENCE_MS = 50;

class ImpatientUser extends InterruptFlag {
  deadline = Infinity;

  take() {
    return performance.now() > this.deadline;
  }
}

/** A debugger in this process, which notes the internal errors among what it prints. */
export class Subject {
  user = new ImpatientUser();
  /** What it prints is added to this, once it is a string. */
  transcript = undefined;

  constructor(tally, { isImpatient = false } = {}) {
    const write = (text) => {
      if (this.transcript !== undefined) this.transcript += text;
      if (tally.echo) process.stderr.write(text);
      if (/internal-error:|too deeply for the stack/.test(text)) tally.faults.push(text);
    };
    const streams = { write, writeError: write, flush() {} };
    Object.assign(this, { tally, streams, isImpatient });
    const ui = { out: outputTo(streams), isInteractive: false, readLine() {} };
    this.session = new Session(new Debugger(this.user), ui);
    for (const line of SET_UP) this.session.execute(line);
  }

  run(...lines) {
    for (const line of lines) this.perform(line, () => this.session.report(() => this.session.execute(line)));
  }

  serve(line) {
    this.server ??= new MiServer(this.session, new Channel(this.streams), 3, 'main');
    this.perform(line, () => {
      this.transcript = '';
      this.server.serve(line);
      return this.transcript.includes('^done');
    });
  }

  perform(line, action) {
    this.streams.write(`> ${line}\n`);
    if (this.isImpatient) this.user.deadline = performance.now() + PATIENCE_MS;
    try {
      this.tally.commands++;
      if (action()) this.tally.answered++;
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
    }
  }

  close() {
    this.user.deadline = Infinity;
    this.session.debug.close();
  }
}
