import { DebuggerError, NotFoundError } from '../../../support/errors.ts';
import { enclosingFunction } from '../../../symbols/code.ts';
import type { FunctionSymbol, Scope } from '../../../symbols/model.ts';
import { FunctionPattern } from '../../../symbols/names/matcher.ts';
import { componentsOf, lastComponent, splitFunctionName } from '../../../symbols/names/parts.ts';
import type { Type } from '../../../symbols/types.ts';
import { subobjectsOf } from '../../classes/bases.ts';
import type { Context } from '../../context.ts';
import { typeOf } from '../../evaluate.ts';
import type { Expression } from '../../expression.ts';
import { bindName, isAssemblerRoutine, scopeNamed } from '../../names.ts';
import { Value } from '../../value.ts';
import { Lexer } from '../c/lexer.ts';
import { Parser } from '../c/parser.ts';
import { dynamicCast, reinterpretCast, typeInfoOf } from './casts.ts';
import { isNamespace, type Meaning } from './lookup.ts';
import { answersTo, nameEnd } from './names.ts';
import {
  callValue,
  classMemberReference,
  functionReference,
  memberPointerReference,
  objectMemberReference,
  type Reference,
  type Signature,
  special,
} from './references.ts';
import { BOOL, CxxTypeParser } from './type-parser.ts';

const CASTS = {
  static_cast: undefined,
  const_cast: undefined,
  dynamic_cast: dynamicCast,
  reinterpret_cast: reinterpretCast,
};
const WORDED: Readonly<Record<string, string>> = {
  and: '&&',
  or: '||',
  not: '!',
  compl: '~',
  xor: '^',
  bitand: '&',
  bitor: '|',
  not_eq: '!=',
  and_eq: '&=',
  or_eq: '|=',
  xor_eq: '^=',
};

class CxxLexer extends Lexer {
  override next(): ReturnType<Lexer['next']> {
    const token = super.next();
    return token.kind === 'name' && Object.hasOwn(WORDED, token.text)
      ? { ...token, kind: 'punctuation', text: WORDED[token.text] }
      : token;
  }
}

/** C's parser, with C++'s names, calls and casts. */
export class CxxParser extends Parser {
  declare protected readonly types: CxxTypeParser;
  private readonly references = new Map<Expression, Reference>();

  constructor(text: string, context: Context, stopAtComma: boolean) {
    super(
      new CxxLexer(text, stopAtComma, context.macros, (...place) => nameEnd(context, ...place)),
      context,
      CxxTypeParser,
    );
  }

  /** `int(x)` is a cast, and `int(*)(char)` and `int(char)` are types. */
  protected override startsWholeType(distance: number): boolean {
    const { tokens, types } = this;
    const after = distance + (types.pathAt(distance)?.length ?? 1);
    const isCast = (): boolean =>
      tokens.is('(', after) &&
      !/^(__)?(typeof|decltype)/.test(tokens.peek(distance).text) &&
      !types.startsDeclarator(after + 1) &&
      !tokens.is(')', after + 1) &&
      !types.startsType(after + 1);
    return types.startsType(distance) && !isCast();
  }

  protected override unary(): Expression {
    const { tokens } = this;
    if (tokens.accept('alignof')) return this.measure('alignof');
    if (!tokens.accept('&')) return super.unary();
    const operand = this.operand();
    return this.references.get(operand)?.address?.() ?? { op: 'unary', operator: '&', operand };
  }

  protected override primary(): Expression {
    const { tokens, types, context } = this;
    const { env } = context;
    const { kind, text } = tokens.peek();
    if (tokens.accept('true') || tokens.accept('false'))
      return { op: 'constant', value: Value.ofInteger(env, BOOL, BigInt(text === 'true')) };
    if (tokens.accept('nullptr'))
      return {
        op: 'constant',
        value: Value.ofInteger(env, { ...env.types.dataPointer, name: 'decltype(nullptr)' }, 0n),
      };
    if (tokens.accept('typeid')) return this.typeid();
    if (kind === 'name' && Object.hasOwn(CASTS, text))
      return this.namedCast(tokens.next().text as keyof typeof CASTS);
    if (kind === 'name' && text === 'this' && !types.lookup.self)
      throw new DebuggerError("current stack frame does not contain a variable named `this'");
    // Only a function can follow a class's name with arguments here, and it may be one that the arguments' namespace has.
    const isCall =
      tokens.is('(', 1) &&
      kind === 'name' &&
      types.startsType() &&
      types.container([text])?.kind === 'struct';
    if (isCall) return this.noted(functionReference(context, undefined, tokens.next().text));
    if (!types.startsType()) return types.pathAt(0) ? this.name() : super.primary();
    const type = types.specifiers();
    if (!tokens.is('(')) throw tokens.syntaxError();
    return { op: 'cast', type, operand: this.parenthesised() };
  }

  protected override name(): Expression {
    const { names } = this.types.takePath();
    const name = names[names.length - 1];
    return this.perhapsOnEntry(
      names.length > 1 ? this.qualified(names.slice(0, -1), name) : this.single(name),
      name,
    );
  }

  protected override suffix(operand: Expression): Expression | undefined {
    const { tokens } = this;
    const reference = this.references.get(operand);
    const { text } = tokens.peek();
    if (tokens.accept('.') || tokens.accept('->')) return this.noted(this.member(operand, text === '->'));
    if (reference?.body && tokens.accept('::'))
      return this.inFunction(reference.body()?.body, this.tokens.name());
    if (!tokens.is('(')) return super.suffix(operand);
    if (reference?.select && this.startsSignature()) return this.noted(reference.select(this.signature()));
    tokens.next();
    const args = tokens.accept(')') ? [] : this.list(')');
    if (reference) return reference.call(args);
    if (
      operand.op === 'linker-symbol' ||
      operand.op === 'convenience' ||
      (operand.op === 'symbol' && operand.symbol.kind === 'function')
    )
      return { op: 'call', callee: operand, args };
    return special('call', [operand, ...args], (evaluation, expected) =>
      callValue(evaluation, evaluation.value(operand), args, expected),
    );
  }

  private noted(reference: Reference): Expression {
    this.references.set(reference.value, reference);
    return reference.value;
  }

  private parenthesised(): Expression {
    this.tokens.expect('(');
    const inner = this.sequence();
    this.tokens.expect(')');
    return inner;
  }

  private namedCast(keyword: keyof typeof CASTS): Expression {
    this.tokens.expect('<');
    const type = this.types.parse();
    this.tokens.expect('>');
    const [operand, convert] = [this.parenthesised(), CASTS[keyword]];
    if (!convert) return { op: 'cast', type, operand };
    return special(keyword, [operand], (evaluation) =>
      evaluation.live
        ? convert(evaluation.value(operand), type, evaluation.context)
        : evaluation.placeholder(type),
    );
  }

  private typeid(): Expression {
    const { tokens, context } = this;
    tokens.expect('(');
    const operand: Expression = this.startsWholeType(0)
      ? { op: 'type', type: this.types.parse() }
      : this.sequence();
    tokens.expect(')');
    return special('typeid', [operand], (evaluation) =>
      typeInfoOf(
        context.env,
        typeOf(operand, evaluation.context),
        operand.op === 'type' || !evaluation.live ? undefined : () => evaluation.value(operand),
      ),
    );
  }

  private member(operand: Expression, arrow: boolean): Reference {
    const { tokens, types } = this;
    if (tokens.accept('*')) return memberPointerReference(operand, this.operand(), arrow);
    if (tokens.accept('~')) return objectMemberReference(operand, `~${tokens.name()}`, arrow);
    const names = types.takePath().names.flatMap(componentsOf);
    const [name, path] = [names[names.length - 1], names.slice(0, -1)];
    if (path.length === 0) return objectMemberReference(operand, name, arrow);
    // A base may be named as the object's own class sees it.
    const owner = ({ shape, env }: Value): Type => {
      const bases = shape.kind === 'struct' ? subobjectsOf(env.space, shape).map(({ type }) => type) : [];
      const found =
        types.container(path) ??
        bases.find((each) => answersTo(lastComponent(each.name ?? ''), path[path.length - 1]));
      if (!found) throw new DebuggerError(`No symbol "${path.join('::')}" in current context.`);
      return found;
    };
    return objectMemberReference(operand, name, arrow, owner);
  }

  /** `f(int)`, `f() const` and `f()::x` name a function rather than call it. */
  private startsSignature(): boolean {
    const { tokens } = this;
    return tokens.is(')', 1)
      ? ['::', 'const', 'volatile'].some((text) => tokens.is(text, 2))
      : this.startsWholeType(1);
  }

  private signature(): Signature {
    const { tokens } = this;
    const parameters: Type[] = [];
    for (tokens.expect('('); !tokens.accept(')'); tokens.accept(','))
      if (!tokens.accept('...')) parameters.push(this.types.parse());
    const qualifiers: string[] = [];
    while (tokens.is('const') || tokens.is('volatile')) qualifiers.push(tokens.next().text);
    return { parameters: parameters.filter(({ kind }) => kind !== 'void'), qualifiers: qualifiers.sort() };
  }

  private single(name: string): Expression {
    const { lookup } = this.types;
    const parts = componentsOf(name);
    if (parts.length > 1 || splitFunctionName(name).parameters) return this.quoted(name, parts);
    const meaning = lookup.unqualified(name);
    const isPlain = !meaning || (meaning.kind === 'symbol' && meaning.symbol.unit.language !== 'c++');
    const linked = meaning || this.context.env.space.linkerSymbol(name) ? undefined : lookup.linked(name);
    if (linked) return this.meant(linked, name, false);
    if (!isPlain) return this.meant(meaning, name, false);
    const isUnknownCall = !meaning && this.tokens.is('(') && !this.context.env.space.linkerSymbol(name);
    return isUnknownCall
      ? this.noted(functionReference(this.context, undefined, name))
      : this.plainName(name);
  }

  /** In quotes may stand a whole signature, a static variable's function, or a name such as 'vtable for A'. */
  private quoted(text: string, parts: readonly string[]): Expression {
    const { context } = this;
    const pattern = new FunctionPattern(text, true);
    const symbol = this.functionsMatching(pattern).find(({ inlinedAt }) => !inlinedAt);
    if (symbol)
      return this.noted(
        functionReference(context, symbol, undefined, splitFunctionName(text).parameters !== undefined),
      );
    if (parts.length > 1) return this.qualified(parts.slice(0, -1), parts[parts.length - 1]);
    const linked = this.types.lookup.linked(text);
    return linked ? this.meant(linked, text, true) : this.plainName(text);
  }

  private qualified(path: readonly string[], name: string): Expression {
    const { types, context } = this;
    const container = types.container(path);
    const meaning = container && types.lookup.within(container, name);
    if (meaning) return this.meant(meaning, name, true);
    const whole = [...path, name].filter(Boolean).join('::');
    const linked =
      path.some((each) => each.includes('(')) ||
      (!container && this.functionsMatching(new FunctionPattern(path.join('::'))).length > 0)
        ? undefined
        : types.lookup.linked(whole);
    if (linked) return this.meant(linked, name, true);
    if (container?.name === '') return this.plainNameAtTop(name);
    if (!container) return this.inFunction(this.scopeOf(path), name);
    const shape = context.env.space.resolve(container);
    if (shape.kind === 'struct') throw new DebuggerError(`There is no field named ${name}`);
    throw new NotFoundError(
      isNamespace(shape)
        ? `No symbol "${name}" in namespace "${shape.name}".`
        : `no constant named "${name}" in enum "${shape.name}"`,
    );
  }

  /** `f()` also matches `f() const`, but less well. */
  private functionsMatching(pattern: FunctionPattern): FunctionSymbol[] {
    const found = this.context.env.space.modules.flatMap((module) => module.functionsNamed(pattern));
    return [...new Set([...found.filter(({ fullName }) => pattern.hasSameQualifiers(fullName)), ...found])];
  }

  private plainNameAtTop(name: string): Expression {
    return bindName(name, { ...this.context, scope: undefined });
  }

  /** A function, or a file and the functions in it. */
  private scopeOf(path: readonly string[]): Scope | undefined {
    const { context } = this;
    const pattern = new FunctionPattern(path.join('::'));
    const found = this.functionsMatching(pattern);
    const running = enclosingFunction(context.scope);
    const symbol = found.find((each) => each === running && !path.join().includes('(')) ?? found.at(0);
    return (
      symbol?.body ??
      path.reduce<Scope | undefined>((outer, name) => scopeNamed(name, outer, context), undefined)
    );
  }

  private inFunction(scope: Scope | undefined, name: string): Expression {
    if (!scope) throw new DebuggerError(`No symbol "${name}" in specified context.`);
    // gcc gives a method's static variables to a block inside it.
    const inner = [scope, ...(scope.function ? scope.children : [])].find((each) => each.find(name));
    return this.nameIn(inner ?? scope, name);
  }

  private meant(meaning: Meaning, name: string, qualified: boolean): Expression {
    const { context } = this;
    if (meaning.kind === 'type') return { op: 'type', type: meaning.type };
    if (meaning.kind === 'linker-symbol') return { op: 'linker-symbol', symbol: meaning.symbol };
    if (meaning.kind === 'member')
      return this.noted(classMemberReference(context, meaning.owner, meaning.name, qualified));
    const { symbol } = meaning;
    if (symbol.kind !== 'function' || isAssemblerRoutine(symbol)) return { op: 'symbol', symbol };
    return this.noted(functionReference(context, symbol, qualified ? undefined : name));
  }
}
