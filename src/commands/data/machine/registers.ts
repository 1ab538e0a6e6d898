import type { Register, RegisterGroup } from '../../../arch/architecture.ts';
import { holdsVector } from '../../../arch/index.ts';
import { printOptions } from '../../../expr/print/options.ts';
import { registerValue } from '../../../expr/symbol-values.ts';
import type { Frame } from '../../../stack/frame.ts';
import { hex, readUnsigned } from '../../../support/bytes.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { textOf } from '../../../support/output.ts';
import type { Session } from '../../session.ts';
import type { Command } from '../../table/command.ts';
import { completeWords } from '../../table/completers.ts';

const GROUPS: readonly RegisterGroup[] = ['general', 'float', 'vector', 'system', 'all', 'sse'];
const NAME_WIDTH = 15;
const RAW_WIDTH = 20;

function column(text: string, width: number): string {
  return `${text} `.padEnd(width);
}

/** A register's name, its bits, and what they mean. */
export function printRegister(session: Session, name: string, register: Register, frame: Frame): void {
  const { language, env } = session.debug.context();
  const value = registerValue(env, register, frame);
  const { shape, absence } = value;
  const shown = (format?: string): string =>
    textOf((out) =>
      language.printValue(value, printOptions(session.settings, { format, radixFormat: undefined }), out),
    );
  const { arch } = session.debug.inferior;
  const label = column(name, NAME_WIDTH);
  let text = shown('x');
  if (!absence && !holdsVector(shape)) {
    const bits = readUnsigned(value.bytes, value.byteOrder);
    const texts = { bits, hex: text, natural: shown(), raw: `(raw ${hex(bits, value.size * 2)})` };
    const [first, second] = shape.kind === 'float' ? [texts.natural, texts.raw] : [text, texts.natural];
    text =
      arch.describeRegister?.(register, texts) ??
      column(first, NAME_WIDTH + RAW_WIDTH - label.length) + second;
  }
  session.print(`${label}${text}\n`);
}

function printGroup(session: Session, group: RegisterGroup, frame: Frame): void {
  for (const register of session.debug.inferior.arch.registers) {
    if (register.groups.includes(group)) printRegister(session, register.name, register, frame);
  }
}

const NO_REGISTERS = 'The program has no registers now.';

function infoFloat(session: Session): void {
  const frame = session.debug.requireFrame(NO_REGISTERS);
  const { inferior } = session.debug;
  const { arch } = inferior;
  if (!arch.describeFloatUnit) return printGroup(session, 'float', frame);
  const lines = arch.describeFloatUnit((register) =>
    readUnsigned(registerValue(inferior, register, frame).bytes, arch.byteOrder),
  );
  session.print(`${lines.join('\n')}\n`);
}

function lister(fallback: RegisterGroup): Command['run'] {
  return (session, args) => {
    const frame = session.debug.requireFrame(NO_REGISTERS);
    for (const name of args ? args.split(/\s+/).map((word) => word.replace(/^\$/, '')) : [fallback]) {
      if (name === '') throw new DebuggerError('Missing register name');
      const register = session.debug.inferior.arch.registerNamed(name);
      const group = [
        ...GROUPS,
        ...session.debug.inferior.arch.registers.flatMap(({ groups }) => groups),
      ].find((each) => each.startsWith(name));
      if (register) printRegister(session, name, register, frame);
      else if (group) printGroup(session, group, frame);
      else throw new DebuggerError(`Invalid register \`${name}'`);
    }
  };
}

const complete = completeWords(({ debug }) => [
  ...debug.inferior.arch.registers.map(({ name }) => name),
  'pc',
  'sp',
  'fp',
  'ps',
  ...GROUPS,
]);

export const REGISTER_COMMANDS: readonly Command[] = [
  {
    name: 'info registers',
    aliases: ['info r'],
    help: `Show the selected frame's general registers, or those named.\nUsage: info registers [REGISTER|GROUP]...\nThe groups are ${GROUPS.join(', ')}.`,
    complete,
    run: lister('general'),
  },
  {
    name: 'info all-registers',
    help: 'Show all registers, floating-point and vector ones too.\nUsage: info all-registers [REGISTER|GROUP]...',
    complete,
    run: lister('all'),
  },
  { name: 'info float', help: 'Show the state of the floating-point unit.', run: infoFloat },
  {
    name: 'info vector',
    help: 'Show the vector registers.',
    run: (session) => printGroup(session, 'vector', session.debug.requireFrame(NO_REGISTERS)),
  },
];
