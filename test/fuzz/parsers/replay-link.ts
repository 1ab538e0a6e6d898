/* Takes the place of the link to a stub, so that a connection costs no thread and reaches nothing. */
import { LinkError } from '../../../src/target/protocol/connection.ts';
import { framePacket } from '../../../src/target/protocol/packets.ts';

/** The pairs of a request and its reply that the next connection answers from. */
export const replay = { talk: [] };

export class RelayLink {
  alive = true;
  input = '';
  unused = [...replay.talk];

  open() {}

  write(data) {
    for (const request of data.match(/(?<=\$)[^#]*/g) ?? []) {
      const matches = ([asked]) => asked === request;
      const index = this.unused.findIndex(matches);
      const pair = index < 0 ? replay.talk.findLast(matches) : this.unused.splice(index, 1)[0];
      this.input += `+${framePacket(pair?.[1] ?? '')}`;
    }
  }

  /** A stub that has nothing more to say hangs up. */
  read(patience) {
    const { input } = this;
    this.input = '';
    if (input || patience === 0) return input;
    this.close();
    throw new LinkError('Remote connection closed');
  }

  close() {
    this.alive = false;
  }
}
