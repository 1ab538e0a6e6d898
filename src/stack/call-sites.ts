import { hex } from '../support/bytes.ts';
import { OptimizedOutError, orUndefined } from '../support/errors.ts';
import type { CallSite, FunctionSymbol } from '../symbols/model.ts';
import type { ProgramSpace } from '../symbols/program-space.ts';
import type { Activation } from './activation.ts';
import { evaluateNumber } from './dwarf/machine.ts';

/** Paths through tail calls multiply; past this many steps the search gives up and shows no frames. */
const MOST_SEARCH_STEPS = 2000;

/** The compiler's record of the call that an activation is making. */
export function callSiteOf(caller: Activation): CallSite | undefined {
  return caller.code.address === caller.pc ? undefined : caller.code.callSite();
}

/** The function that a call site calls. An indirect call needs the caller's registers. */
export function calleeOf(site: CallSite, space: ProgramSpace, caller?: Activation): FunctionSymbol {
  const address = targetAddress(site, space, caller);
  const callee = address === undefined ? undefined : space.codeAt(address).function();
  if (!callee)
    throw new OptimizedOutError(`Cannot resolve the target of the call site at ${hex(site.returnAddress)}`);
  return callee;
}

function targetAddress({ target }: CallSite, space: ProgramSpace, caller?: Activation): bigint | undefined {
  if (typeof target === 'string') return space.linkerSymbol(target)?.address;
  if (typeof target !== 'object') return target;
  return caller && evaluateNumber(target, { program: caller.thread.program, activation: caller });
}

function tailCallsOf(caller: FunctionSymbol): CallSite[] {
  return caller.listsAllTailCalls ? caller.callSites.filter((site) => site.isTailCall) : [];
}

/** Whether a function can reach itself by tail calls, so that its caller's arguments prove nothing. */
export function mayTailCallItself(start: FunctionSymbol, space: ProgramSpace): boolean {
  const reached = new Set([start]);
  for (const each of reached) {
    for (const site of tailCallsOf(each)) {
      const callee = calleeOf(site, space);
      if (callee === start) return true;
      reached.add(callee);
    }
  }
  return false;
}

/** The pcs of the frames that tail calls removed between two real ones, outermost first, as far as they are certain. */
export function tailCallsBetween(caller: Activation, callee: Activation): bigint[] {
  if (callee.kind !== 'normal' || caller.dummy) return [];
  const { space } = caller.thread.program;
  const site = callSiteOf(caller);
  const goal = site && callee.code.function();
  const paths = goal && orUndefined(() => pathsTo(goal, calleeOf(site, space, caller), space));
  return paths?.length ? certainPart(paths).map((each) => each.returnAddress) : [];
}

function pathsTo(goal: FunctionSymbol, start: FunctionSymbol, space: ProgramSpace): CallSite[][] {
  const paths: CallSite[][] = [];
  let steps = 0;
  const visit = (at: FunctionSymbol, path: CallSite[]): void => {
    if (++steps > MOST_SEARCH_STEPS) throw new OptimizedOutError();
    if (at === goal) paths.push(path);
    else
      for (const site of tailCallsOf(at))
        if (!path.includes(site)) visit(calleeOf(site, space), [...path, site]);
  };
  visit(start, []);
  return paths;
}

/** What all paths begin with, and what all end with. */
function certainPart(paths: readonly CallSite[][]): CallSite[] {
  const [first] = paths;
  const shortest = Math.min(...paths.map((path) => path.length));
  let head = 0;
  while (head < shortest && paths.every((path) => path[head] === first[head])) head++;
  let tail = 0;
  while (head + tail < shortest && paths.every((path) => path.at(-1 - tail) === first.at(-1 - tail))) tail++;
  return [...first.slice(0, head), ...first.slice(first.length - tail)];
}
