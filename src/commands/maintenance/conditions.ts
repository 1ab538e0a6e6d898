import { type BreakpointLocation, CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { PATCHING } from '../../control/breakpoints/patches.ts';
import { targetCondition, targetTestsConditions } from '../../control/breakpoints/target-conditions.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

function evaluator(
  { debug, settings }: Session,
  breakpoint: CodeBreakpoint,
  location: BreakpointLocation,
): string {
  const { inferior, address } = location;
  const patchings = debug.shortcuts.patchings.get(breakpoint);
  const refusal = patchings?.get(address);
  const outcome =
    patchings?.has(address) &&
    (refusal ? `bytecode in the helper; no patch, since ${refusal}` : 'a patch in the program');
  if (!inferior.target?.execution)
    return outcome ? `${outcome}, when it last ran` : 'nothing: there is no process';
  if (!targetTestsConditions(inferior)) return 'the debugger';
  const sharing = debug.breakpoints.placedIn(inferior).get(address) ?? [{ location }];
  if (breakpoint.type === 'hw breakpoint' || !sharing.every((each) => targetCondition(each.location)))
    return 'the debugger, since bytecode cannot decide it';
  if (!inferior.target.shortcuts) return 'bytecode in the stub';
  if (!settings.get(PATCHING)) return 'bytecode in the helper';
  return outcome || 'bytecode in the helper, until it is passed often';
}

export const CONDITIONS_COMMAND: Command = {
  name: 'maintenance info conditions',
  help: "Show what tests each breakpoint's condition: a patch in the program, bytecode, or the debugger.",
  run(session) {
    const lines = session.debug.breakpoints.all.flatMap((breakpoint) => {
      if (!(breakpoint instanceof CodeBreakpoint) || breakpoint.condition === undefined) return [];
      const { number, locations } = breakpoint;
      return locations.map((location, index) => {
        const name = locations.length > 1 ? `${number}.${index + 1}` : String(number);
        return `${name.padEnd(7)} ${evaluator(session, breakpoint, location)}\n`;
      });
    });
    session.print(
      lines.length > 0 ? `Num     Tested by\n${lines.join('')}` : 'No breakpoint has a condition.\n',
    );
  },
};
