import { visible } from '../../../support/text.ts';
import { objectQualifiers, typeText } from '../../../symbols/names/type-text.ts';
import type {
  Access,
  FunctionType,
  Member,
  Method,
  NestedType,
  StructType,
  Type,
} from '../../../symbols/types.ts';
import { subobjectsOf } from '../../classes/bases.ts';
import { constructorName, methodsOf } from '../../classes/methods.ts';
import { NESTED_TYPE_LIMIT, TYPE_METHODS, TYPE_TYPEDEFS } from '../../classes/settings.ts';
import type { Environment } from '../../context.ts';
import { enumerators, TypePrinter } from '../c/type-printer.ts';
import type { Layout } from '../language.ts';
import { isNamespace } from './lookup.ts';
import { sameType } from './overloads.ts';

/** A name that stands for a type inside a class: a template's parameter, or a typedef. */
type Alias = Pick<NestedType, 'name' | 'type'>;

/** The lines of a class's body, with a label wherever the access changes. */
class Body {
  text = '';
  section: Access | undefined;

  constructor(private readonly indent: string) {}

  add(line: string, access: Access | undefined): void {
    if (access && access !== this.section) this.text += `${this.indent}  ${(this.section = access)}:\n`;
    this.text += `${this.indent}    ${line}\n`;
  }
}

/** Prints types in C++'s syntax. `flags` are ptype's: r is raw, m and M hide and show methods, t and T typedefs. */
export class CxxTypePrinter extends TypePrinter {
  protected override readonly restrict = '__restrict__';
  private aliases: readonly Alias[] = [];
  private nesting = this.env.settings.get(NESTED_TYPE_LIMIT);
  private readonly sections = new Map<StructType, Access | undefined>();

  constructor(
    env: Environment,
    layout?: Layout,
    private readonly flags = '',
  ) {
    super(env, layout);
  }

  override declare(type: Type, name: string, detail: number, indent = ''): string {
    const alias = detail > 0 ? undefined : this.aliasOf(type);
    // A method's declaration has no `this`, though its type has.
    const shown =
      type.kind === 'function' && type.hasThis && name
        ? { ...type, parameters: type.parameters.slice(1) }
        : type;
    if (!alias) return super.declare(shown, name, detail, indent);
    return [type.kind === 'qualified' ? type.qualifier : '', visible(alias.name), visible(name)]
      .filter(Boolean)
      .join(' ');
  }

  protected override parameters(type: FunctionType): string {
    return type.parameters.length === 0 && !type.variadic
      ? '(void)'
      : super.parameters(type).replace('(void)', '(...)');
  }

  protected override base(type: Type, detail: number, indent: string): string {
    const name = visible(type.name ?? '');
    if (isNamespace(type)) return `namespace ${name}`;
    if (name && detail <= 0) return this.withParameters(name);
    const whole = this.env.space.resolve(type);
    if (detail < 0 || (whole.kind !== 'struct' && whole.kind !== 'enum'))
      return super.base(type, detail, indent);
    if (whole.kind === 'enum')
      return [
        'enum',
        whole.scoped && 'class',
        name,
        whole.underlying && `: ${whole.underlying.name}`,
        enumerators(whole),
      ]
        .filter(Boolean)
        .join(' ');
    const outer = this.aliases;
    const parameters = this.flags.includes('r') ? [] : templateAliases(whole);
    const withs = parameters.map((each) => `${each.name} = ${this.declare(each.type, '', -1)}`).join(', ');
    const bases = whole.members
      .filter(({ base }) => base)
      .map(
        (each) =>
          `${each.access}${each.base === 'virtual' ? ' virtual' : ''} ${visible(this.withParameters(each.type.name ?? '', parameters))}`,
      );
    const head = [
      whole.keyword,
      name,
      withs && `[with ${visible(withs)}]`,
      bases.length > 0 && `: ${bases.join(', ')}`,
    ].filter(Boolean);
    this.aliases = [...parameters, ...this.typedefAliases(whole), ...outer];
    const body = this.layout
      ? this.members(whole, detail, indent)
      : this.body(whole, detail, indent, parameters);
    this.aliases = outer;
    return `${head.join(' ')} ${body}`;
  }

  protected override labelBefore(type: StructType, { access }: Member, indent: string): string {
    const isNew = needsLabels(type) && this.sections.get(type) !== access;
    this.sections.set(type, access);
    return isNew ? `${indent}  ${access}:\n` : '';
  }

  private shows(off: string, on: string, usual: boolean): boolean {
    return this.flags.includes(on) || (usual && !this.flags.includes(off) && !this.layout);
  }

  private aliasOf(type: Type): Alias | undefined {
    return this.aliases.find((each) =>
      each.type.kind === 'typedef' ? each.type.name === type.name : sameType(this.env.space, each.type, type),
    );
  }

  /** Puts a template's parameters in place of their types, where those are another template's arguments. */
  private withParameters(name: string, aliases = this.aliases): string {
    return aliases
      .filter(({ type }) => type.kind !== 'typedef')
      .reduce((text, alias) => {
        const spelling = typeText(alias.type).replace(/[^\w\s]/g, '\\$&');
        return text.replace(new RegExp(`(?<=<|, )${spelling}(?![\\w:<])( (?=>))?`, 'g'), () => alias.name);
      }, name);
  }

  private typedefAliases(type: StructType): Alias[] {
    if (this.flags.includes('r') || this.layout) return [];
    return subobjectsOf(this.env.space, type).flatMap((each) => typedefsOf(each.type));
  }

  private body(type: StructType, detail: number, indent: string, parameters: readonly Alias[]): string {
    const { settings } = this.env;
    const body = new Body(indent);
    const label = (access: Access | undefined): Access | undefined =>
      needsLabels(type) ? access : undefined;
    const statics = type.details?.statics ?? [];
    [...type.members, undefined].forEach((member, position) => {
      for (const each of statics.filter((one) => one.position === position))
        body.add(
          `static ${this.declare(each.type, each.name, detail - 1, `${indent}    `)};`,
          label(each.access),
        );
      if (member && !member.base && !member.artificial)
        body.add(this.member(member, detail - 1, `${indent}    `), label(member.access));
    });
    const methods = this.shows('m', 'M', settings.get(TYPE_METHODS))
      ? methodsOf(type).filter(({ artificial }) => !artificial)
      : [];
    if (methods.length > 0 && body.section) body.text += '\n';
    for (const name of new Set(methods.map((each) => each.name)))
      for (const method of methods.filter((each) => each.name === name))
        body.add(this.method(type, method), method.access);
    const nested =
      this.nesting > 0 ? (type.details?.types ?? []).filter((each) => each.type.kind !== 'typedef') : [];
    if (nested.length > 0 && body.text) body.text += '\n';
    this.nesting--;
    for (const each of nested)
      body.add(`${this.declare(each.type, '', detail, `${indent}    `)};`, label(each.access));
    this.nesting++;
    const typedefs = this.shows('t', 'T', settings.get(TYPE_TYPEDEFS)) ? typedefsOf(type) : [];
    if (typedefs.length > 0 && body.text) body.text += '\n';
    this.aliases = parameters;
    for (const { name, type: alias, access } of typedefs)
      body.add(
        `typedef ${this.declare(alias.kind === 'typedef' ? alias.target : alias, name, detail - 1, `${indent}    `)};`,
        label(access),
      );
    const isEmpty =
      type.members.length + statics.length + methodsOf(type).length + typedefsOf(type).length === 0;
    if (isEmpty && !body.text)
      body.add(type.incomplete ? '<incomplete type>' : '<no data fields>', undefined);
    return `{\n${body.text}${indent}}`;
  }

  private method(owner: StructType, { name, type, isVirtual }: Method): string {
    const isDestructor = name[0] === '~';
    const hasNoResult =
      isDestructor ||
      name.replace(/<.*/, '') === constructorName(owner) ||
      /^operator (?!new|delete)/.test(name);
    const given = { ...type, parameters: type.parameters.slice(type.hasThis ? 1 : 0) };
    return (
      [
        isVirtual ? 'virtual' : !type.hasThis && 'static',
        !hasNoResult && this.declare(type.returns, '', -1),
        visible(name) + (isDestructor ? '()' : this.parameters(given)),
        ...objectQualifiers(type),
      ]
        .filter(Boolean)
        .join(' ') + ';'
    );
  }
}

function typedefsOf(type: StructType): NestedType[] {
  return type.details?.types.filter((each) => each.type.kind === 'typedef') ?? [];
}

function templateAliases({ details }: StructType): Alias[] {
  return (
    details?.templateArguments.flatMap(({ name, type, isType }) => (name && isType ? { name, type } : [])) ??
    []
  );
}

/** None are shown if everything has the access that it would have without them. */
function needsLabels(type: StructType): boolean {
  const usual = type.keyword === 'class' ? 'private' : 'public';
  const all = [
    ...type.members.filter(({ base }) => !base),
    ...(type.details?.statics ?? []),
    ...methodsOf(type),
    ...typedefsOf(type),
  ];
  // gdb takes the pointer to the virtual table for a private member.
  if (usual === 'public' && type.members.some(({ artificial }) => artificial)) return true;
  return all.some(({ access }) => access !== undefined && access !== usual);
}
