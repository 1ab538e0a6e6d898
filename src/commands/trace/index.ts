import { siteAt } from '../../control/trace/actions.ts';
import { listing } from '../../expr/agent/code.ts';
import { compileCollection, compileValue } from '../../expr/agent/compile.ts';
import { parseExpression } from '../../expr/parse.ts';
import { resolveCode } from '../../control/locations/resolve.ts';
import { parseLocation } from '../../control/locations/spec.ts';
import { hex } from '../../support/bytes.ts';
import { requireArgument } from '../arguments.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { completeExpression } from '../table/completers.ts';
import { DEFINING_COMMANDS } from './define.ts';
import { TRACE_FILE_COMMANDS } from './files.ts';
import { FINDING_COMMANDS } from './find.ts';
import { EXPERIMENT_COMMANDS } from './run.ts';

function showBytecode(session: Session, args: string, purpose: 'collect' | 'evaluate'): void {
  const { debug } = session;
  const [, place = '', text = ''] =
    /^(?:-at\s+([^,]*),)?\s*(.*)$/s.exec(requireArgument(args, 'expression to translate')) ?? [];
  const { spec } = parseLocation(place, debug.context());
  for (const address of spec
    ? resolveCode(debug.inferior, spec).map((each) => each.address)
    : [debug.requireFrame().pc]) {
    const site = siteAt(debug.inferior, address, purpose);
    const code = (purpose === 'collect' ? compileCollection : compileValue)(
      parseExpression(text, site.context),
      site,
    );
    const mask = code.reduce((bits, each) => (each[0] === 'reg' ? bits | (1n << BigInt(each[1])) : bits), 0n);
    const digits = mask.toString(16);
    const bytes = digits.padStart(digits.length + (digits.length % 2), '0').replace(/../g, ' $&');
    session.print(`Scope: ${hex(address)}\nReg mask:${bytes}\n${listing(code).join('\n')}\n`);
  }
}

export const TRACE_COMMANDS: readonly Command[] = [
  ...DEFINING_COMMANDS,
  ...EXPERIMENT_COMMANDS,
  ...FINDING_COMMANDS,
  ...TRACE_FILE_COMMANDS,
  ...(['collect', 'evaluate'] as const).map((purpose): Command => {
    const name = `maintenance agent${purpose === 'collect' ? '' : '-eval'}`;
    return {
      name,
      help: `Show the bytecode that would ${purpose} an expression on the target.\nUsage: ${name} [-at LOCATION,] EXPRESSION`,
      complete: completeExpression,
      run: (session, args) => showBytecode(session, args, purpose),
    };
  }),
];
