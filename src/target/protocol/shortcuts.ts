import type { Patch } from '../../arch/analysis.ts';
import type { PassListener, PrintedExpression, Shortcuts, ThreadId } from '../target.ts';
import { formatConditions } from '../trace/agent.ts';
import type { Client } from './client.ts';
import { badReply, bytesToHex } from './packets.ts';
import { formatThreadId } from './stop-reply.ts';

function joined(...numbers: (number | bigint)[]): string {
  return numbers.map((each) => each.toString(16)).join();
}

/** The helper's ways to deal with events by itself. See docs/helper.md. */
export class HelperShortcuts implements Shortcuts {
  constructor(
    private readonly client: Client,
    private readonly pid: number,
  ) {}

  listen(listener: PassListener): void {
    this.client.onNotification = (payload) => {
      const [name, pid, address, count, values] = payload.split(':');
      if (name !== 'GanderPassed' && name !== 'GanderFlush') return;
      if (pid !== undefined) {
        const rows = values
          .split(';')
          .slice(0, -1)
          .map((row) => row.split(',').slice(0, -1));
        listener.passed(parseInt(pid, 16), BigInt(`0x${address}`), parseInt(count, 16), rows);
      }
      listener.flush();
      if (name === 'GanderFlush') this.client.acknowledge();
    };
  }

  ignore(address: bigint, count: number): boolean {
    return this.send(`QGanderIgnore:${joined(address, count)}`);
  }

  print(address: bigint, expressions: readonly PrintedExpression[]): boolean {
    const strings = expressions.reduce(
      (bits, { isString }, at) => bits | (BigInt(isString) << BigInt(at)),
      0n,
    );
    const codes = formatConditions(expressions.map(({ code }) => code));
    return expressions.length <= 64 && this.send(`QGanderPrint:${joined(address, strings)}${codes}`);
  }

  patch({ address, start, passage, trap, original, jump, code, steps }: Patch): boolean {
    const fields = [
      joined(address, start, passage, trap),
      ...[original, jump, code].map(bytesToHex),
      ...steps.map(({ offset, resumes, stack, saved }) => joined(offset, resumes, stack, saved)),
    ];
    return this.send(`QGanderPatch:${fields.join(';')}`);
  }

  removeAll(): void {
    this.client.command('QGanderNoShortcuts');
  }

  stepsTaken(thread: ThreadId): number {
    const reply = this.client.request(`qGanderSteps:${formatThreadId(thread)}`);
    if (!/^(S[\da-f]+|E01)$/.test(reply)) throw badReply(reply);
    return reply[0] === 'S' ? parseInt(reply.slice(1), 16) : 0;
  }

  private send(packet: string): boolean {
    return this.client.select({ pid: this.pid, tid: 0 }) && this.client.request(packet) === 'OK';
  }
}
