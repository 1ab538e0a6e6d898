import { NewestBreakpoints } from '../../../commands/breakpoints/create.ts';
import { readScript } from '../../../commands/script/reader.ts';
import type { Breakpoint } from '../../../control/breakpoints/breakpoint.ts';
import { BREAKPOINT_PENDING } from '../../../control/settings.ts';
import { Watchpoint } from '../../../control/watch/watchpoint.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { breakpointResults } from '../breakpoints.ts';
import { type Call, type MiCommand, type MiCommands, sameAs } from '../command.ts';
import type { Options } from '../input.ts';
import { Pairs, quote, type Tuple } from '../records.ts';
import { WATCH_NAMES } from '../stops.ts';

const LOCATION_OPTIONS =
  '-t -f -d -c: -i: -p: --force-condition --qualified --source: --function: --label: --line:';

function locationOf(call: Call, { given }: Options, linespec: string | undefined): string {
  const explicit = ['source', 'function', 'label', 'line'].flatMap((name) => {
    const value = given.get(`--${name}`);
    return value === undefined ? [] : `-${name} ${/[\s,]/.test(value) ? `'${value}'` : value}`;
  });
  if (explicit.length === 1 && given.has('--source'))
    throw call.fault('--source option requires --function, --label, or --line');
  if (explicit.length === 0 && linespec === undefined) throw call.fault('Missing <location>');
  return [...(given.has('--qualified') ? ['-qualified'] : []), ...explicit, linespec ?? ''].join(' ').trim();
}

function isExplicit({ given }: Options): boolean {
  return ['--source', '--function', '--label', '--line'].some((each) => given.has(each));
}

/** Runs a console command that makes a breakpoint, applies the options, and describes the result. */
function create(call: Call, line: string, { given }: Options): Pairs {
  const { debug, session } = call;
  const before = debug.breakpoints.lastNumber;
  const thread = given.has('-p')
    ? debug.threads.find(({ globalNumber }) => String(globalNumber) === given.get('-p'))
    : undefined;
  if (given.has('-p') && !thread) throw new DebuggerError(`Unknown thread ${given.get('-p')}.`);
  session.settings.with(BREAKPOINT_PENDING, given.has('-f') ? 'on' : 'off', () =>
    call.quietly(() => call.console(line)),
  );
  const made = debug.breakpoints.all.filter(({ number }) => number > before);
  for (const breakpoint of made) {
    try {
      debug.breakpoints.change(breakpoint, () => {
        if (given.has('-c')) breakpoint.setCondition(given.get('-c'), given.has('--force-condition'));
        if (given.has('-d')) breakpoint.setEnabled(false);
        if (given.has('-t')) breakpoint.disposition = 'del';
        Object.assign(breakpoint, {
          ignoreCount: Number(given.get('-i')) || 0,
          thread: thread ?? breakpoint.thread,
        });
      });
    } catch (error) {
      for (const each of made) debug.breakpoints.delete(each);
      debug.breakpoints.lastNumber = before;
      throw error;
    }
  }
  return new Pairs(made.flatMap((each) => breakpointResults(call.server, each)));
}

function insert(call: Call): Pairs {
  const options = call.options(`${LOCATION_OPTIONS} -h -a`);
  const { given, rest } = options;
  if (rest.length > (isExplicit(options) ? 0 : 1))
    throw call.fault(`Garbage following ${isExplicit(options) ? 'explicit location' : '<location>'}`);
  return create(
    call,
    `${given.has('-a') ? 'trace' : given.has('-h') ? 'hbreak' : 'break'} ${locationOf(call, options, rest.at(0))}`,
    options,
  );
}

function insertPrintf(call: Call): Pairs {
  const options = call.options(LOCATION_OPTIONS);
  const words = [...options.rest];
  const location = locationOf(call, options, isExplicit(options) ? undefined : words.shift());
  const format = words.shift();
  if (format === undefined) throw call.fault('Missing <format>');
  return create(call, `dprintf ${[location, quote(format), ...words].join(',')}`, options);
}

function watch(call: Call): Tuple {
  const { given, rest } = call.options('-a -r');
  if (rest.length !== 1)
    throw call.fault(rest.length === 0 ? 'Missing <expression>' : 'Garbage following <expression>');
  call.quietly(() => call.console(`${given.has('-a') ? 'a' : given.has('-r') ? 'r' : ''}watch ${rest[0]}`));
  const made = call.session.state(NewestBreakpoints).list.find((each) => each instanceof Watchpoint);
  return made ? { [WATCH_NAMES[made.access]]: { number: made.number, exp: made.what } } : {};
}

function table({ server, debug }: Call, breakpoints: readonly Breakpoint[]): Tuple {
  const hasAddresses = breakpoints.some((each) => 'locations' in each) && debug.inferior.arch.addressSize > 4;
  const columns = [
    [7, -1, 'number', 'Num'],
    [14, -1, 'type', 'Type'],
    [4, -1, 'disp', 'Disp'],
    [3, -1, 'enabled', 'Enb'],
    [hasAddresses ? 18 : 10, -1, 'addr', 'Address'],
    [40, 2, 'what', 'What'],
  ];
  const hdr = columns.map(([width, alignment, name, title]) => ({
    width,
    alignment,
    col_name: name,
    colhdr: title,
  }));
  const body = new Pairs(
    breakpoints.flatMap((each) => breakpointResults(server, each)),
    'list',
  );
  return { BreakpointTable: { nr_rows: breakpoints.length, nr_cols: hdr.length, hdr, body } };
}

function numbered(call: Call, word: string): Breakpoint {
  const breakpoint = call.debug.breakpoints.numbered(Number(word));
  if (!breakpoint)
    throw new DebuggerError(
      /^\d+$/.test(word) ? `No breakpoint number ${word}.` : `Bad breakpoint number '${word}'`,
    );
  return breakpoint;
}

function setCommands(call: Call): void {
  const { session, debug } = call;
  const [number, ...lines] = call.expect('NUMBER [COMMAND...]');
  const breakpoint = numbered(call, number);
  const { input } = session;
  lines.push('end');
  session.input = { isFile: true, next: () => lines.shift() };
  try {
    const commands = readScript(session);
    debug.breakpoints.change(breakpoint, () => (breakpoint.commands = commands));
  } finally {
    session.input = input;
  }
}

function setCondition(call: Call): void {
  const { given, rest } = call.options('--force');
  if (rest.length === 0) throw call.fault('Missing the <number> argument');
  const breakpoint = numbered(call, rest[0]);
  call.debug.breakpoints.change(breakpoint, () =>
    breakpoint.setCondition(rest.slice(1).join(' ') || undefined, given.has('--force')),
  );
}

function catchLibrary(event: string): MiCommand {
  return (call) => {
    const options = call.options('-t -d');
    if (options.rest.length !== 1)
      throw call.fault(
        options.rest.length === 0 ? 'Missing <library name>' : 'Garbage following the <library name>',
      );
    return create(call, `catch ${event} ${options.rest[0]}`, options);
  };
}

function catchException(event: string): MiCommand {
  return (call) => {
    const options = call.options('-t -r:');
    return create(call, `catch ${event} ${options.given.get('-r') ?? ''}`, options);
  };
}

export const BREAKPOINT_COMMANDS: MiCommands = {
  'break-insert': insert,
  'dprintf-insert': insertPrintf,
  'break-watch': watch,
  'break-list': (call) => table(call, call.debug.breakpoints.all),
  'break-info': (call) =>
    table(
      call,
      call.debug.breakpoints.all.filter(
        ({ number }) => call.words.length === 0 || call.words.includes(String(number)),
      ),
    ),
  'break-commands': setCommands,
  'break-condition': setCondition,
  'break-after': sameAs('ignore'),
  'break-delete': sameAs('delete breakpoints'),
  'break-disable': sameAs('disable breakpoints'),
  'break-enable': sameAs('enable breakpoints'),
  'break-passcount'(call) {
    const [number, count] = call.expect('TRACEPOINT COUNT');
    if (!call.debug.tracing.tracepoints.some((each) => String(each.number) === number))
      throw new DebuggerError(`Could not find tracepoint ${number}`);
    call.quietly(() => call.console(`passcount ${count} ${number}`));
  },
  'catch-load': catchLibrary('load'),
  'catch-unload': catchLibrary('unload'),
  'catch-throw': catchException('throw'),
  'catch-rethrow': catchException('rethrow'),
  'catch-catch': catchException('catch'),
  'fix-multi-location-breakpoint-output': ({ server }) => void server.fixes.add('locations'),
  'fix-breakpoint-script-output': ({ server }) => void server.fixes.add('script'),
};
