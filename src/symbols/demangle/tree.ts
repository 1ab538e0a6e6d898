/** What a mangled name says, as a tree. A substitution is a second reference to the same node. */
export type Node =
  | { kind: 'text'; text: string }
  | { kind: 'builtin'; text: string }
  /** Text and nodes, written one after another. */
  | { kind: 'phrase'; parts: readonly (string | Node)[] }
  | { kind: 'scoped'; scope: Node; name: Node }
  | { kind: 'local'; owner: Node; name: Node }
  | { kind: 'tagged'; name: Node; tag: string }
  | { kind: 'structor'; text: string }
  | { kind: 'conversion'; type: Node }
  | { kind: 'lambda'; parameters: readonly Node[]; ordinal: number }
  | { kind: 'template'; name: Node; args: readonly Node[] }
  | { kind: 'parameter'; index: number }
  | { kind: 'pack'; items: readonly Node[] }
  | { kind: 'list'; items: readonly Node[] }
  | { kind: 'expansion'; pattern: Node }
  | { kind: 'packSize'; pattern: Node }
  | { kind: 'qualified'; type: Node; qualifiers: string }
  /** A pointer, or another mark that follows a type as a star does. */
  | { kind: 'pointer'; type: Node; mark: string }
  | { kind: 'reference'; type: Node; mark: '&' | '&&' }
  | { kind: 'member'; owner: Node; type: Node }
  | { kind: 'array'; type: Node; length: Node }
  | { kind: 'operand'; value: Node }
  | Signature
  | { kind: 'function'; name: Node; signature: Signature };

export interface Signature {
  kind: 'signature';
  result: Node | undefined;
  parameters: readonly Node[];
  /** What follows the parameters: qualifiers and the exception specification. */
  trailer: Node;
}

export const text = (value: string): Node => ({ kind: 'text', text: value });
export const phrase = (...parts: (string | Node)[]): Node => ({ kind: 'phrase', parts });
export const list = (items: readonly Node[]): Node => ({ kind: 'list', items });
export const scoped = (scope: Node, name: Node): Node => ({ kind: 'scoped', scope, name });

/** Thrown for a name that breaks the grammar or a limit. One object, since a stack trace is slow to make. */
export const MALFORMED = new Error('not a mangled name');

export const MAX_DEPTH = 400;

/** The template arguments that the parameters in a function's type refer to. */
export function argumentsOf(name: Node): readonly Node[] | undefined {
  if (name.kind === 'local') return argumentsOf(name.name);
  return name.kind === 'template' ? name.args : undefined;
}
