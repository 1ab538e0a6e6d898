import { locate } from '../../../stack/variables.ts';
import { absentStorage } from '../../../stack/storage.ts';
import { DebuggerError } from '../../../support/errors.ts';
import { joinNames } from '../../../symbols/names/parts.ts';
import type { Member, Method, StaticMember, StructType, Type } from '../../../symbols/types.ts';
import { classOf, declarers, descend, type Subobject } from '../../classes/bases.ts';
import { methodsOf, methodValue } from '../../classes/methods.ts';
import { withRealType } from '../../classes/run-time-types.ts';
import type { Environment, Evaluation } from '../../context.ts';
import { findMember } from '../../operators/access.ts';
import { pointee, referent } from '../../operators/kinds.ts';
import { PRINT } from '../../settings.ts';
import { linkerSymbolValue, variableValue } from '../../symbol-values.ts';
import { Value } from '../../value.ts';
import { declaresMember } from './lookup.ts';
import { answersTo } from './names.ts';

/** What a name is in a class, and which of its bases declares it. */
export interface Declared extends Subobject {
  readonly field?: readonly Member[];
  readonly static?: StaticMember;
  readonly methods: readonly Method[];
}

/** A chain of smart pointers this long is a cycle. */
const LONGEST_CHAIN = 100;

export function findDeclared({ space }: Environment, owner: StructType, name: string): Declared | undefined {
  const found = declarers(space, owner, (each) => declaresMember(space, each, name)).map((each): Declared => {
    const field =
      each.type.members.some((member) => member.name === name) ||
      !each.type.details?.methods.some((method) => answersTo(method.name, name));
    const shared = each.type.details?.statics.find((member) => member.name === name);
    return {
      ...each,
      static: shared,
      field: field && !shared ? findMember(each.type, name, space) : undefined,
      methods: methodsOf(each.type).filter((method) => answersTo(method.name, name)),
    };
  });
  if (found.length < 2 || !found[0].field) return found.at(0);
  const candidates = found.map(({ type, path, field }) => {
    const way = [owner, ...path.map((step) => step.type)].map((each) => each.name).join(' -> ');
    return `\n  '${field?.at(-1)?.type.name ?? ''} ${type.name}::${name}' (${way})`;
  });
  throw new DebuggerError(
    `Request for member '${name}' is ambiguous in type '${owner.name}'. Candidates are:${candidates.join('')}`,
  );
}

export function staticValue(
  env: Environment,
  owner: StructType,
  member: StaticMember,
  frame?: Evaluation['context']['frame'],
): Value {
  const symbol = env.space.lookUp(joinNames(owner.name ?? '', member.name));
  const defined = symbol?.kind === 'variable' && symbol.location.kind !== 'external' ? symbol : undefined;
  if (defined) return variableValue(env, defined, frame);
  const linked = member.linkageName === undefined ? undefined : env.space.linkerSymbol(member.linkageName);
  if (linked) return linkerSymbolValue(env, linked, frame).retyped(member.type);
  const isConstant = member.location.kind === 'constant';
  return Value.in(
    env,
    member.type,
    isConstant ? locate(member.location, member.type, { program: env }) : absentStorage('optimized out'),
  );
}

/** The object that `.` or `->` leads to, through any `operator->` and any pointers. */
export function objectOf(operand: Value, arrow: boolean, evaluation: Evaluation): Value {
  let value = referent(operand);
  let usesOperator = arrow;
  for (let step = 0; step < LONGEST_CHAIN; step++) {
    const { shape } = value;
    const next =
      usesOperator &&
      shape.kind === 'struct' &&
      evaluation.context.language.applyOperator?.('->', [value], evaluation);
    usesOperator &&= shape.kind === 'struct';
    if (next) value = referent(next);
    else if (shape.kind === 'pointer')
      value = evaluation.live ? pointee(value) : evaluation.placeholder(shape.target);
    else if (shape.kind === 'array') value = value.part(shape.element, 0);
    else break;
  }
  if (value.shape.kind === 'struct') return value;
  throw new DebuggerError(
    `Attempt to extract a component of a value that is not a structure${arrow ? ' pointer' : ''}.`,
  );
}

/** With `set print object`, the members of an object's real class are in sight too. */
export function findIn(
  object: Value,
  name: string,
  { live }: Evaluation,
): { object: Value; declared: Declared } {
  const { env } = object;
  for (const each of live && env.settings.get(PRINT.object) ? [object, withRealType(object)] : [object]) {
    const type = classOf(env.space, each.type);
    const declared = type && findDeclared(env, type, name);
    if (declared) return { object: each, declared };
  }
  const hasMethods =
    object.shape.kind === 'struct' && methodsOf(object.shape).some(({ artificial }) => !artificial);
  throw new DebuggerError(`There is no member ${hasMethods ? 'or method ' : ''}named ${name}.`);
}

export function soleMethod(env: Environment, { type, methods }: Declared, name: string): Value {
  const written = methods.filter(({ artificial }) => !artificial);
  if (written.length > 1) throw new DebuggerError(`non-unique member \`${name}' requires type instantiation`);
  return methodValue(env, type, written.at(0) ?? methods[0]);
}

export function memberOf(given: Value, name: string, evaluation: Evaluation): Value {
  const { env, frame } = evaluation.context;
  const { object, declared } = findIn(given, name, evaluation);
  const type: Type | undefined =
    declared.field?.at(-1)?.type ?? declared.static?.type ?? declared.methods.at(0)?.type;
  if (type && !evaluation.live) return evaluation.placeholder(type);
  if (declared.field) return descend(object, [...declared.path, ...declared.field]);
  return declared.static
    ? staticValue(env, declared.type, declared.static, frame)
    : soleMethod(env, declared, name);
}
