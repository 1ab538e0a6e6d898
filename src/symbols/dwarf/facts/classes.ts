import { Cursor } from '../../../support/cursor.ts';
import { lazy } from '../../../support/lazy.ts';
import type { ClassDetails, Method, NestedType, StaticMember } from '../../types.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { ownName } from '../qualified-name.ts';
import { isTagged } from './contents.ts';
import type { DebugFacts } from './debug-facts.ts';
import { locationOf } from './locations.ts';
import { accessOf, isDataMember } from './members.ts';
import { linkageNameOf } from './symbols.ts';

const OP_CONSTU = 0x10;
const DEFAULTED_IN_CLASS = 1;
const PASSED_BY: Readonly<Record<number, boolean | undefined>> = { 4: true, 5: false };

function slotOf(method: Die): number | undefined {
  const code = method.own(AT.vtable_elem_location)?.block();
  return code?.[0] === OP_CONSTU ? new Cursor(code, 'little', "a method's slot", 1).uleb() : undefined;
}

function readMethod(facts: DebugFacts, die: Die, owner: Die): Method {
  const type = lazy(() => facts.types.signature(die));
  const isDefaulted = die.own(AT.defaulted)?.number() === DEFAULTED_IN_CLASS;
  return {
    name: ownName(die) ?? '',
    get type() {
      return type();
    },
    access: accessOf(die, owner),
    artificial: die.flag(AT.artificial),
    special: die.flag(AT.deleted) ? 'deleted' : isDefaulted ? 'defaulted' : undefined,
    isVirtual: die.flag(AT.virtuality),
    slot: slotOf(die),
    address: die.abbreviation.hasCode ? facts.unitOf(die.unit).scope.functionOf(die)?.entry : undefined,
    linkageName: linkageNameOf(die),
  };
}

function readStatics(facts: DebugFacts, children: readonly Die[], owner: Die): StaticMember[] {
  let position = 0;
  return children.flatMap((die) => {
    if (isDataMember(die)) position++;
    if (isDataMember(die) || (die.tag !== TAG.variable && die.tag !== TAG.member)) return [];
    const [type, location, linkageName] = [facts.types.of(die), locationOf(facts, die), linkageNameOf(die)];
    return { name: ownName(die) ?? '', type, access: accessOf(die, owner), position, linkageName, location };
  });
}

function readNested(facts: DebugFacts, die: Die, owner: Die): NestedType[] {
  const name = die.tag === TAG.typedef || isTagged(die) ? ownName(die) : undefined;
  return name === undefined ? [] : [{ name, type: facts.types.at(die), access: accessOf(die, owner) }];
}

function readArguments(facts: DebugFacts, children: readonly Die[]): ClassDetails['templateArguments'] {
  return children
    .flatMap((die) => (die.tag === TAG.GNU_template_parameter_pack ? die.children() : die))
    .filter(({ tag }) => tag === TAG.template_type_parameter || tag === TAG.template_value_parameter)
    .map((die) => ({
      name: die.name,
      type: facts.types.of(die),
      isType: die.tag === TAG.template_type_parameter,
      value: die.own(AT.const_value)?.constant(),
    }));
}

/** Each list is read when it is first wanted: a library's class can have hundreds of methods. */
export function classDetails(facts: DebugFacts, owner: Die): ClassDetails {
  const part = <T>(read: (children: Die[]) => readonly T[]): (() => readonly T[]) =>
    lazy(() => owner.unit.guard([], () => read(owner.children())));
  const statics = part((children) => readStatics(facts, children, owner));
  const methods = part((children) =>
    children
      .filter((die) => die.tag === TAG.subprogram && !die.origin)
      .map((die) => readMethod(facts, die, owner)),
  );
  const types = part((children) => children.flatMap((die) => readNested(facts, die, owner)));
  const templateArguments = part((children) => readArguments(facts, children));
  return {
    get statics() {
      return statics();
    },
    get methods() {
      return methods();
    },
    get types() {
      return types();
    },
    get templateArguments() {
      return templateArguments();
    },
    passedByReference: PASSED_BY[owner.own(AT.calling_convention)?.number() ?? 0],
  };
}
