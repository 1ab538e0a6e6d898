import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import type { Inferior } from '../../control/inferior.ts';
import type { Library } from '../../control/process/libraries.ts';
import { paddedAddress } from '../../expr/print/address.ts';
import { cached } from '../../support/lazy.ts';
import { breakpointResults } from './breakpoints.ts';
import { formatRecord, Pairs, type Tuple } from './records.ts';
import type { MiServer } from './server.ts';
import { exitCodeText } from './stops.ts';

export const groupOf = ({ number }: Inferior): string => `i${number}`;

export function libraryTuple(
  inferior: Inferior,
  { name, module, symbolsUnread }: Library,
  isNews = false,
): Tuple {
  const text = module?.sections.find((section) => section.name === '.text');
  return {
    id: name,
    'target-name': name,
    'host-name': module?.path ?? name,
    'symbols-loaded': Number(!isNews && !!module && !symbolsUnread),
    'thread-group': groupOf(inferior),
    ranges: [
      text ? { from: paddedAddress(inferior, text.start), to: paddedAddress(inferior, text.end) } : {},
    ],
  };
}

function breakpointNews(server: MiServer): (() => void)[] {
  const { events, breakpoints } = server.session.debug;
  let told = new WeakMap<Breakpoint, string>();
  const isOwnDoing = (): boolean => /^(break|dprintf|catch)-/.test(server.serving ?? '');
  const tell = (name: string, breakpoint: Breakpoint): void => {
    const results = new Pairs(breakpointResults(server, breakpoint));
    const text = formatRecord('', results);
    if (!isOwnDoing() && told.get(breakpoint) !== text && breakpoints.all.includes(breakpoint))
      server.notify(name, results);
    told.set(breakpoint, text);
  };
  return [
    // The next run counts its hits from nothing again.
    events.processEnded.on(() => (told = new WeakMap())),
    events.breakpointCreated.on((breakpoint) => tell('breakpoint-created', breakpoint)),
    events.breakpointChanged.on((breakpoint) => tell('breakpoint-modified', breakpoint)),
    events.breakpointDeleted.on(
      ({ number }) => isOwnDoing() || server.notify('breakpoint-deleted', { id: number }),
    ),
  ];
}

function processNews(server: MiServer): (() => void)[] {
  const { debug } = server.session;
  const { events } = debug;
  const started = new Set(debug.inferiors.filter(({ target }) => target));
  const start = (inferior: Inferior): void => {
    if (!started.has(inferior))
      server.notify('thread-group-started', { id: groupOf(inferior), pid: inferior.pid });
    started.add(inferior);
  };
  // A process that calls exec keeps its target, and its group goes on.
  const endIfEmpty = (inferior: Inferior): void => {
    if (inferior.target || inferior.threads.length > 0 || !started.delete(inferior)) return;
    const code = inferior.exitCode === undefined ? undefined : exitCodeText(inferior.exitCode);
    server.notify('thread-group-exited', { id: groupOf(inferior), 'exit-code': code });
  };
  return [
    events.inferiorAdded.onFirst((inferior) =>
      server.notify('thread-group-added', { id: groupOf(inferior) }),
    ),
    events.inferiorRemoved.on((inferior) => server.notify('thread-group-removed', { id: groupOf(inferior) })),
    events.threadCreated.onFirst(({ inferior, globalNumber }) => {
      start(inferior);
      server.notify('thread-created', { id: globalNumber, 'group-id': groupOf(inferior) });
    }),
    events.threadExited.on(({ inferior, globalNumber }) => {
      server.notify('thread-exited', { id: globalNumber, 'group-id': groupOf(inferior) });
      endIfEmpty(inferior);
    }),
    events.processEnded.on(endIfEmpty),
  ];
}

/** A library that is opened again, as for a new symbol file, has not been loaded again. */
function libraryNews(server: MiServer): (() => void)[] {
  const { debug } = server.session;
  const { events } = debug;
  const told = new Map<Inferior, Set<string>>();
  const names = (): Set<string> => cached(told, debug.inferior, () => new Set());
  return [
    events.processEnded.on((inferior) => told.delete(inferior)),
    events.libraryOpened.on((library) => {
      if (!names().has(library.name))
        server.notify('library-loaded', libraryTuple(debug.inferior, library, true));
      names().add(library.name);
    }),
    events.libraryUnloaded.on(({ name, module }) => {
      names().delete(name);
      server.notify('library-unloaded', {
        id: name,
        'target-name': name,
        'host-name': module?.path ?? name,
        'thread-group': groupOf(debug.inferior),
      });
    }),
  ];
}

/** Tells a client of what happens in the debugger. Gives the functions that end that. */
export function subscribe(server: MiServer): (() => void)[] {
  const { events } = server.session.debug;
  return [
    ...breakpointNews(server),
    ...processNews(server),
    ...libraryNews(server),
    events.settingChanged.on(
      ({ name, text }) =>
        (server.serving ?? 'interpreter-exec') !== 'interpreter-exec' ||
        server.notify('cmd-param-changed', { param: name, value: text }),
    ),
    events.traceFrameChanged.on(({ traceView }) => {
      const frame = traceView?.frame;
      const tracepoint =
        frame && (server.session.debug.tracing.tracepointFor(frame.tracepoint)?.number ?? frame.tracepoint);
      if (server.serving !== 'trace-find')
        server.notify(frame ? 'traceframe-changed' : 'traceframe-changed,end', {
          num: frame?.number,
          tracepoint,
        });
    }),
    events.stateVariableChanged.on(
      ({ change, name, initial }) =>
        server.serving === 'trace-define-variable' ||
        server.notify(`tsv-${change}`, { name, initial: change === 'deleted' ? undefined : String(initial) }),
    ),
    events.valueAssigned.on(({ inferior, address, length }) => {
      if (/^(var-assign|data-write)/.test(server.serving ?? '')) return;
      const type = inferior.space.moduleAt(address)?.sectionAt(address)?.executable ? 'code' : undefined;
      server.notify('memory-changed', {
        'thread-group': groupOf(inferior),
        addr: paddedAddress(inferior, address),
        len: `0x${length.toString(16)}`,
        type,
      });
    }),
  ];
}
