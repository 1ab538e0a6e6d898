import type { Register } from '../../arch/architecture.ts';
import { paddedAddress, printSymbolic } from '../../expr/print/address.ts';
import { registerValue } from '../../expr/symbol-values.ts';
import { hex, readUnsigned } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { splitWords } from '../arguments.ts';
import { listBreakpoints } from '../breakpoints/info.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeFile } from '../table/completers.ts';
import { Exit } from '../user-interface.ts';
import { DEPRECATION_COMMANDS } from './deprecation.ts';
import { report } from './report.ts';
import { SYMBOL_DUMP_COMMANDS } from './symbols.ts';

type ValueColumn = 'Raw value' | 'Cooked value' | '';

function registerText({ debug }: Session, register: Register, column: ValueColumn): string {
  if (!column) return '';
  if (column === 'Raw value' && register.parts) return '<cooked>';
  const frame = debug.thread?.stack.innermost;
  if (!frame) return '<invalid>';
  const value = registerValue(debug.inferior, register, frame);
  return value.absence ? '<unavailable>' : hex(readUnsigned(value.bytes, value.byteOrder), value.size * 2);
}

function* registerLines(session: Session, column: ValueColumn): Generator<string> {
  const { registers } = session.debug.inferior.arch;
  const row = (name: string, numbers: readonly (string | number)[], type: string, value: string): string => {
    const cells = numbers.map((number, index) => String(number).padStart([4, 4, 6, 7][index]));
    return ` ${name.padEnd(10)} ${cells.join(' ')} ${type.padEnd(15)} ${value}`;
  };
  yield row('Name', ['Nr', 'Rel', 'Offset', 'Size'], ' Type', ` ${column}`.trimEnd());
  let [number, offset] = [0, 0];
  for (const group of [registers.filter(({ parts }) => !parts), registers.filter(({ parts }) => parts)]) {
    for (const [index, register] of group.entries()) {
      const { name, type } = register;
      const typeName =
        type.name ?? session.debug.languageOf(undefined).typeName(type, session.debug.inferior);
      yield row(
        name,
        [number++, index, offset, type.size],
        typeName,
        registerText(session, register, column),
      );
      offset += type.size;
    }
  }
}

function registerDump(name: string, summary: string, column: ValueColumn): Command {
  return {
    name: `maintenance print ${name}`,
    help: `${summary}\nUsage: maintenance print ${name} [OUTPUT]`,
    complete: completeFile,
    run: (session, args) => report(session, registerLines(session, column), splitWords(args).at(0)),
  };
}

/** Between commands, the debugger's only breakpoint of its own is the one in the dynamic linker. */
function infoBreakpoints(session: Session, args: string): void {
  const { inferior, breakpoints } = session.debug;
  const listed = listBreakpoints(session, breakpoints.all, args);
  const notifier = inferior.target?.execution && !args ? inferior.libraries.notifier : undefined;
  if (notifier === undefined) return listed ? undefined : session.execute(`info breakpoints ${args}`);
  const address = paddedAddress(inferior, notifier);
  if (!listed) session.print(`Num     Type           Disp Enb ${'Address'.padEnd(address.length)} What\n`);
  session.print(`-1      shlib events   keep y   ${address}`);
  printSymbolic(inferior, notifier, ' ', session.out);
  session.print('\n');
}

function internalProblem(kind: 'error' | 'warning'): Command {
  return {
    name: `maintenance internal-${kind}`,
    help: `Act as if the debugger had found a fault of its own, and ask whether to quit.\nUsage: maintenance internal-${kind} [MESSAGE]${kind === 'error' ? '\nGoing on ends the command with an error.' : ''}`,
    run(session, args) {
      session.out.error(`internal-${kind}: ${args}\n`);
      if (session.confirm('Quit this debugging session? ')) throw new Exit(1);
      if (kind === 'error') throw new DebuggerError('Command aborted.');
    },
  };
}

export const MAINTENANCE_COMMANDS: readonly Command[] = [
  {
    name: 'maintenance',
    aliases: ['mt'],
    helpClass: 'internals',
    help: "Look into the debugger's own workings.",
  },
  {
    name: 'maintenance info',
    aliases: ['maintenance i'],
    help: "Show the debugger's tables for the program.",
  },
  { name: 'maintenance print', help: "Dump the debugger's symbols or registers." },
  {
    name: 'maintenance info breakpoints',
    help: "List breakpoints, and with negative numbers the debugger's own.\nUsage: maintenance info breakpoints [LIST]",
    run: infoBreakpoints,
  },
  registerDump('registers', 'List the registers, with their sizes and types.', ''),
  registerDump(
    'raw-registers',
    'List the registers, with the values of those that the target has.',
    'Raw value',
  ),
  registerDump(
    'cooked-registers',
    'List the registers, with the values also of those made from others.',
    'Cooked value',
  ),
  {
    name: 'maintenance print dummy-frames',
    help: 'List the function calls that the debugger has begun, and that have not returned.',
    run(session) {
      for (const thread of session.debug.threads) {
        for (const { stackPointer, returnAddress } of thread.dummyFrames) {
          session.print(
            `${thread.label}: id={stack=${hex(stackPointer)},code=${hex(returnAddress)}}, ptid=${thread.targetId}\n`,
          );
        }
      }
    },
  },
  { name: 'maintenance flush', help: 'Forget something that has been worked out.' },
  {
    name: 'maintenance flush register-cache',
    help: 'Forget the frames that have been unwound, and the registers found in them.',
    run(session) {
      for (const thread of session.debug.threads) thread.forgetStack();
      if (session.fromUser) session.print('Register cache flushed.\n');
    },
  },
  internalProblem('error'),
  internalProblem('warning'),
  ...SYMBOL_DUMP_COMMANDS,
  ...DEPRECATION_COMMANDS,
];
