import { toAddress } from '../../expr/operators/kinds.ts';
import type { Frame } from '../../stack/frame.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeLocation } from '../table/complete-location.ts';
import { printFrame } from './print-frame.ts';

type FrameAction = (session: Session, frame: Frame) => void;

function findFrame(session: Session, accept: (frame: Frame) => boolean, missing: string): Frame {
  for (const frame of session.debug.requireFrame().stack) if (accept(frame)) return frame;
  throw new DebuggerError(missing);
}

function frameAtLevel(session: Session, args: string): Frame {
  if (!args) throw new DebuggerError('Missing level argument');
  const level = session.evaluateNumber(args);
  if (!session.debug.frame) throw new DebuggerError('No registers.');
  return findFrame(session, (frame) => frame.level === level, `No frame at level ${args}.`);
}

function frameOfFunction(session: Session, name: string): Frame {
  if (!name) throw new DebuggerError('Missing function name argument');
  const { space } = session.debug.inferior;
  const isIt = (frame: Frame): boolean => frame.function?.name === name || frame.functionName === name;
  const exists = (): boolean => space.lookUp(name) !== undefined || space.linkerSymbol(name) !== undefined;
  for (const frame of session.debug.requireFrame().stack) if (isIt(frame)) return frame;
  throw new DebuggerError(exists() ? `No frame for function "${name}".` : `Function "${name}" not defined.`);
}

function frameAtAddress(session: Session, args: string): Frame {
  if (!args) throw new DebuggerError('Missing address argument to view a frame');
  const address = toAddress(session.evaluate(args), session.debug.context());
  return findFrame(session, ({ id }) => id.cfa === address, `No frame at address ${args}.`);
}

/** A command that takes a frame in any of the ways to name one. Alone, it takes the selected frame. */
export function frameCommands(command: Omit<Command, 'run'>, verb: string, act: FrameAction): Command[] {
  const { name } = command;
  const byNumber = (session: Session, args: string): Frame =>
    args ? frameAtLevel(session, args) : session.debug.requireFrame();
  const subcommand = (word: string, argument: string, by: string, find: typeof byNumber): Command => ({
    name: `${name} ${word}`,
    help: `${verb} a frame, ${by}.\nUsage: ${name} ${word} ${argument}`,
    complete: word === 'function' ? completeLocation : undefined,
    run: (session, args) => act(session, find(session, args)),
  });
  return [
    { ...command, run: (session, args) => act(session, byNumber(session, args)) },
    subcommand('level', 'NUMBER', 'by its number in the backtrace', frameAtLevel),
    subcommand('function', 'NAME', 'the innermost of a function', frameOfFunction),
    subcommand('address', 'ADDRESS', 'by the stack address that "info frame" gives for it', frameAtAddress),
  ];
}

export function selectFrame({ debug }: Session, frame: Frame): void {
  if (debug.thread) debug.thread.selectedLevel = frame.level;
}

function selectAndPrint(session: Session, frame: Frame): void {
  selectFrame(session, frame);
  printFrame(session, frame, 'source-and-location', { numbered: true });
}

/** With a count, going too far stops at the last frame; without one, it is an error. */
function mover(direction: 1 | -1, act: FrameAction): Command['run'] {
  return (session, args) => {
    let frame = session.debug.requireFrame();
    let steps = direction * (args ? session.evaluateNumber(args) : 1);
    for (; steps !== 0; steps -= Math.sign(steps)) {
      const next = steps > 0 ? frame.caller : frame.callee;
      if (!next) break;
      frame = next;
    }
    if (steps !== 0 && !args) {
      throw new DebuggerError(
        steps > 0
          ? 'Initial frame selected; you cannot go up.'
          : 'Bottom (innermost) frame selected; you cannot go down.',
      );
    }
    act(session, frame);
  };
}

export const SELECT_COMMANDS: readonly Command[] = [
  ...frameCommands(
    {
      name: 'frame',
      aliases: ['f'],
      helpClass: 'stack',
      help: 'Select a frame and show it, or show the selected one.\nUsage: frame [NUMBER]',
    },
    'Select and show',
    selectAndPrint,
  ),
  ...frameCommands(
    {
      name: 'select-frame',
      helpClass: 'stack',
      help: 'Select a frame without showing it.\nUsage: select-frame [NUMBER]',
    },
    'Select',
    selectFrame,
  ),
  {
    name: 'up',
    helpClass: 'stack',
    help: 'Select and show the frame that called this one.\nUsage: up [COUNT]',
    run: mover(1, selectAndPrint),
  },
  {
    name: 'down',
    aliases: ['dow', 'do'],
    helpClass: 'stack',
    help: 'Select and show the frame that this one called.\nUsage: down [COUNT]',
    run: mover(-1, selectAndPrint),
  },
  {
    name: 'up-silently',
    helpClass: 'stack',
    help: 'Do what "up" does, without printing.\nUsage: up-silently [COUNT]',
    run: mover(1, selectFrame),
  },
  {
    name: 'down-silently',
    helpClass: 'stack',
    help: 'Do what "down" does, without printing.\nUsage: down-silently [COUNT]',
    run: mover(-1, selectFrame),
  },
];
