import { systemProcesses, systemTable } from '../../../control/process/system.ts';
import { paddedAddress } from '../../../expr/print/address.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { type Call, type MiCommand, type MiCommands, sameAs, sameWithWords } from '../command.ts';
import { coreOf, frameTuple, threadTuple } from '../frames.ts';
import { groupOf } from '../notifications.ts';
import { NamedList, Pairs, type Tuple } from '../records.ts';
import { exitCodeText } from '../stops.ts';
import type { Inferior } from '../../../control/inferior.ts';
import { quoteFileName } from '../../../support/quoting.ts';

function run(call: Call, line: string): void {
  if (call.words.includes('--reverse'))
    throw new DebuggerError('Reverse execution is not supported in gander.');
  call.console(`${line}${call.server.runsInBackground ? ' &' : ''}`);
}

function moving(command: string): MiCommand {
  return (call) => run(call, `${command} ${call.words.join(' ')}`);
}

function start(call: Call): void {
  const { given, rest } = call.options('--start');
  if (rest.length > 0) throw new DebuggerError(`Invalid argument: ${rest[0]}`);
  run(call, given.has('--start') ? 'start' : 'run');
}

function returnEarly(call: Call): Tuple {
  call.quietly(() => call.console(`return ${call.words.join(' ')}`));
  return { frame: frameTuple(call.session, call.debug.requireFrame(), { args: true }) };
}

function threadInfo({ session, debug, words }: Call): Tuple {
  debug.inferior.prefetchStacks();
  const threads = debug.threads.filter(
    ({ globalNumber }) => words.length === 0 || words[0] === String(globalNumber),
  );
  return {
    threads: threads.map((each) => threadTuple(session, each)),
    'current-thread-id': words.length === 0 ? debug.thread?.globalNumber : undefined,
  };
}

function selectThread(call: Call): Tuple {
  const { debug, session } = call;
  if (call.words.length !== 1) throw call.fault('USAGE: threadnum.');
  const [id] = call.words;
  const thread = debug.threads.find(({ globalNumber }) => String(globalNumber) === id);
  if (!thread) throw new DebuggerError(`Thread ID ${id} not known.`);
  debug.selectThread(thread);
  thread.selectedLevel = 0;
  return {
    'new-thread-id': id,
    frame: thread.isRunning ? undefined : frameTuple(session, thread.selectedFrame, { args: true }),
  };
}

function inferiorNamed({ debug }: Call, id: string): Inferior {
  const inferior = debug.inferiors.find((each) => groupOf(each) === id);
  if (!inferior) throw new DebuggerError(`Non-existent thread group id '${id.replace(/^i/, '')}'`);
  return inferior;
}

function listGroups(call: Call): Tuple {
  const { session, debug } = call;
  const { given, rest } = call.options('--available --recurse:');
  if (given.has('--available'))
    return { groups: availableProcesses(call, rest, given.get('--recurse') === '1') };
  const threadsOf = ({ threads }: Inferior): Tuple[] => threads.map((each) => threadTuple(session, each));
  if (rest.length === 1) return { threads: threadsOf(inferiorNamed(call, rest[0])) };
  const groups = (rest.length > 0 ? rest.map((id) => inferiorNamed(call, id)) : debug.inferiors).map(
    (inferior) => {
      const { pid, exitCode, executable, threads } = inferior;
      const cores = [...new Set(threads.flatMap((each) => coreOf(each) ?? []))].sort();
      return {
        id: groupOf(inferior),
        type: 'process',
        'exit-code': pid === undefined && exitCode !== undefined ? exitCodeText(exitCode) : undefined,
        pid,
        executable: executable?.path,
        cores: cores.length > 0 ? cores : undefined,
        threads: given.get('--recurse') === '1' ? threadsOf(inferior) : undefined,
      };
    },
  );
  return { groups };
}

/** The processes of this machine, for a client's list of those to attach to. */
function availableProcesses({ debug }: Call, wanted: readonly string[], withThreads: boolean): Tuple[] {
  return systemProcesses(debug.inferior)
    .filter(({ pid }) => wanted.length === 0 || wanted.includes(`i${pid}`))
    .map(({ pid, command, user, cores, threads }) => ({
      id: pid,
      type: 'process',
      description: command,
      user,
      cores,
      threads: withThreads ? threads.map(({ tid, core }) => ({ id: tid, core })) : undefined,
    }));
}

function infoSystem(call: Call): Tuple {
  const { columns, rows } = systemTable(call.debug.inferior, call.expect('[INFOTYPE]').at(0) ?? '');
  const hdr = columns.map((colhdr, at) => ({ width: 10, alignment: -1, col_name: `col${at}`, colhdr }));
  const items = rows.map((row) => new Pairs(row.map((cell, at) => [`col${at}`, cell])));
  return {
    OSDataTable: { nr_rows: rows.length, nr_cols: hdr.length, hdr, body: new NamedList('item', items) },
  };
}

function addInferior(call: Call): Tuple {
  const { given } = call.options('--no-connection');
  call.console(`add-inferior${given.has('--no-connection') ? ' -no-connection' : ''}`);
  const { inferiors, inferior } = call.debug;
  const isShared = inferior.target?.execution && !given.has('--no-connection');
  return {
    inferior: groupOf(inferiors[inferiors.length - 1]),
    connection: isShared ? { number: 1, name: inferior.target?.kind } : undefined,
  };
}

function removeInferior(call: Call): void {
  const { debug } = call;
  const inferior = inferiorNamed(call, call.expect('GROUP')[0]);
  const other = debug.inferiors.find((each) => each !== inferior);
  if (inferior.target) throw new DebuggerError('cannot remove an active inferior');
  if (!other) throw new DebuggerError('Cannot remove last inferior');
  if (debug.inferior === inferior) debug.selectInferior(other);
  call.console(`remove-inferiors ${inferior.number}`);
}

function selectTarget(call: Call): Tuple {
  const { debug, session, server, words } = call;
  call.console(`target ${words.join(' ')}`);
  server.resultClass = 'connected';
  const frame = debug.inferior.target?.kind === 'core' ? debug.frame : undefined;
  return { frame: frame && frameTuple(session, frame, { args: true }) };
}

function detach(call: Call): void {
  const [id] = call.expect('[PID]');
  const inferior =
    id === undefined
      ? call.debug.inferior
      : call.debug.inferiors.find((each) => groupOf(each) === id || String(each.pid) === id);
  if (!inferior) throw new DebuggerError('Thread group is empty');
  call.debug.selectInferior(inferior);
  call.console('detach');
}

function download(call: Call): Tuple {
  call.console(`load ${call.words.map(quoteFileName).join(' ')}`);
  return { address: paddedAddress(call.debug.inferior, call.debug.requireFrame().pc) };
}

export const RUNNING_COMMANDS: MiCommands = {
  'exec-run': start,
  'exec-continue': (call) => run(call, 'continue'),
  'exec-next': moving('next'),
  'exec-step': moving('step'),
  'exec-next-instruction': moving('nexti'),
  'exec-step-instruction': moving('stepi'),
  'exec-finish': (call) => run(call, 'finish'),
  'exec-until': moving('until'),
  'exec-jump': moving('jump'),
  'exec-return': returnEarly,
  'exec-interrupt': (call) => call.debug.background?.run.course.execution.interrupt(),
  'exec-abort': (call) => call.console('kill'),
  'exec-arguments': sameAs('set args'),
  'thread-info': threadInfo,
  'thread-select': selectThread,
  'thread-list-ids': ({ debug: { threads, thread } }) => ({
    'thread-ids': new Pairs(threads.map(({ globalNumber }) => ['thread-id', globalNumber])),
    'current-thread-id': thread?.globalNumber,
    'number-of-threads': threads.length,
  }),
  'list-thread-groups': listGroups,
  'info-os': infoSystem,
  'add-inferior': addInferior,
  'remove-inferior': removeInferior,
  'target-select': selectTarget,
  'target-attach': sameWithWords('attach'),
  'target-detach': detach,
  'target-disconnect': sameAs('disconnect'),
  'target-download': download,
  'target-flash-erase': sameAs('flash-erase'),
  'target-file-put': sameWithWords('remote put', quoteFileName),
  'target-file-get': sameWithWords('remote get', quoteFileName),
  'target-file-delete': sameWithWords('remote delete', quoteFileName),
};
