import { DebuggerError } from '../../../support/errors.ts';
import { componentsOf } from '../../../symbols/names/parts.ts';
import { type Qualifier, integerType, type Type } from '../../../symbols/types.ts';
import { TypeParser } from '../c/type-parser.ts';
import { Lookup, namespaceNamed } from './lookup.ts';

export const BOOL = integerType('bool', 1, false, 'boolean');
const BUILT_IN: readonly Type[] = [
  BOOL,
  integerType('wchar_t', 4, true),
  integerType('char8_t', 1, false, 'character'),
  integerType('char16_t', 2, false, 'character'),
  integerType('char32_t', 4, false, 'character'),
];
const TAG_WORDS = ['class', 'struct', 'union', 'enum', 'typename'];

/** A name with `::`s in it, and the tokens that it takes. */
export interface Path {
  /** The first is empty if the name begins with `::`. */
  readonly names: readonly string[];
  readonly length: number;
}

export class CxxTypeParser extends TypeParser {
  readonly lookup = new Lookup(this.context);

  pathAt(distance: number): Path | undefined {
    const { tokens } = this;
    const names = tokens.is('::', distance) ? [''] : [];
    for (let at = distance + names.length; ; at += 2) {
      const tilde = names.length > 0 && tokens.is('~', at) ? '~' : '';
      at += tilde.length;
      const { kind, text } = tokens.peek(at);
      if (kind !== 'name' && kind !== 'quoted-name') return undefined;
      names.push(tilde + text);
      if (!tokens.is('::', at + 1) || tokens.is('*', at + 2)) return { names, length: at + 1 - distance };
    }
  }

  takePath(): Path {
    const path = this.pathAt(0);
    if (!path) throw this.tokens.syntaxError();
    for (let count = 0; count < path.length; count++) this.tokens.next();
    return path;
  }

  /** The class, enum or namespace that some names lead to. */
  container(names: readonly string[]): Type | undefined {
    const [first, ...rest] = names.flatMap(componentsOf);
    const start =
      first === ''
        ? { kind: 'type' as const, type: namespaceNamed('') }
        : this.lookup.unqualified(first, true);
    const found = rest.reduce(
      (outer, name) => (outer?.kind === 'type' ? this.lookup.within(outer.type, name) : undefined),
      start,
    );
    return found?.kind === 'type' ? found.type : undefined;
  }

  override startsType(distance = 0): boolean {
    const { kind, text } = this.tokens.peek(distance);
    if (kind === 'name' && (this.isKeyword(text) || TAG_WORDS.includes(text) || /^(__)?decltype$/.test(text)))
      return true;
    const path = this.pathAt(distance);
    return path !== undefined && this.typeAt(path) !== undefined;
  }

  /** `restrict` is an ordinary name in C++. */
  protected override qualifierNamed(word: string): Qualifier | undefined {
    return word === 'restrict' ? undefined : super.qualifierNamed(word);
  }

  protected override namedSpecifier(): Type {
    const { tokens } = this;
    const { text } = tokens.peek();
    if (tokens.accept('decltype') || tokens.accept('__decltype')) {
      tokens.expect('(');
      const type = this.typeOfExpression();
      tokens.expect(')');
      return type;
    }
    if (TAG_WORDS.some((word) => tokens.accept(word))) return this.elaborated(text);
    const type = this.isKeyword(text) ? super.namedSpecifier() : this.typeAt(this.takePath());
    if (!type) throw tokens.syntaxError();
    return type;
  }

  protected override indirection(): ((type: Type) => Type) | undefined {
    const { tokens } = this;
    const { types, arch, space } = this.context.env;
    if (tokens.accept('&&')) return (type) => ({ ...types.pointerTo(type), reference: 'rvalue' });
    const owner = this.startsMemberPointer(0) && this.container(this.takePath().names);
    if (!owner) return super.indirection();
    tokens.expect('::');
    tokens.expect('*');
    return (target) => {
      const size = arch.addressSize * (space.resolve(target).kind === 'function' ? 2 : 1);
      return { kind: 'member-pointer', owner, target, size };
    };
  }

  override startsDeclarator(distance: number): boolean {
    return (
      super.startsDeclarator(distance) || this.tokens.is('&&', distance) || this.startsMemberPointer(distance)
    );
  }

  private startsMemberPointer(distance: number): boolean {
    const path = this.pathAt(distance);
    return path !== undefined && this.tokens.is('::', distance + path.length);
  }

  private typeAt({ names }: Path): Type | undefined {
    const all = names.flatMap(componentsOf);
    if (all.length > 1) return this.container(all);
    const meaning = this.lookup.unqualified(all[0]);
    const builtIn = [...BUILT_IN, ...this.context.env.types.decimals].find(({ name }) => name === all[0]);
    return meaning?.kind === 'type' ? meaning.type : builtIn;
  }

  /** After `struct` and its like, a type is found even where a variable hides it. */
  private elaborated(keyword: string): Type {
    const { names } = this.takePath();
    const type = this.container(names);
    if (!type)
      throw new DebuggerError(`No ${keyword.replace('class', 'struct')} type named ${names.join('::')}.`);
    const shape = this.context.env.space.resolve(type);
    const actual = shape.kind === 'struct' ? shape.keyword.replace('class', 'struct') : shape.kind;
    return keyword === 'typename' || actual === keyword.replace('class', 'struct')
      ? type
      : this.taggedType(keyword, shape.name ?? '');
  }
}
