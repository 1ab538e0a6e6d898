import { assemble } from '../../expr/agent/code.ts';
import { compileValue } from '../../expr/agent/compile.ts';
import { orUndefined } from '../../support/errors.ts';
import type { Inferior } from '../inferior.ts';
import { siteAt } from '../trace/actions.ts';
import { CONDITION_EVALUATION } from '../trace/settings.ts';
import type { BreakpointLocation } from './code-breakpoint.ts';

/** So short that it fits any stub's packets and stack. */
const LONGEST_FOR_OTHER_STUBS = 180;

/** A stub knows nothing of `mem` regions, which may forbid a read. */
export function targetTestsConditions({ settings, target, regions }: Inferior): boolean {
  return (
    settings.get(CONDITION_EVALUATION) !== 'host' &&
    !!target?.agent?.takesConditions &&
    regions.list.length === 0
  );
}

/** Undefined unless bytecode gives just what the engine would. The engine still tests each hit that is reported. */
export function targetCondition({
  inferior,
  address,
  condition,
  isResolver,
}: BreakpointLocation): Uint8Array | undefined {
  if (!condition || isResolver || !targetTestsConditions(inferior)) return undefined;
  const ignoresFaults = inferior.target?.agent?.ignoresFaults;
  const site = {
    ...siteAt(inferior, address, 'condition'),
    ignoresFaults,
    stateVariable: (): undefined => undefined,
  };
  const code = orUndefined(() => assemble(compileValue(condition, site)));
  return code && ignoresFaults && code.length > LONGEST_FOR_OTHER_STUBS ? undefined : code;
}
