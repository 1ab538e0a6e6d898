import { printRegister } from '../../../commands/data/machine/registers.ts';
import type { Session } from '../../../commands/session.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { textOf } from '../../../support/output.ts';
import { uniqueMatch } from '../layouts.ts';
import type { Contents } from '../protocol.ts';
import { Changes, type Moment, notice, REVERSE, type View } from './view.ts';

/** Two fit a window of 80 columns. */
const COLUMN_WIDTH = 39;
const NAME_WIDTH = 7;

export class RegistersWindow implements View {
  private group = 'general';
  private readonly changes = new Changes();

  constructor(private readonly session: Session) {}

  get groups(): string[] {
    return [
      ...new Set(['general', ...this.session.debug.inferior.arch.registers.flatMap(({ groups }) => groups)]),
    ];
  }

  choose(word: string): void {
    const { groups } = this;
    if (word === '')
      throw new DebuggerError(
        `"tui reg" must be followed by "next", "prev" or a group: ${groups.join(', ')}.`,
      );
    const name = uniqueMatch([...groups, 'next', 'prev'], word, 'register group');
    const step = name === 'next' ? 1 : groups.length - 1;
    this.group = groups.includes(name) ? name : groups[(groups.indexOf(this.group) + step) % groups.length];
  }

  contents(moment: Moment): Contents {
    const { session, group } = this;
    const { frame } = moment;
    const title = `Register group: ${group}`;
    if (!frame) return notice(title, 'Register Values Unavailable');
    const registers = session.debug.inferior.arch.registers.filter(({ groups }) =>
      groups.some((each) => each === group),
    );
    const rows = registers.map((register) => {
      const printed = textOf((out) =>
        session.redirect(out, () => printRegister(session, '', register, frame)),
      );
      // A pointer's bits and its value are the same number.
      const value = printed
        .trim()
        .replace(/\s+/g, ' ')
        .replace(/^(\S+) \1(?= |$)/, '$1');
      const key = `${session.debug.thread?.globalNumber} ${frame.level} ${register.name}`;
      const rendition = this.changes.hasChanged(moment, key, value) ? REVERSE : '';
      return {
        key: register.name,
        spans: [{ text: `${register.name.padEnd(NAME_WIDTH)} ${value}`, rendition }],
      };
    });
    return { kind: 'list', title, rows, columnWidth: COLUMN_WIDTH };
  }
}
