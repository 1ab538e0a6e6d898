import { DebuggerError } from '../../../support/errors.ts';
import { arrayOf, functionReturning, type Qualifier, type Type, VOID } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import { MOST_NESTING } from '../../names.ts';
import { complexOf } from '../../operators/arithmetic.ts';
import type { Tokens } from './lexer.ts';
import { numberLiteral } from './literals.ts';

const QUALIFIERS = new Map<string, Qualifier>([
  ['const', 'const'],
  ['volatile', 'volatile'],
  ['restrict', 'restrict'],
  ['__restrict', 'restrict'],
  ['__restrict__', 'restrict'],
  ['_Atomic', '_Atomic'],
]);
const BASIC_WORDS = new Set(
  'void char short int long signed unsigned float double __int128 _Complex __complex__ __signed__'.split(' '),
);
const TAG_WORDS = new Set(['struct', 'union', 'enum']);
const TYPEOF_WORDS = new Set(['typeof', '__typeof', '__typeof__']);

export function qualify(type: Type, qualifier: Qualifier): Type {
  return { kind: 'qualified', qualifier, target: type, size: type.size };
}

/** Parses C's type names: `unsigned long`, `struct order *`, `int (*)[3]`. */
export class TypeParser {
  constructor(
    protected readonly tokens: Tokens,
    protected readonly context: Context,
    /** Parses an expression and gives its type, for typeof. */
    protected readonly typeOfExpression: () => Type,
    /** Runs a nested parse, within the limit on nesting. */
    private readonly nested: <T>(parse: () => T) => T,
  ) {}

  protected qualifierNamed(word: string): Qualifier | undefined {
    return QUALIFIERS.get(word);
  }

  protected isKeyword(word: string): boolean {
    return (
      !!this.qualifierNamed(word) || BASIC_WORDS.has(word) || TAG_WORDS.has(word) || TYPEOF_WORDS.has(word)
    );
  }

  startsType(distance = 0): boolean {
    const { kind, text } = this.tokens.peek(distance);
    if (kind !== 'name' && kind !== 'quoted-name') return false;
    return (
      (kind === 'name' && this.isKeyword(text)) ||
      (!this.tokens.is('::', distance + 1) && this.namedType(text) !== undefined)
    );
  }

  parse(): Type {
    return this.nested(() => {
      const base = this.specifiers();
      return this.declarator()(base);
    });
  }

  protected namedType(name: string): Type | undefined {
    const { env, scope } = this.context;
    const builtin = env.types.decimals.find((type) => type.name === name);
    if (builtin) return builtin;
    const symbol = env.space.lookUp(name, scope);
    if (symbol || scope?.unit.language !== 'c++') return symbol?.kind === 'typedef' ? symbol.type : undefined;
    // Even read as C, a C++ class goes by its name alone.
    return env.space.lookUpTag(name, scope)?.type;
  }

  /** A type without a declarator. */
  specifiers(): Type {
    const qualifiers: Qualifier[] = [];
    const words: string[] = [];
    let named: Type | undefined;
    for (;;) {
      const { kind, text } = this.tokens.peek();
      const qualifier = kind === 'name' ? this.qualifierNamed(text) : undefined;
      if (qualifier) qualifiers.push(qualifier);
      else if (kind === 'name' && BASIC_WORDS.has(text) && !named)
        words.push(text.replace('__signed__', 'signed').replace('__complex__', '_Complex'));
      else if (named || words.length > 0 || !this.startsType()) break;
      else {
        named = this.namedSpecifier();
        continue;
      }
      this.tokens.next();
    }
    return qualifiers.reduce(qualify, named ?? this.basicType(words));
  }

  protected namedSpecifier(): Type {
    const { tokens } = this;
    const { text } = tokens.next();
    if (TAG_WORDS.has(text)) return this.taggedType(text, tokens.name());
    if (!TYPEOF_WORDS.has(text)) return this.namedType(text) as Type;
    tokens.expect('(');
    const type = this.startsType() ? this.parse() : this.typeOfExpression();
    tokens.expect(')');
    return type;
  }

  protected taggedType(keyword: string, name: string): Type {
    const { env, scope } = this.context;
    const type = env.space.lookUpTag(name, scope)?.type;
    if (!type) throw new DebuggerError(`No ${keyword} type named ${name}.`);
    const actual = type.kind === 'struct' ? type.keyword.replace('class', 'struct') : 'enum';
    if (actual === keyword) return type;
    const others =
      { struct: 'class, union or enum', union: 'class, struct or enum' }[keyword] ?? 'class, struct or union';
    throw new DebuggerError(
      `This context has ${others} ${name}, not ${keyword === 'enum' ? 'an' : 'a'} ${keyword}.`,
    );
  }

  private basicType(words: readonly string[]): Type {
    if (words.includes('_Complex')) {
      const rest = words.filter((word) => word !== '_Complex');
      return complexOf(rest.length > 0 ? this.basicType(rest) : this.context.env.types.double);
    }
    const { types } = this.context.env;
    const signs: string[] = words.filter((word) => word === 'signed' || word === 'unsigned');
    const core = words
      .filter((word) => !signs.includes(word))
      .sort()
      .join(' ');
    const integers: Record<string, [Type, Type]> = {
      '': [types.int, types.unsignedInt],
      char: [signs.length > 0 ? types.signedChar : types.char, types.unsignedChar],
      short: [types.short, types.unsignedShort],
      long: [types.long, types.unsignedLong],
      'long long': [types.longLong, types.unsignedLongLong],
      __int128: [types.int128, types.unsignedInt128],
    };
    const others: Record<string, Type> = {
      void: VOID,
      float: types.float,
      double: types.double,
      'double long': types.longDouble,
    };
    const type =
      integers[core.replace(/^int ?/, '')]?.[Number(signs[0] === 'unsigned')] ??
      (signs.length > 0 ? undefined : others[core]);
    if (!type || words.length === 0 || signs.length > 1) throw this.tokens.syntaxError();
    return type;
  }

  /** An abstract declarator, as what it does to the type before it. */
  private declarator(): (type: Type) => Type {
    const { tokens } = this;
    const steps: ((type: Type) => Type)[] = [];
    for (;;) {
      const { kind, text } = tokens.peek();
      const qualifier = kind === 'name' && steps.length > 0 ? this.qualifierNamed(text) : undefined;
      if (qualifier) steps.push((type) => qualify(type, qualifier));
      const step = qualifier && tokens.next() ? undefined : this.indirection();
      if (step) steps.push(step);
      else if (!qualifier) break;
    }
    const inner = this.parenthesised();
    const suffixes: ((type: Type) => Type)[] = [];
    while (suffixes.length <= MOST_NESTING && (tokens.is('[') || tokens.is('(')))
      suffixes.unshift(tokens.is('[') ? this.arraySuffix() : this.functionSuffix());
    if (steps.length + suffixes.length > MOST_NESTING)
      throw new DebuggerError(`Type is nested more than ${MOST_NESTING} levels deep.`);
    return (type) => [...steps, ...suffixes, ...inner].reduce((result, step) => step(result), type);
  }

  /** Takes a `*` or a `&`, if one comes next. */
  protected indirection(): ((type: Type) => Type) | undefined {
    const { types } = this.context.env;
    if (this.tokens.accept('*')) return (type) => types.pointerTo(type);
    return this.tokens.accept('&')
      ? (type) => ({ ...types.pointerTo(type), reference: 'lvalue' })
      : undefined;
  }

  protected startsDeclarator(distance: number): boolean {
    return ['*', '&', '(', '['].some((text) => this.tokens.is(text, distance));
  }

  private parenthesised(): ((type: Type) => Type)[] {
    const { tokens } = this;
    if (!tokens.is('(') || !this.startsDeclarator(1)) return [];
    tokens.next();
    const inner = this.nested(() => this.declarator());
    tokens.expect(')');
    return [inner];
  }

  private arraySuffix(): (type: Type) => Type {
    const { tokens } = this;
    tokens.expect('[');
    const count =
      tokens.peek().kind === 'number'
        ? Number(numberLiteral(tokens.next().text, this.context).toInteger())
        : undefined;
    tokens.expect(']');
    return (type) => ({
      ...arrayOf(type, count),
      size: this.context.env.space.resolve(type).size * (count ?? 0),
    });
  }

  private functionSuffix(): (type: Type) => Type {
    const { tokens } = this;
    tokens.expect('(');
    if (tokens.accept(')')) return (type) => functionReturning(type);
    const parameters: Type[] = [];
    let variadic: boolean;
    do {
      variadic = parameters.length > 0 && tokens.accept('...');
      if (!variadic) parameters.push(this.parse());
    } while (!variadic && tokens.accept(','));
    tokens.expect(')');
    const voidAt = parameters.findIndex((type) => type.kind === 'void');
    if (voidAt > 0) throw new DebuggerError("'void' invalid as parameter type");
    if (voidAt === 0 && parameters.length > 1) throw new DebuggerError("parameter types following 'void'");
    return (type) => functionReturning(type, voidAt === 0 ? [] : parameters, variadic);
  }
}
