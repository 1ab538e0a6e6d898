import { DebuggerError } from '../../../support/errors.ts';
import { visible } from '../../../support/text.ts';
import type {
  ArrayType,
  EnumType,
  FlagsType,
  FunctionType,
  Member,
  Qualifier,
  StructType,
  Type,
} from '../../../symbols/types.ts';
import type { Environment } from '../../context.ts';
import type { Layout } from '../language.ts';
import { LayoutNotes, MARGIN } from './layout.ts';

const QUALIFIER_ORDER: readonly Qualifier[] = ['const', 'volatile', 'restrict', '_Atomic'];
/** Only a damaged file has a declarator this long. */
const LONGEST_DECLARATOR = 1000;

/**
 * Prints types in C's syntax. `detail` says how far to look inside: above 0 typedefs are undone and
 * members listed; at 0 only a type without a name lists its members; below 0 none does.
 */
export class TypePrinter {
  protected readonly restrict: string = 'restrict';
  private steps = 0;

  /** Where the struct being printed starts in the outermost, in bits. */
  private origin = 0;

  constructor(
    protected readonly env: Environment,
    protected readonly layout?: Layout,
  ) {}

  private spell(qualifiers: ReadonlySet<Qualifier>): string {
    const words = QUALIFIER_ORDER.filter((qualifier) => qualifiers.has(qualifier));
    return words.map((word) => (word === 'restrict' ? this.restrict : word)).join(' ');
  }

  /** The declaration of `name`, which may be empty. */
  declare(declared: Type, name: string, detail: number, indent = ''): string {
    const qualifiers = new Set<Qualifier>();
    let declarator = visible(name);
    let attributes = '';
    let pointsHere = false;
    let type = declared;
    const start = this.steps;
    for (; ; this.steps++) {
      if (this.steps > LONGEST_DECLARATOR) throw new DebuggerError('Type is nested too deeply to print.');
      if (type.name && (detail <= 0 || type.kind !== 'typedef') && type.kind !== 'function') break;
      if (type.kind === 'function' && type.name && detail <= 0) break;
      if (type.kind === 'qualified') qualifiers.add(type.qualifier);
      if (type.kind === 'qualified' || type.kind === 'typedef') {
        type = type.target;
      } else if (type.kind === 'pointer') {
        const own = this.spell(qualifiers);
        const gap = own && /^[^[(]|^\([*&]/.test(declarator) ? ' ' : '';
        declarator = `${type.reference ? (type.reference === 'lvalue' ? '&' : '&&') : '*'}${own && ` ${own}`}${gap}${declarator}`;
        qualifiers.clear();
        [type, pointsHere] = [type.target, true];
      } else if (type.kind === 'member-pointer') {
        declarator = `${visible(type.owner.name ?? '')}::*${declarator}`;
        qualifiers.clear();
        [type, pointsHere] = [type.target, true];
      } else if (type.kind === 'array' && type.vector) {
        attributes = ` __attribute__ ((vector_size(${type.count})))`;
        type = type.element;
      } else if (type.kind === 'array' || type.kind === 'function') {
        declarator = `${pointsHere ? `(${declarator})` : declarator}${type.kind === 'array' ? bounds(type) : this.parameters(type)}`;
        if (type.kind === 'function') qualifiers.clear();
        [type, pointsHere] = [type.kind === 'array' ? type.element : type.returns, false];
      } else {
        break;
      }
    }
    const base =
      [this.spell(qualifiers), this.base(type, detail, indent), declarator].filter(Boolean).join(' ') +
      attributes;
    this.steps = start;
    return base;
  }

  protected parameters(type: FunctionType): string {
    const names = type.parameters.map((parameter) => this.declare(parameter, '', -1));
    if (type.variadic && names.length > 0) names.push('...');
    return `(${names.join(', ') || (type.prototyped ? 'void' : '')})`;
  }

  protected base(type: Type, detail: number, indent: string): string {
    const name = visible(type.name ?? '');
    if (type.kind === 'flags' && detail > 0) return `flag ${name} ${flagFields(type, indent)}`;
    if (type.kind !== 'struct' && type.kind !== 'enum') return name;
    const head = `${type.kind === 'enum' ? 'enum' : type.keyword}${name && ` ${name}`}`;
    if (detail <= 0 && name) return head;
    if (detail < 0) return `${head} {...}`;
    const whole = this.env.space.resolve(type);
    return `${head} ${whole.kind === 'enum' ? enumerators(whole) : this.members(whole as StructType, detail, indent)}`;
  }

  protected member({ type, name = '', bitSize }: Member, detail: number, indent: string): string {
    return `${this.declare(type, name, detail, indent)}${bitSize ? ` : ${bitSize}` : ''};`;
  }

  /** A line that goes before a member in a layout. */
  protected labelBefore(_type: StructType, _member: Member, _indent: string): string {
    return '';
  }

  /** Members with their offsets and sizes. A struct inside is opened too, unless it goes by a typedef. */
  private laidOut(type: StructType, detail: number, indent: string, { inHex }: Layout): string {
    const { origin } = this;
    const inner = `${indent}    `;
    const notes = new LayoutNotes(type.keyword === 'union', origin, inHex);
    this.steps++;
    const lines = type.members
      .filter(({ base, artificial }) => !base && !artificial)
      .map((member) => {
        this.origin = origin + member.bitOffset;
        const text = this.member(member, member.type.kind === 'struct' ? detail : detail - 1, inner);
        return `${this.labelBefore(type, member, MARGIN + indent)}${notes.before(member, this.env.space.resolve(member.type).size)}${inner}${text}\n`;
      });
    this.origin = origin;
    return `{\n${lines.join('')}${notes.after(type.size, inner)}${MARGIN}${indent || '  '}}`;
  }

  protected members(type: StructType, detail: number, indent: string): string {
    if (this.layout && type.members.length > 0) return this.laidOut(type, detail, indent, this.layout);
    const inner = `${indent}    `;
    const lines = type.members
      .filter(({ base }) => !base)
      .map((member) => this.member(member, detail - 1, inner));
    if (lines.length === 0) lines.push(type.incomplete ? '<incomplete type>' : '<no data fields>');
    return `{\n${lines.map((line) => `${inner}${line}\n`).join('')}${indent}}`;
  }
}

function bounds(type: ArrayType): string {
  return `[${type.count ?? (type.dynamicBound ? 'variable length' : '')}]`;
}

function flagFields({ flags }: FlagsType, indent: string): string {
  const fields = flags.map(({ name, bit, width }) =>
    width > 1 ? `uint32_t ${name} @${bit}-${bit + width - 1}` : `bool ${name} @${bit}`,
  );
  return `{\n${fields.map((field) => `${indent}    ${field};\n`).join('')}${indent}}`;
}

export function enumerators(type: EnumType): string {
  let next = 0n;
  const items = type.enumerators.map(({ name, value }) => {
    const implied = value === next;
    next = value + 1n;
    return implied ? name : `${name} = ${value}`;
  });
  return `{${visible(items.join(', '))}}`;
}
