import { classOf } from '../../expr/classes/bases.ts';
import { tableEntry } from '../../expr/classes/run-time-types.ts';
import { virtualTablesOf } from '../../expr/classes/virtual-tables.ts';
import { pointee, referent } from '../../expr/operators/kinds.ts';
import { printAddress } from '../../expr/print/address.ts';
import { printError } from '../../expr/print/markers.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import { demangle } from '../../symbols/demangle/index.ts';
import { readableName } from '../../symbols/names/readable.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';

function infoVirtualTables(session: Session, args: string): void {
  const { out } = session;
  const value = referent(session.evaluate(args));
  const { env, shape } = value;
  const tables = virtualTablesOf(
    shape.kind === 'pointer' && classOf(env.space, shape.target) ? pointee(value) : value,
  );
  if (tables.length === 0) out.text('This object does not have a virtual function table\n');
  tables.forEach(({ object, address, slots }, index) => {
    const place = `@ ${hex(address)} (subobject @ ${hex(object.address ?? 0n)})`;
    out.text(`${index > 0 ? '\n' : ''}vtable for '${visible(object.shape.name ?? '')}' ${place}:\n`);
    for (let slot = 0; slot < slots; slot++) {
      out.text(`[${slot}]: `);
      const fault = attempt(() => printAddress(env, tableEntry(env, address, slot), out));
      if (fault instanceof DebuggerError) printError(fault, out);
      out.text('\n');
    }
  });
}

function demangleName(session: Session, args: string): void {
  const name = args.replace(/^-l\s+\S+\s*/, '').replace(/^--\s*/, '');
  if (!name) throw new DebuggerError('Usage: demangle [-l LANGUAGE] [--] NAME');
  const readable = /17h[\da-f]{16}E|^_R/.test(name) ? readableName(name) : (demangle(name) ?? name);
  if (readable === name) throw new DebuggerError(`Can't demangle "${name}"`);
  session.print(`${visible(readable)}\n`);
}

export const CLASS_COMMANDS: readonly Command[] = [
  {
    name: 'info vtbl',
    help: 'Show the virtual functions of a C++ object, table by table.\nUsage: info vtbl EXPRESSION',
    complete: completeExpression,
    run: infoVirtualTables,
  },
  {
    name: 'demangle',
    helpClass: 'support',
    help: "Show a C++ or Rust linker's name as the source has it.\nUsage: demangle [-l LANGUAGE] [--] NAME\nThe name itself tells its language, so -l changes nothing.",
    run: demangleName,
  },
];
