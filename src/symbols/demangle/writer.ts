import { argumentsOf, MALFORMED, MAX_DEPTH, type Node, type Signature } from './tree.ts';

/** Substitutions let a short name stand for an enormous one, so both the work and the text are bounded. */
const MAX_STEPS = 500_000;
const MAX_LENGTH = 1 << 20;

/** The arguments of the function templates being written, innermost first. */
interface Scope {
  args: readonly Node[];
  outer: Scope | undefined;
}

/** Kinds that need no parentheses as an operand. */
const ATOMS: ReadonlySet<Node['kind']> = new Set(['text', 'scoped', 'list']);

function children(node: Node): readonly (Node | string | undefined)[] {
  switch (node.kind) {
    case 'phrase':
      return node.parts;
    case 'scoped':
      return [node.scope, node.name];
    case 'template':
      return [node.name, ...node.args];
    case 'pack':
    case 'list':
      return node.items;
    case 'signature':
      return [node.result, ...node.parameters];
    case 'member':
      return [node.owner, node.type];
    case 'array':
      return [node.length, node.type];
    case 'operand':
      return [node.value];
    default:
      return 'type' in node ? [node.type] : [];
  }
}

/** Turns a tree into C++ text, laid out as the GNU tools lay it out. */
export class Writer {
  private scope: Scope | undefined;
  /** The arguments of the template whose name is being written, for a conversion operator's type. */
  private ownArguments: readonly Node[] | undefined;
  /** A reference to a parameter keeps the meaning that it first had, wherever it is substituted. */
  private firstScopes: Map<Node, Scope | undefined> | undefined;
  private packIndex = 0;
  private inLambda = false;
  /** Whether the latest list ended in an empty pack, after which `>>` is written with no space. */
  private endedEmpty = false;
  private depth = 0;
  private steps = 0;

  /** Writes a node. A type is written around `declarator`, the marks and name that apply to it. */
  write(node: Node, declarator = ''): string {
    if (node.kind === 'text' || node.kind === 'builtin') return node.text + declarator;
    this.enter();
    const result = this.declare(node, declarator);
    if (result.length > MAX_LENGTH) throw MALFORMED;
    this.depth--;
    return result;
  }

  private enter(): void {
    if (++this.depth > MAX_DEPTH || ++this.steps > MAX_STEPS) throw MALFORMED;
  }

  private within<T>(scope: Scope | undefined, action: () => T): T {
    const saved = this.scope;
    this.scope = scope;
    const result = action();
    this.scope = saved;
    return result;
  }

  private argument(index: number, scope = this.scope): Node {
    const whole = scope?.args[index];
    const value = whole?.kind === 'pack' ? whole.items[this.packIndex] : whole;
    if (!value) throw MALFORMED;
    return value;
  }

  private declare(node: Node, declarator: string): string {
    switch (node.kind) {
      case 'parameter':
        if (this.inLambda) return `auto:${node.index + 1}${declarator}`;
        return this.through(node, (value) => this.write(value, declarator));
      case 'qualified':
        return this.qualified(node.type, node.qualifiers, declarator);
      case 'pointer':
        return this.write(node.type, node.mark + declarator);
      case 'reference':
        return this.reference(node.type, node.mark, declarator);
      case 'member':
        return this.write(node.type, ` ${this.write(node.owner)}::*${declarator}`);
      case 'array':
        return this.array(node, '', declarator);
      case 'signature':
        return this.signature(node, declarator && `(${declarator.trimStart()})`);
      default:
        return this.plain(node) + declarator;
    }
  }

  /** Acts on what a node stands for: a template parameter's argument, or else the node itself. */
  private through<T>(node: Node, action: (value: Node) => T): T {
    if (node.kind !== 'parameter' || this.inLambda) return action(node);
    const value = this.argument(node.index);
    return this.within(this.scope?.outer, () => action(value));
  }

  private qualified(type: Node, marks: string, declarator: string): string {
    return this.through(type, (value) => {
      if (value.kind === 'array') return this.array(value, marks, declarator);
      if (value.kind !== 'qualified') return this.write(value, marks + declarator);
      const others = value.qualifiers.replace(/ \w+/g, (mark) => (marks.includes(mark) ? '' : mark));
      return this.write({ ...value, qualifiers: others + marks }, declarator);
    });
  }

  private reference(type: Node, mark: '&' | '&&', declarator: string): string {
    const collapse = (value: Node): string =>
      value.kind === 'reference'
        ? this.write(value.type, (mark === '&' ? mark : value.mark) + declarator)
        : this.write(value, mark + declarator);
    if (type.kind !== 'parameter' || this.inLambda) return collapse(type);
    this.firstScopes ??= new Map();
    if (!this.firstScopes.has(type)) this.firstScopes.set(type, this.scope);
    return this.within(this.firstScopes.get(type), () => this.through(type, collapse));
  }

  private array(node: Node & { kind: 'array' }, marks: string, declarator: string): string {
    const inner =
      declarator === '' || declarator.endsWith(']') ? declarator || ' ' : ` (${declarator.trimStart()}) `;
    const bounds = `${inner}[${this.write(node.length)}]`;
    return this.write(marks ? { kind: 'qualified', type: node.type, qualifiers: marks } : node.type, bounds);
  }

  /** Whether a type is written on both sides of its declarator. */
  private surrounds(type: Node): boolean {
    let scope = this.scope;
    for (let node = type; ++this.steps < MAX_STEPS;) {
      if (node.kind === 'signature' || node.kind === 'array') return true;
      if (node.kind === 'parameter' && scope && !this.inLambda) {
        node = this.argument(node.index, scope);
        scope = scope.outer;
      } else if ('type' in node) node = node.type;
      else break;
    }
    return false;
  }

  private signature({ result, parameters, trailer }: Signature, name: string): string {
    const call = `${name}(${this.list(parameters)})${this.write(trailer)}`;
    return result ? this.write(result, this.surrounds(result) ? call : ` ${call}`) : call;
  }

  private list(items: readonly Node[]): string {
    let result = '';
    let commas = '';
    let separator = '';
    for (const item of items) {
      const written = this.write(item);
      commas += separator;
      separator = ', ';
      if (written === '') continue;
      result += commas + written;
      commas = '';
    }
    this.endedEmpty = commas !== '' || (items.at(-1)?.kind === 'pack' && this.endedEmpty);
    return result;
  }

  private template(name: Node, args: readonly Node[]): string {
    const saved = this.ownArguments;
    this.ownArguments = args;
    const head = this.write(name);
    this.ownArguments = saved;
    const inside = this.list(args);
    return `${head}${head.endsWith('<') ? ' <' : '<'}${inside}${!this.endedEmpty && inside.endsWith('>') ? ' >' : '>'}`;
  }

  private findPack(node: Node | string | undefined): readonly Node[] | undefined {
    if (typeof node !== 'object') return undefined;
    if (node.kind === 'parameter') {
      const value = this.inLambda ? undefined : this.scope?.args[node.index];
      return value?.kind === 'pack' ? value.items : undefined;
    }
    this.enter();
    let found: readonly Node[] | undefined;
    for (const child of children(node)) found ??= this.findPack(child);
    this.depth--;
    return found;
  }

  private expansion(pattern: Node): string {
    const pack = this.findPack(pattern);
    if (!pack) return `${this.operand(pattern)}...`;
    const saved = this.packIndex;
    const items = pack.map((_, index) => {
      this.packIndex = index;
      return this.write(pattern);
    });
    this.packIndex = saved;
    return items.reduce((all, item, index) => (index === 0 ? item : `${all}, ${item}`), '');
  }

  private operand(value: Node): string {
    return ATOMS.has(value.kind) ? this.write(value) : `(${this.write(value)})`;
  }

  private lambda(parameters: readonly Node[], ordinal: number): string {
    const saved = this.inLambda;
    this.inLambda = true;
    const types = this.list(parameters);
    this.inLambda = saved;
    return `{lambda(${types})#${ordinal}}`;
  }

  private inTemplate(args: readonly Node[] | undefined, action: () => string): string {
    return args ? this.within({ args, outer: this.scope }, action) : action();
  }

  private plain(node: Node): string {
    switch (node.kind) {
      case 'structor':
        return node.text;
      case 'phrase':
        return node.parts.reduce<string>(
          (all, part) => all + (typeof part === 'string' ? part : this.write(part)),
          '',
        );
      case 'scoped':
        return `${this.write(node.scope)}::${this.write(node.name)}`;
      case 'local':
        return `${this.write(node.owner)}::${this.write(node.name)}`;
      case 'tagged':
        return `${this.write(node.name)}[abi:${node.tag}]`;
      case 'conversion':
        return `operator ${this.inTemplate(this.ownArguments, () => this.write(node.type))}`;
      case 'lambda':
        return this.lambda(node.parameters, node.ordinal);
      case 'template':
        return this.template(node.name, node.args);
      case 'pack':
      case 'list':
        return this.list(node.items);
      case 'expansion':
        return this.expansion(node.pattern);
      case 'packSize':
        return String(this.findPack(node.pattern)?.length ?? 0);
      case 'operand':
        return this.operand(node.value);
      case 'function': {
        const name = this.write(node.name);
        return this.inTemplate(argumentsOf(node.name), () => this.signature(node.signature, name));
      }
      default:
        throw MALFORMED;
    }
  }
}
