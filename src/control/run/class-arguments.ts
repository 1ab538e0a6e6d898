/* C++ objects as arguments and results of the debugger's calls, by the Itanium ABI. */
import { classOf } from '../../expr/classes/bases.ts';
import {
  copiers,
  destructorOf,
  isPassedByReference,
  methodAddress,
  methodValue,
} from '../../expr/classes/methods.ts';
import type { Context } from '../../expr/context.ts';
import { cast } from '../../expr/operators/cast.ts';
import { inMemory, pointerTo, referent } from '../../expr/operators/kinds.ts';
import type { Value } from '../../expr/value.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { ProgramSpace } from '../../symbols/program-space.ts';
import {
  bare,
  type BareType,
  type Method,
  type Qualifier,
  type StructType,
  type Type,
} from '../../symbols/types.ts';

/** Larger than any value that a calling convention keeps in registers. */
const IN_MEMORY: StructType = { kind: 'struct', keyword: 'struct', members: [], incomplete: false, size: 72 };

/** A result's type as a calling convention, which knows nothing of constructors, is to take it. */
export function resultShape(space: ProgramSpace, type: Type): BareType {
  return isPassedByReference(space, type) ? IN_MEMORY : space.resolve(type);
}

/** Makes the copies that a call is given, and destroys them after it. */
export class Temporaries {
  private readonly copies: Value[] = [];

  constructor(private readonly context: Context) {}

  /** What is really passed for a reference, or for an object that has a constructor to copy it. Otherwise undefined. */
  pointerFor(argument: Value, parameter: Type): Value | undefined {
    const { context } = this;
    const { space } = context.env;
    const shape = space.resolve(parameter);
    if (shape.kind === 'pointer' && shape.reference)
      return cast(inMemory(cast(referent(argument), shape.target, context), context), parameter, context);
    const type = classOf(space, parameter);
    return type && isPassedByReference(space, type)
      ? this.copy(cast(referent(argument), type, context), type, qualifiersOf(referent(argument).type))
      : undefined;
  }

  destroy(): void {
    const { context } = this;
    for (const pointer of this.copies.splice(0).reverse()) {
      const type =
        pointer.shape.kind === 'pointer' ? classOf(context.env.space, pointer.shape.target) : undefined;
      const destructor = type && destructorOf(type);
      if (destructor && methodAddress(context.env, type, destructor) !== undefined)
        context.callFunction(methodValue(context.env, type, destructor), [pointer]);
    }
  }

  private copy(original: Value, type: StructType, qualifiers: readonly Qualifier[]): Value {
    const { context } = this;
    const { env } = context;
    const refuse = (reason: string): DebuggerError =>
      new DebuggerError(`expression cannot be evaluated because ${reason}`);
    const [copying, moving] = (['lvalue', 'rvalue'] as const).map((kind) => copiers(env.space, type, kind));
    const constructor = bestCopier(copying, qualifiers);
    if (!constructor && copying.length + moving.length > 0)
      throw refuse(`the type '${type.name}' is not copy constructible`);
    if (destructorOf(type)?.special === 'deleted')
      throw refuse(`the type '${type.name}' is not destructible`);
    const hasCode = constructor && methodAddress(env, type, constructor) !== undefined;
    const needsCode = constructor && !constructor.special;
    if (!hasCode && (needsCode || type.members.some((member) => hasOwnCopier(env.space, member.type))))
      throw refuse(`a copy constructor for the type '${type.name}' could not be found (maybe inlined?)`);
    const pointer = pointerTo(original, context.allocate(Math.max(1, type.size)), type);
    if (hasCode) context.callFunction(methodValue(env, type, constructor), [pointer, original]);
    else env.memory.write(pointer.toInteger(), original.bytes);
    this.copies.push(pointer);
    return pointer;
  }
}

function qualifiersOf(type: Type): Qualifier[] {
  const found: Qualifier[] = [];
  for (; type.kind === 'typedef' || type.kind === 'qualified'; type = type.target)
    if (type.kind === 'qualified') found.push(type.qualifier);
  return found;
}

/** The one that drops none of the original's qualifiers, and adds the fewest. */
function bestCopier(copying: readonly Method[], original: readonly Qualifier[]): Method | undefined {
  const taken = ({ type }: Method): Qualifier[] => {
    const parameter = bare(type.parameters[1]);
    return parameter.kind === 'pointer' ? qualifiersOf(parameter.target) : [];
  };
  return copying
    .filter((each) => each.special !== 'deleted' && original.every((one) => taken(each).includes(one)))
    .sort((one, other) => taken(one).length - taken(other).length)
    .at(0);
}

function hasOwnCopier(space: ProgramSpace, declared: Type): boolean {
  const shape = space.resolve(declared);
  if (shape.kind === 'array') return hasOwnCopier(space, shape.element);
  if (shape.kind !== 'struct' || !isPassedByReference(space, shape)) return false;
  return (
    copiers(space, shape, 'lvalue').some(({ special }) => special !== 'defaulted') ||
    shape.members.some((member) => hasOwnCopier(space, member.type))
  );
}
