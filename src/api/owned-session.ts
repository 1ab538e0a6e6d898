import { Session } from '../commands/session.ts';
import { CONFIRM } from '../commands/settings.ts';
import { Debugger } from '../control/debugger.ts';
import { InterruptFlag } from '../support/interrupt.ts';
import { plainOutput } from '../support/output.ts';
import { Host } from './host.ts';

/** A session that no front end has. It asks no questions, and reads no init file. */
export function ownedHost(onOutput: ((text: string) => void) | undefined): Host {
  const write = (text: string): void => {
    if (onOutput && text !== '') host.notify(() => onOutput(text));
  };
  const out = plainOutput(write);
  const debug = new Debugger(new InterruptFlag());
  debug.settings.set(CONFIRM, false);
  const host = new Session(debug, { out, isInteractive: false, readLine: () => undefined }).state(Host);
  host.isOwned = true;
  return host;
}
