import { checkAction } from '../../control/trace/actions.ts';
import type { Tracepoint } from '../../control/trace/tracepoint.ts';
import { DEFAULT_COLLECT } from '../../control/trace/settings.ts';
import { DebuggerError } from '../../support/errors.ts';
import { warn } from '../../support/output.ts';
import type { Script } from '../../support/script.ts';
import { numbersIn, requireArgument, splitFirst } from '../arguments.ts';
import { setBreakpoint } from '../breakpoints/create.ts';
import { listBreakpoints } from '../breakpoints/info.ts';
import { saveBreakpoints } from '../breakpoints/save.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { completeExpression, completeFile } from '../table/completers.ts';

function* tracepointsIn(session: Session, list: string): Generator<Tracepoint> {
  for (const { number, word } of numbersIn(session, list)) {
    const found = session.debug.tracing.tracepoints.find((each) => each.number === number);
    if (found) yield found;
    else
      session.print(
        number > 0 ? `No tracepoint number ${number}.\n` : `bad tracepoint number at or near '${word}'\n`,
      );
  }
}

function namedOrNewest(session: Session, list: string): Tracepoint[] {
  if (list) return [...tracepointsIn(session, list)];
  const newest = session.debug.tracing.tracepoints.slice(-1);
  if (newest.length === 0) session.print('No previous tracepoint\n');
  return newest;
}

/** Reads actions, and refuses a bad line as soon as it is typed. */
function readActions(session: Session, tracepoint: Tracepoint): Script {
  const { input } = session;
  const check = (line: string | undefined): string | undefined => {
    if (line !== undefined && !/^\s*(#|end\s*$|$)|\\$/.test(line)) checkAction(tracepoint, line);
    return line;
  };
  if (!input.isFile)
    session.input = {
      isFile: false,
      next: (prompt) => (prompt ? check(input.next(prompt)) : input.next(prompt)),
    };
  try {
    const script = session.interpreter.takeBody(
      'commands',
      `Enter actions for tracepoint ${tracepoint.number}, one per line.`,
    );
    for (const { text } of script.flatMap((statement) => [statement, ...(statement.body ?? [])])) check(text);
    return script;
  } finally {
    session.input = input;
  }
}

function actions(session: Session, args: string): void {
  const tracepoint = namedOrNewest(session, args).at(0);
  if (!tracepoint) return;
  const script = readActions(session, tracepoint);
  session.debug.breakpoints.change(tracepoint, () => (tracepoint.commands = script));
}

function passcount(session: Session, args: string): void {
  if (!args) throw new DebuggerError('passcount command requires an argument (count + optional TP num)');
  const [word, list] = splitFirst(args);
  const count = Number(word);
  if (!Number.isSafeInteger(count) || count < 0) throw new DebuggerError(`Invalid pass count "${word}".`);
  if (/^all\s/.test(list)) throw new DebuggerError('Junk at end of arguments.');
  for (const tracepoint of list === 'all'
    ? session.debug.tracing.tracepoints
    : namedOrNewest(session, list)) {
    session.debug.breakpoints.change(tracepoint, () => (tracepoint.passCount = count));
    if (session.fromUser) session.print(`Setting tracepoint ${tracepoint.number}'s passcount to ${count}\n`);
  }
}

function deleteTracepoints(session: Session, args: string): void {
  const { tracing, breakpoints } = session.debug;
  if (
    !args &&
    session.fromUser &&
    tracing.tracepoints.length > 0 &&
    !session.confirm('Delete all tracepoints? ')
  )
    return;
  if (args) session.execute(`delete breakpoints ${args}`);
  else for (const tracepoint of tracing.tracepoints) breakpoints.delete(tracepoint);
}

function switcher(verb: 'enable' | 'disable'): Command {
  return {
    name: `${verb} tracepoints`,
    help: `Switch tracepoints ${verb === 'enable' ? 'on' : 'off'}, also in a running trace.\nUsage: ${verb} tracepoints [LIST]\nWithout a list, all are switched.`,
    run(session, args) {
      const list = args || session.debug.tracing.tracepoints.map(({ number }) => number).join(' ');
      if (list) session.execute(`${verb} breakpoints ${list}`);
    },
  };
}

function infoTracepoints(session: Session, args: string): void {
  if (!listBreakpoints(session, session.debug.tracing.tracepoints, args))
    session.print(args ? `No tracepoint matching '${args}'.\n` : 'No tracepoints.\n');
  const usual = session.settings.get(DEFAULT_COLLECT);
  if (usual) session.print(`default collect ${usual} \n`);
}

function saveTracepoints(session: Session, args: string): void {
  const { tracepoints, variables } = session.debug.tracing;
  const usual = session.settings.get(DEFAULT_COLLECT);
  const head = variables.all
    .filter(({ builtin }) => !builtin)
    .map(({ name, initial }) => `tvariable $${name}${initial ? ` = ${initial}` : ''}\n`);
  saveBreakpoints(session, args, tracepoints, head.join('') + (usual && `set default-collect ${usual}\n`));
}

function tvariable(session: Session, args: string): void {
  const { variables } = session.debug.tracing;
  if (requireArgument(args, 'Syntax is $NAME [ = EXPR ]')[0] !== '$')
    throw new DebuggerError("Name of trace variable should start with '$'");
  const match = /^\$(\w*)\s*(?:=(.*))?$/s.exec(args);
  if (!match) throw new DebuggerError('Syntax must be $NAME [ = EXPR ]');
  const [, name, text] = match;
  const initial = text === undefined ? 0n : BigInt.asIntN(64, session.evaluate(text).toInteger());
  const news = variables.named(name) ? 'now has' : 'created, with';
  variables.define(name, initial);
  session.print(`Trace state variable $${name} ${news} initial value ${initial}.\n`);
}

function deleteVariables(session: Session, args: string): void {
  const { variables } = session.debug.tracing;
  if (!args && session.fromUser && !session.confirm('Delete all trace state variables? ')) return;
  for (const word of args ? args.split(/\s+/) : variables.all.map(({ name }) => `$${name}`)) {
    const variable = variables.named(word.slice(1));
    if (word[0] !== '$') warn(session.out, `Name "${word}" not prefixed with '$', ignoring`);
    else if (variable) variables.delete(variable);
    else warn(session.out, `No trace variable named "${word}", not deleting`);
  }
}

function infoVariables(session: Session): void {
  const { tracing, inferior } = session.debug;
  const { variables } = tracing;
  if (variables.all.length === 0) return session.print('No trace state variables.\n');
  const missing = inferior.traceView || tracing.isRunning ? '<unknown>' : '<undefined>';
  const rows = variables.all.map((each) => [
    `$${each.name}`,
    `${each.initial}`,
    `${variables.valueOf(each) ?? missing}`,
  ]);
  for (const [name, initial, current] of [['Name', 'Initial', 'Current'], ...rows])
    session.print(`${name.padEnd(15)} ${initial.padEnd(11)} ${current.padEnd(11)} \n`);
}

function action(name: string, help: string, more: Partial<Command> = {}): Command {
  return {
    name,
    helpClass: 'tracepoints',
    help,
    complete: completeExpression,
    ...more,
    run() {
      throw new DebuggerError('This command can only be used in a tracepoint actions list.');
    },
  };
}

export const DEFINING_COMMANDS: readonly Command[] = [
  {
    name: 'trace',
    aliases: ['trac', 'tra', 'tr', 'tp'],
    helpClass: 'breakpoints',
    help: 'Set a tracepoint: a place where data is collected, and the program goes on.\nUsage: trace [LOCATION] [if CONDITION]\n"actions" says what to collect, and "tstart" begins. $tpnum is the newest one\'s number.',
    complete: completeLocation,
    run(session, args) {
      const made = setBreakpoint(session, args, { type: 'tracepoint' });
      if (made) session.debug.setIntegerVariable('tpnum', made.number);
    },
  },
  {
    name: 'actions',
    helpClass: 'tracepoints',
    block: 'commands',
    help: 'Say what a tracepoint does.\nUsage: actions [NUMBER]\n"collect", "teval" and "while-stepping" lines follow, and then "end". Without a number they go to the newest.',
    run: actions,
  },
  action(
    'collect',
    'An action: record the values of expressions.\nUsage: collect[/s[LIMIT]] EXPRESSION, ...\n$regs, $args, $locals and $_ret stand for all registers, arguments, local variables and the return address.\nWith /s, the strings that character pointers point to are recorded too.',
  ),
  action('teval', 'An action: evaluate expressions, and record nothing.\nUsage: teval EXPRESSION, ...'),
  action(
    'while-stepping',
    'An action: step some instructions, and collect after each.\nUsage: while-stepping COUNT\nIts own actions follow, and then "end".',
    { aliases: ['stepping', 'ws'], block: 'commands' },
  ),
  {
    name: 'passcount',
    helpClass: 'tracepoints',
    help: 'End the trace when a tracepoint has been hit so many times.\nUsage: passcount COUNT [LIST|all]',
    run: passcount,
  },
  {
    name: 'delete tracepoints',
    aliases: ['delete tr'],
    repeat: false,
    help: 'Delete tracepoints.\nUsage: delete tracepoints [LIST]\nWithout a list, all are deleted.',
    run: deleteTracepoints,
  },
  switcher('enable'),
  switcher('disable'),
  {
    name: 'info tracepoints',
    aliases: ['info tp'],
    help: 'List tracepoints, with their actions.\nUsage: info tracepoints [LIST]',
    run: infoTracepoints,
  },
  {
    name: 'save tracepoints',
    aliases: ['save-tracepoints'],
    complete: completeFile,
    help: 'Write the tracepoints to a file that "source" sets them from.\nUsage: save tracepoints FILE',
    run: saveTracepoints,
  },
  {
    name: 'tvariable',
    helpClass: 'tracepoints',
    help: 'Define a trace state variable: an integer on the target, for actions and conditions.\nUsage: tvariable $NAME [= EXPRESSION]',
    run: tvariable,
  },
  {
    name: 'delete tvariable',
    repeat: false,
    help: 'Delete trace state variables.\nUsage: delete tvariable [$NAME]...\nWithout a name, all are deleted.',
    run: deleteVariables,
  },
  { name: 'info tvariables', help: 'List the trace state variables, with their values.', run: infoVariables },
];
