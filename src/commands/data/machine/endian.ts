import { DebuggerError } from '../../../support/errors.ts';
import type { Session } from '../../session.ts';
import { parseChoice } from '../../support/setting-values.ts';
import type { Command } from '../../table/command.ts';
import { completeWords } from '../../table/completers.ts';

const CHOICES = ['auto', 'big', 'little'];

/** Each architecture has one byte order, so naming an order can only confirm it. */
class ByteOrderChoice {
  named = false;
}

function showEndian(session: Session): void {
  const { byteOrder } = session.debug.inferior.arch;
  session.print(
    session.state(ByteOrderChoice).named
      ? `The target is set to ${byteOrder} endian.\n`
      : `The target endianness is set automatically (currently ${byteOrder} endian).\n`,
  );
}

function setEndian(session: Session, args: string): void {
  const { name, byteOrder } = session.debug.inferior.arch;
  const wanted = parseChoice(CHOICES, args);
  if (wanted !== 'auto' && wanted !== byteOrder)
    throw new DebuggerError(`The ${name} architecture is not ${wanted} endian.`);
  session.state(ByteOrderChoice).named = wanted !== 'auto';
  showEndian(session);
}

export const ENDIAN_COMMANDS: readonly Command[] = [
  {
    name: 'set endian',
    help: 'Say what byte order the target must have.\nUsage: set endian auto|big|little\nAn order that its CPU lacks is refused.',
    complete: completeWords(CHOICES),
    run: setEndian,
  },
  { name: 'show endian', help: "Show the target's byte order.", run: showEndian },
];
