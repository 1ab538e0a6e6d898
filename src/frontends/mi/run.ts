import { Exit } from '../../commands/user-interface.ts';
import type { Console } from '../console/console.ts';
import { runSession } from '../console/run.ts';
import type { FrontEnd } from '../front-end.ts';
import type { Options } from '../startup/options.ts';
import { Startup } from '../startup/sequence.ts';
import { Channel } from './channel.ts';
import { groupOf } from './notifications.ts';
import { MiServer } from './server.ts';

function converse(console: Console, options: Options, channel: Channel, version: number): never {
  const { session } = console;
  channel.log = () => console.out.log;
  const server = new MiServer(session, channel, version, 'main');
  server.notify('thread-group-added', { id: groupOf(session.debug.inferior) });
  const startup = new Startup(session, options, (action) => console.perform(action));
  startup.run();
  if (options.isBatch) throw new Exit(startup.succeeded ? undefined : 1);
  session.out.flush();
  channel.prompt();
  for (;;) {
    let line: string | undefined = '';
    if (!console.perform(() => (line = console.readLine('', 'answer')))) channel.prompt();
    else if (line === undefined) throw new Exit();
    else server.serve(line);
  }
}

/** GDB/MI on the standard streams. It is a console whose text is wrapped in records. */
export function miFrontEnd(version: number): FrontEnd {
  return (options, main, streams, interrupt) => {
    const channel = new Channel(streams);
    return runSession(
      options,
      main,
      channel,
      interrupt,
      (console) => converse(console, options, channel, version),
      true,
    );
  };
}
