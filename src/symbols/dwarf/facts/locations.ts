import type { DwarfExpression, ExpressionContext, Location } from '../../model.ts';
import { shifted } from '../../search.ts';
import { readLocationList } from '../address-lists.ts';
import type { Attribute } from '../attribute.ts';
import { AT, FORM } from '../constants.ts';
import type { Die } from '../die.ts';
import { formSize, isListPointer } from '../forms.ts';
import type { DebugFacts } from './debug-facts.ts';
import type { SourceUnit } from './source-unit.ts';

const OP_ADDR = 0x03;
const OPTIMIZED_OUT: Location = { kind: 'optimized-out' };

export function expressionContext({ facts, dwarf, module }: SourceUnit): ExpressionContext {
  return {
    module,
    addressSize: dwarf.encoding.addressSize,
    referenceSize: formSize(FORM.ref_addr, dwarf.encoding),
    indexedAddress: (index) => dwarf.indexedAddress(index),
    keyInUnit: (offset) => dwarf.base + dwarf.offset + offset,
    keyInSection: (offset) => dwarf.base + offset,
    typeAt: (key) => facts.types.at(facts.info.dieAt(key)),
    objectAt(key) {
      const die = facts.info.dieAt(key);
      return { location: locationOf(facts, die), type: facts.types.of(die) };
    },
  };
}

/** Undefined unless the attribute is a single expression. */
export function expressionIn(
  facts: DebugFacts,
  attribute: Attribute | undefined,
): DwarfExpression | undefined {
  const code = attribute?.block();
  return attribute && code && { code, context: facts.unitOf(attribute.unit).expressionContext };
}

/** An attribute that is an expression or a list of them. */
export function locationIn(facts: DebugFacts, attribute: Attribute): Location {
  const expression = expressionIn(facts, attribute);
  if (expression) return expression.code.length > 0 ? { kind: 'expression', expression } : OPTIMIZED_OUT;
  if (!isListPointer(attribute.form, attribute.unit.encoding)) return OPTIMIZED_OUT;
  const context = facts.unitOf(attribute.unit).expressionContext;
  const entries = readLocationList(attribute).map(({ range, code }) => {
    const { start, end } = shifted(range, facts.module.bias);
    return { start, end, expression: { code, context } };
  });
  return { kind: 'list', entries };
}

function constantIn(facts: DebugFacts, attribute: Attribute): Location {
  const address = attribute.address();
  const text = attribute.stringBytes();
  const value =
    attribute.constant() ??
    attribute.block() ??
    (address === undefined ? text && Buffer.concat([text, Uint8Array.of(0)]) : address + facts.module.bias);
  return value === undefined ? OPTIMIZED_OUT : { kind: 'constant', value };
}

/** The linker leaves a variable that it discarded at address 0. */
function isDiscarded({ code, context: { module, addressSize } }: DwarfExpression): boolean {
  const atZero = code[0] === OP_ADDR && code.length === 1 + addressSize && !code.subarray(1).some(Boolean);
  return atZero && !module.sectionAt(module.bias);
}

/** Where a variable or parameter is. */
export function locationOf(facts: DebugFacts, die: Die): Location {
  return die.unit.guard(OPTIMIZED_OUT, () => {
    const constant = die.own(AT.location) ? undefined : die.get(AT.const_value);
    if (constant) return constantIn(facts, constant);
    const attribute = die.get(AT.location);
    if (!attribute) return die.abstract.isDeclaration ? { kind: 'external' } : OPTIMIZED_OUT;
    const location = locationIn(facts, attribute);
    return location.kind === 'expression' && isDiscarded(location.expression) ? OPTIMIZED_OUT : location;
  });
}
