import type { CallSite, CallSiteParameter } from '../../model.ts';
import { ROLE } from '../abbreviations.ts';
import { codeRanges, entryAddress } from '../address-lists.ts';
import type { Attribute } from '../attribute.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import type { DebugFacts } from './debug-facts.ts';
import { expressionIn } from './locations.ts';
import { linkageNameOf } from './symbols.ts';

export interface Calls {
  readonly sites: readonly CallSite[];
  readonly listsAllTailCalls: boolean;
}

const PROMISES = [
  AT.call_all_calls,
  AT.call_all_tail_calls,
  AT.GNU_all_call_sites,
  AT.GNU_all_tail_call_sites,
];

/** DWARF 5 took these attributes over from gcc, under new numbers. */
function either(die: Die, standard: number, gnu: number): Attribute | undefined {
  return die.own(standard) ?? die.own(gnu);
}

function readTarget(facts: DebugFacts, site: Die): CallSite['target'] {
  const computed = expressionIn(facts, either(site, AT.call_target, AT.GNU_call_site_target));
  if (computed) return computed.code.length > 0 ? computed : undefined;
  const callee = either(site, AT.call_origin, AT.abstract_origin)?.reference();
  if (!callee) return undefined;
  if (callee.abstract.isDeclaration) return linkageNameOf(callee) ?? callee.name;
  const ranges = codeRanges(callee);
  return ranges.length > 0 ? entryAddress(callee, ranges) + facts.module.bias : undefined;
}

function readParameter(facts: DebugFacts, die: Die): CallSiteParameter {
  return {
    location: expressionIn(facts, die.own(AT.location)),
    parameterKey: either(die, AT.call_parameter, AT.abstract_origin)?.referenceKey(),
    value: expressionIn(facts, either(die, AT.call_value, AT.GNU_call_site_value)),
    dataValue: expressionIn(facts, either(die, AT.call_data_value, AT.GNU_call_site_data_value)),
  };
}

function readCallSite(facts: DebugFacts, die: Die): CallSite | undefined {
  const address = either(die, AT.call_return_pc, AT.low_pc)?.address();
  if (address === undefined) return undefined;
  let parameters: CallSiteParameter[] | undefined;
  const isParameter = ({ tag }: Die): boolean =>
    tag === TAG.call_site_parameter || tag === TAG.GNU_call_site_parameter;
  // A large function makes thousands of calls, of which a backtrace looks into one.
  return {
    returnAddress: address + facts.module.bias,
    isTailCall: either(die, AT.call_tail_call, AT.GNU_tail_call)?.flag() ?? false,
    get target() {
      return die.unit.guard(undefined, () => readTarget(facts, die));
    },
    get parameters() {
      const read = (): CallSiteParameter[] =>
        die
          .children()
          .filter(isParameter)
          .map((each) => readParameter(facts, each));
      return (parameters ??= die.unit.guard([], read));
    },
  };
}

/** The calls that a function makes, without those of functions nested in it. */
export function readCalls(facts: DebugFacts, func: Die): Calls {
  const sites: CallSite[] = [];
  let complete = PROMISES.some((promise) => func.own(promise)?.flag());
  let nestedEnd = 0;
  for (const die of func.descendants(ROLE.callSite | ROLE.function)) {
    if (die.offset < nestedEnd) continue;
    if (die.tag === TAG.subprogram) nestedEnd = die.end;
    else {
      const site = readCallSite(facts, die);
      if (site) sites.push(site);
      else complete = false;
    }
  }
  return { sites, listsAllTailCalls: complete };
}
