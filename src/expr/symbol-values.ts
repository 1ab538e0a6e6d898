import type { Register } from '../arch/architecture.ts';
import { DebuggerError, orUndefined } from '../support/errors.ts';
import { entryValueOf } from '../stack/dwarf/entry-values.ts';
import { evaluateNumber, type Surroundings } from '../stack/dwarf/machine.ts';
import type { Frame } from '../stack/frame.ts';
import {
  evaluateDynamic,
  frameRunning,
  isAutomatic,
  isThreadLocal,
  locateLinkerSymbol,
  locateVariable,
  surroundingsOf,
} from '../stack/variables.ts';
import { enclosingFunction } from '../symbols/code.ts';
import type { LinkerSymbol, ProgramSymbol, Variable } from '../symbols/model.ts';
import { arrayOf, integerType, type Member, type StructType, type Type, VOID } from '../symbols/types.ts';
import {
  UNDESCRIBED_DATA,
  UNDESCRIBED_FUNCTION,
  UNDESCRIBED_INDIRECT_FUNCTION,
  UNDESCRIBED_THREAD_DATA,
} from './builtin-types.ts';
import type { Environment } from './context.ts';
import { Value } from './value.ts';

/** Gives variable-length arrays the bounds that they have in a frame. Other types come back as they are. */
function resolveBounds(type: Type, where: Surroundings, depth = 0): Type {
  if (type.kind === 'typedef' || type.kind === 'qualified' || type.kind === 'pointer') {
    // Pointers are followed only a little way, so that a damaged, cyclic type ends.
    const target = depth < 16 ? resolveBounds(type.target, where, depth + 1) : type.target;
    if (target === type.target) return type;
    if (type.kind === 'pointer')
      return { kind: 'pointer', target, size: type.size, reference: type.reference };
    return type.kind === 'typedef'
      ? { kind: 'typedef', name: type.name, target, size: target.size }
      : { kind: 'qualified', qualifier: type.qualifier, target, size: target.size };
  }
  if (type.kind === 'struct' && type.size === 0 && depth < 16) return resolveMembers(type, where, depth + 1);
  if (type.kind !== 'array' || type.descriptor || depth >= 16) return type;
  const element = resolveBounds(type.element, where, depth + 1);
  const { dynamicBound, lowerBound } = type;
  if (element === type.element && !dynamicBound) return type;
  const bound = dynamicBound && orUndefined(() => Number(evaluateDynamic(dynamicBound.value, where)));
  if (dynamicBound && bound === undefined) return type;
  const count =
    bound === undefined
      ? type.count
      : Math.max(0, dynamicBound?.gives === 'count' ? bound : bound - lowerBound + 1);
  return { ...arrayOf(element, count), lowerBound, dynamicBound };
}

/** GNU C allows variable-length members. A struct that has one is given no size, and what follows it no offset. */
function resolveMembers(type: StructType, where: Surroundings, depth: number): StructType {
  const members = type.members.map((member): Member => {
    const { name, computedAddress } = member;
    const resolved = resolveBounds(member.type, where, depth);
    const offset = computedAddress && orUndefined(() => evaluateNumber(computedAddress, where, 0n));
    if (offset !== undefined) return { name, type: resolved, bitOffset: Number(offset) * 8 };
    return resolved === member.type ? member : { ...member, type: resolved };
  });
  if (members.every((member, index) => member === type.members[index])) return type;
  const end = Math.max(...members.map((member) => Math.floor(member.bitOffset / 8) + member.type.size));
  const alignment = where.program.arch.alignmentOf(type);
  const { kind, keyword, name } = type;
  return { kind, keyword, name, members, incomplete: false, size: Math.ceil(end / alignment) * alignment };
}

/** A variable's value in the very frame given. */
export function variableValue(env: Environment, variable: Variable, frame: Frame | undefined): Value {
  const where = surroundingsOf(env, frame);
  return Value.in(env, resolveBounds(variable.type, where), locateVariable(variable, where)).described(
    where,
    (element) => resolveBounds(element, where),
  );
}

/** The frame that a variable is to be read in: the selected one, or the nearest caller that has the variable. */
export function frameHolding(variable: Variable, selected: Frame | undefined): Frame | undefined {
  if (!selected && isThreadLocal(variable))
    throw new DebuggerError(`Cannot read \`${variable.name}' without registers`);
  if (!isAutomatic(variable)) return selected;
  if (!selected) throw new DebuggerError('No frame selected.');
  const frame = frameRunning(variable.scope, selected);
  if (frame) return frame;
  const owner = variable.scope.function && enclosingFunction(variable.scope);
  const block = owner && !owner.inlinedAt ? `block ${owner.name}` : 'specified block';
  throw new DebuggerError(
    `No frame is currently executing in ${block}${block.startsWith('block') ? '.' : ''}`,
  );
}

export function symbolValue(env: Environment, symbol: ProgramSymbol, selected: Frame | undefined): Value {
  switch (symbol.kind) {
    case 'variable':
      return variableValue(env, symbol, frameHolding(symbol, selected));
    case 'function':
      return Value.at(
        env,
        symbol.type,
        env.space.overlays.presentAddress(symbol.linkageName ?? symbol.name, symbol.entry),
      );
    case 'constant':
      return Value.ofInteger(env, symbol.type, symbol.value);
    case 'label':
      if (symbol.address === undefined) throw new DebuggerError(`Label "${symbol.name}" has no address.`);
      return Value.at(env, VOID, symbol.address);
    default:
      throw new DebuggerError('Attempt to use a type name as an expression');
  }
}

/** What a parameter held when its function was entered. Throws OptimizedOutError if that is not known. */
export function entryValue(env: Environment, parameter: Variable, frame: Frame): Value {
  return Value.in(env, parameter.type, entryValueOf(parameter, frame));
}

export function linkerSymbolType(symbol: LinkerSymbol): Type {
  // The C standard gives this one a type, so a C library without debug information does not hide it.
  if (symbol.kind === 'thread-local' && symbol.name === 'errno') return integerType('int', 4, true);
  if (symbol.kind === 'function' || symbol.kind === 'plt') return UNDESCRIBED_FUNCTION;
  if (symbol.kind === 'indirect-function') return UNDESCRIBED_INDIRECT_FUNCTION;
  return symbol.kind === 'thread-local' ? UNDESCRIBED_THREAD_DATA : UNDESCRIBED_DATA;
}

export function linkerSymbolValue(env: Environment, symbol: LinkerSymbol, frame: Frame | undefined): Value {
  return Value.in(env, linkerSymbolType(symbol), locateLinkerSymbol(symbol, surroundingsOf(env, frame)));
}

export function registerValue(env: Environment, register: Register, frame: Frame): Value {
  return Value.in(env, register.type, frame.activation.storageOf(register));
}
