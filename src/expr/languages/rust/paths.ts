/* Reads paths and types, and finds what they name. */
import { DebuggerError, NotFoundError } from '../../../support/errors.ts';
import type { ProgramSymbol } from '../../../symbols/model.ts';
import { componentsOf, joinNames } from '../../../symbols/names/parts.ts';
import { arrayOf, functionReturning, type Type } from '../../../symbols/types.ts';
import type { Context } from '../../context.ts';
import type { Expression } from '../../expression.ts';
import { isAssemblerRoutine, MOST_NESTING } from '../../names.ts';
import { literal } from './literals.ts';
import type { Scanner } from './scanner.ts';
import { typeName } from './type-printer.ts';
import { primitive, sliceType, STR, U8, UNIT } from './types.ts';

export interface Path {
  readonly name: string;
  /** Otherwise it is tried in each enclosing module. */
  readonly isComplete: boolean;
}

export class PathParser {
  private depth = 0;

  constructor(
    protected readonly scanner: Scanner,
    protected readonly context: Context,
  ) {}

  protected nested<T>(parse: () => T): T {
    if (++this.depth > MOST_NESTING / 2) throw new DebuggerError('Expression is nested too deeply.');
    const result = parse();
    this.depth--;
    return result;
  }

  /** In a type, generic arguments need no `::` before them. */
  protected path(inType: boolean): Path {
    const { scanner } = this;
    const root = this.root();
    let name = root ?? '';
    do {
      const part = scanner.name();
      if (part === undefined) throw new DebuggerError('identifier expected');
      name = joinNames(name, part);
      if (scanner.take(inType ? /(::\s*)?</y : /::\s*</y))
        name += `<${scanner.list('>', () => typeName(this.type(), this.context.env)).join(', ')}>`;
    } while (scanner.accept('::'));
    return { name, isComplete: root !== undefined };
  }

  protected type(): Type {
    return this.nested(() => {
      const { scanner } = this;
      const { env } = this.context;
      if (scanner.acceptStart('&')) return this.reference();
      if (scanner.take(/\*\s*((mut|const)\b)?/y)) return env.types.pointerTo(this.type());
      if (scanner.accept('[')) return this.array(this.type());
      if (scanner.acceptWord('fn')) return this.functionPointer();
      if (!scanner.accept('(')) return this.namedType(this.path(true));
      const parts = scanner.list(')', () => typeName(this.type(), env));
      return parts.length === 0 ? UNIT : this.namedType({ name: `(${parts.join(', ')})`, isComplete: true });
    });
  }

  protected meaning(path: Path): Expression {
    const { env, scope } = this.context;
    for (let inner = path.isComplete ? undefined : scope; inner?.parent; inner = inner.parent) {
      const symbol = inner.find(path.name);
      if (symbol?.kind === 'variable') return { op: 'symbol', symbol };
      if (inner.function) break;
    }
    const builtIn = primitive(path.name, env);
    if (builtIn) return { op: 'type', type: builtIn };
    for (const name of this.candidates(path)) {
      const symbol = env.space.lookUp(name, scope?.unit.scope);
      if (symbol && isValue(symbol)) return { op: 'symbol', symbol };
      const type = this.typeCalled(name);
      if (type) return { op: 'type', type };
    }
    const linked = env.space.linkerSymbol(path.name);
    if (linked) return { op: 'linker-symbol', symbol: linked };
    throw new NotFoundError(`No symbol '${path.name}' in current context`);
  }

  protected typeCalled(name: string): Type | undefined {
    const { env, scope } = this.context;
    const symbol = env.space.lookUpTag(name, scope) ?? env.space.lookUp(name, scope?.unit.scope);
    const type = symbol?.kind === 'tag' || symbol?.kind === 'typedef' ? symbol.type : undefined;
    return type?.kind === 'unknown' ? undefined : type;
  }

  /** The path of the function that the expression stands in; without one, of main. */
  private get place(): string[] {
    const { scope, env } = this.context;
    let inner = scope;
    while (inner && !inner.function) inner = inner.parent;
    return componentsOf(inner?.function?.name ?? env.space.mainName);
  }

  /** rustc puts a method in a made-up scope or in its type, and a closure in its function. */
  private get module(): string[] {
    const { place } = this;
    const made = place.findIndex((each) => each.startsWith('{'));
    const path = place.slice(0, made < 0 ? -1 : place[made].startsWith('{closure') ? made - 1 : made);
    return path.length > 1 && this.typeCalled(path.join('::')) ? path.slice(0, -1) : path;
  }

  private candidates({ name, isComplete }: Path): string[] {
    const place = isComplete ? [] : this.place;
    const homes = place.map((_, index) => place.slice(0, place.length - index).join('::'));
    return [...homes, ''].map((home) => joinNames(home, name));
  }

  /** What `::`, `crate::`, `self::`, `super::` or `extern` at the start of a path stands for. */
  private root(): string | undefined {
    const { scanner } = this;
    if (scanner.acceptWord('extern')) return '';
    if (scanner.take(/(crate\s*)?::/y)) return this.module.at(0) ?? '';
    const isOwn = scanner.take(/self\s*::/y) !== undefined;
    let up = 0;
    for (; scanner.acceptWord('super'); up++) scanner.expect('::');
    if (!isOwn && up === 0) return undefined;
    const { module } = this;
    if (up > 0 && up >= module.length)
      throw new DebuggerError(`Too many super:: uses from '${module.join('::')}'`);
    return module.slice(0, module.length - up).join('::');
  }

  private namedType(path: Path): Type {
    let found = primitive(path.name, this.context.env);
    for (const name of this.candidates(path)) found ??= this.typeCalled(name);
    if (!found) throw new NotFoundError(`No type name '${path.name}' in current context`);
    return found;
  }

  private reference(): Type {
    const { scanner } = this;
    const { env } = this.context;
    scanner.acceptWord('mut');
    if (scanner.acceptWord('str')) return sliceType(STR, U8, env);
    if (!scanner.accept('[')) return env.types.pointerTo(this.type());
    const element = this.type();
    return scanner.accept(']')
      ? sliceType(`&[${typeName(element, env)}]`, element, env)
      : env.types.pointerTo(this.array(element));
  }

  private array(element: Type): Type {
    this.scanner.expect(';');
    const count = literal(this.scanner, this.context.env);
    if (count?.shape.kind !== 'integer') throw new DebuggerError('integer expected');
    this.scanner.expect(']');
    return arrayOf(element, Number(count.toInteger()));
  }

  private functionPointer(): Type {
    const { scanner } = this;
    scanner.expect('(');
    const parameters = scanner.list(')', () => this.type());
    const returnsNothing = scanner.atTerminator || [')', ',', '>'].includes(scanner.sign);
    if (!returnsNothing) scanner.expect('->');
    return this.context.env.types.pointerTo(
      functionReturning(returnsNothing ? UNIT : this.type(), parameters),
    );
  }
}

function isValue(symbol: ProgramSymbol): boolean {
  return symbol.kind !== 'tag' && symbol.kind !== 'typedef' && !isAssemblerRoutine(symbol);
}
