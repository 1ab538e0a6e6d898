import { visible } from '../../../support/text.ts';
import { lastComponent } from '../../../symbols/names/parts.ts';
import type { FunctionType, Member, StructType, Type } from '../../../symbols/types.ts';
import type { Environment } from '../../context.ts';
import { LayoutNotes, MARGIN } from '../c/layout.ts';
import type { Layout } from '../language.ts';
import { hasNumberedFields, isTuple, UNIT, variantsOf } from './types.ts';

function signature({ parameters, returns }: FunctionType, env: Environment, name = ''): string {
  const result = typeName(returns, env);
  const list = parameters.map((each) => typeName(each, env)).join(', ');
  return `fn ${name}(${list})${result === UNIT.name ? '' : ` -> ${result}`}`;
}

export function typeName(type: Type, env: Environment): string {
  // The shared arithmetic gives C's types.
  if (type.kind === 'integer' && type === env.types.promoted(type.size, type.signed))
    return `${type.signed ? 'i' : 'u'}${type.size * 8}`;
  if (type.kind === 'void') return UNIT.name;
  if (type.name !== undefined) return visible(type.name);
  switch (type.kind) {
    case 'pointer': {
      const { target } = type;
      // As in gdb, a pointer to a function spells out an empty result.
      const isSilent = target.kind === 'function' && target.returns.name === UNIT.name;
      return `*mut ${typeName(target, env)}${isSilent ? ' -> ()' : ''}`;
    }
    case 'array':
      return `[${typeName(type.element, env)}${type.count === undefined ? '' : `; ${type.count}`}]`;
    case 'function':
      return signature(type, env);
    case 'qualified':
      return typeName(type.target, env);
    default:
      return '{...}';
  }
}

export function declaration(type: Type, env: Environment, name: string): string {
  return type.kind === 'function' ? signature(type, env, name) : `${name}: ${typeName(type, env)}`;
}

function fieldText(owner: StructType, { name = '', type }: Member, env: Environment): string {
  return `${hasNumberedFields(owner) ? '' : `${visible(name)}: `}${typeName(type, env)}`;
}

function variantText({ name = '', type }: Member, env: Environment): string {
  if (type.kind !== 'struct' || type.members.length === 0) return visible(name);
  const fields = type.members.map((each) => fieldText(type, each, env)).join(', ');
  return visible(name) + (hasNumberedFields(type) ? `(${fields})` : `{${fields}}`);
}

function block(title: string, lines: readonly string[], [open, close] = '{}'): string {
  return lines.length === 0
    ? title
    : `${title} ${open}\n${lines.map((each) => `  ${each},\n`).join('')}${close}`;
}

/** rustc orders fields as it likes, so they are listed by their offsets. */
function withOffsets(title: string, type: StructType, env: Environment, { inHex }: Layout): string {
  const notes = new LayoutNotes(type.keyword === 'union', 0, inHex);
  const [open, close] = hasNumberedFields(type) ? '()' : '{}';
  const lines = type.members
    .toSorted((left, right) => left.bitOffset - right.bitOffset)
    .map((each) => `${notes.before(each, each.type.size)}    ${fieldText(type, each, env)},\n`);
  return `${title} ${open}\n${lines.join('')}${notes.after(type.size, '    ')}${MARGIN}  ${close}`;
}

export function describeType(declared: Type, env: Environment, layout?: Layout): string {
  const type = env.space.resolve(declared);
  const name = typeName(type, env);
  if (type.kind === 'enum')
    return block(
      `enum ${name}`,
      type.enumerators.map((each) => visible(lastComponent(each.name))),
    );
  if (type.kind !== 'struct' || (isTuple(type) && !layout)) return name;
  const variants = variantsOf(type).map((each) => variantText(each, env));
  if (variants.length > 0) return block(`enum ${name}`, variants);
  const title = `${type.keyword === 'union' ? 'union' : 'struct'} ${name}`;
  if (layout) return withOffsets(title, type, env, layout);
  const fields = type.members.map((each) => fieldText(type, each, env));
  return block(title, fields, hasNumberedFields(type) ? '()' : '{}');
}
