/* Turns an ES module into plain statements, and a list of what it imports and exports. Every line stays where it is. */
import {
  type Declaration,
  getLineInfo,
  type Identifier,
  type Literal,
  type Node,
  parse,
  type Program,
} from 'acorn';
import { recursive, simple } from 'acorn-walk';

/** Names that the translated code expects in its scope, or declares. */
export const Hidden = { meta: '$$meta', dynamicImport: '$$load', default: '$$default' } as const;

export interface Request {
  readonly specifier: string;
  readonly line: number;
  /** `name` is undefined for the whole namespace. A binding with `exported` is passed on, and has no local name. */
  readonly bindings: readonly { readonly name?: string; readonly as: string; readonly exported?: boolean }[];
  readonly exportsAll?: boolean;
}

/** An error whose stack points at a line that has not run. */
export function faultAt(path: string, line: number, message: string): SyntaxError {
  return Object.assign(new SyntaxError(message), {
    stack: `SyntaxError: ${message}\n    at ${path}:${line}:1`,
  });
}

function nameOf(node: Identifier | Literal): string {
  return node.type === 'Identifier' ? node.name : String(node.value);
}

function declaredBy(declaration: Declaration): string[] {
  if (declaration.type !== 'VariableDeclaration') return [declaration.id.name];
  const names: string[] = [];
  const visitors = { VariablePattern: ({ name }: Identifier) => names.push(name), Expression() {} };
  recursive(declaration, undefined, visitors as Parameters<typeof recursive>[2]);
  return names;
}

export class Translation {
  readonly requests: Request[] = [];
  /** The local name behind each exported one. */
  readonly exports = new Map<string, string>();
  private readonly edits: { start: number; end: number; text: string }[] = [];

  constructor(
    private readonly path: string,
    private readonly source: string,
  ) {
    const program = this.parse();
    this.refuseAwait(program);
    for (const statement of program.body) this.take(statement);
    simple(program, {
      MetaProperty: ({ meta, start, end }) => meta.name === 'import' && this.replace(start, end, Hidden.meta),
      ImportExpression: ({ start }) => this.replace(start, start + 'import'.length, Hidden.dynamicImport),
    });
  }

  get code(): string {
    let [code, at] = ['', 0];
    for (const { start, end, text } of this.edits.toSorted(
      (left, right) => left.start - right.start || left.end - right.end,
    )) {
      code +=
        this.source.slice(at, start) +
        text +
        this.source.slice(start, end).replace(/[^\r\n\u2028\u2029]/g, '');
      at = end;
    }
    return (code + this.source.slice(at)).replace(/^#!/, '//');
  }

  private parse(): Program {
    try {
      return parse(this.source, { ecmaVersion: 'latest', sourceType: 'module' });
    } catch (error) {
      const { message, loc } = error as SyntaxError & { loc?: { line: number } };
      throw faultAt(this.path, loc?.line ?? 1, message.replace(/ \(\d+:\d+\)$/, ''));
    }
  }

  private lineOf({ start }: Node): number {
    return getLineInfo(this.source, start).line;
  }

  private refuseAwait(program: Program): void {
    const refuse = (node: Node): never => {
      throw faultAt(
        this.path,
        this.lineOf(node),
        '"await" cannot work in a script: the debugger runs no event loop.',
      );
    };
    recursive(program, undefined, {
      Function() {},
      AwaitExpression: refuse,
      ForOfStatement: (node, state, visit) =>
        node.await ? refuse(node) : [node.right, node.body].forEach((each) => visit(each, state)),
    });
  }

  private replace(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  private request(node: Node, source: Literal, bindings: Request['bindings'], exportsAll = false): void {
    this.requests.push({ specifier: String(source.value), line: this.lineOf(node), bindings, exportsAll });
    this.replace(node.start, node.end, ';');
  }

  private take(node: Program['body'][number]): void {
    if (node.type === 'ImportDeclaration') {
      const bindings = node.specifiers.map((each) => ({
        name:
          each.type === 'ImportSpecifier'
            ? nameOf(each.imported)
            : each.type === 'ImportDefaultSpecifier'
              ? 'default'
              : undefined,
        as: each.local.name,
      }));
      this.request(node, node.source, bindings);
    } else if (node.type === 'ExportAllDeclaration') {
      this.request(
        node,
        node.source,
        node.exported ? [{ as: nameOf(node.exported), exported: true }] : [],
        !node.exported,
      );
    } else if (node.type === 'ExportDefaultDeclaration') {
      this.takeDefault(node);
    } else if (node.type === 'ExportNamedDeclaration') {
      const pairs = node.specifiers.map(({ local, exported }) => ({
        name: nameOf(local),
        as: nameOf(exported),
        exported: true,
      }));
      if (node.source) return this.request(node, node.source, pairs);
      for (const { name, as } of pairs) this.exports.set(as, name);
      for (const name of node.declaration ? declaredBy(node.declaration) : []) this.exports.set(name, name);
      this.replace(node.start, node.declaration?.start ?? node.end, ';');
    }
  }

  private takeDefault({
    start,
    end,
    declaration,
  }: Extract<Program['body'][number], { type: 'ExportDefaultDeclaration' }>): void {
    const isDeclared = declaration.type === 'FunctionDeclaration' || declaration.type === 'ClassDeclaration';
    const name = isDeclared ? declaration.id?.name : undefined;
    // An expression's own start is inside any parentheses around it.
    const [keywords] = /^export(?:\s|\/\*.*?\*\/|\/\/[^\n]*)+default/s.exec(
      this.source.slice(start, declaration.start),
    ) ?? [''];
    this.exports.set('default', name ?? Hidden.default);
    this.replace(start, start + keywords.length, name ? ';' : `;const ${Hidden.default} =`);
    this.replace(end, end, ';');
  }
}
