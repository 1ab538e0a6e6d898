/* The parts of names such as `ns::Box<int>::operator<(int) const`, which C++ and Rust have. */

export const ANONYMOUS_NAMESPACE = '(anonymous namespace)';

/** An operator's own brackets and signs are no punctuation. */
const OPERATOR = /operator\s*(?:\(\s*\)|\[\s*\]|->\*?|<=>|<<=?|>>=?|[<>]=?|,)/y;

/** Calls `visit` at each place that no bracket encloses, until it returns true. Gives that place, or -1. */
export function findAtTop(text: string, visit: (at: number) => boolean): number {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const character = text[at];
    OPERATOR.lastIndex = at;
    if (character === 'o' && !/\w/.test(text[at - 1] ?? '') && OPERATOR.test(text)) {
      if (depth === 0 && visit(at)) return at;
      at = OPERATOR.lastIndex - 1;
    } else if (character === '(' && text.startsWith(ANONYMOUS_NAMESPACE, at)) {
      at += ANONYMOUS_NAMESPACE.length - 1;
    } else {
      if (depth === 0 && visit(at)) return at;
      if ('<([{'.includes(character)) depth++;
      else if ('>)]}'.includes(character) && depth > 0 && !(character === '>' && text[at - 1] === '-'))
        depth--;
    }
  }
  return -1;
}

export function isOperatorName(name: string): boolean {
  return /^operator(?![\w$])/.test(name);
}

/** The names between the `::`s. The type in a conversion operator's name stays whole. */
export function componentsOf(name: string): string[] {
  if (!name.includes('::')) return [name];
  const components: string[] = [];
  let start = 0;
  findAtTop(name, (at) => {
    if (at < start || !name.startsWith('::', at)) return false;
    if (/^operator\s+[\w:\s]*$/.test(name.slice(start, at))) return true;
    components.push(name.slice(start, at).trim());
    start = at + 2;
    return false;
  });
  return [...components, name.slice(start).trim()];
}

export function lastComponent(name: string): string {
  return componentsOf(name).at(-1) ?? name;
}

/** The namespace or class that a name stands in; empty at the top. */
export function qualifierOf(name: string): string {
  return componentsOf(name).slice(0, -1).join('::');
}

export function joinNames(qualifier: string, name: string): string {
  return qualifier ? `${qualifier}::${name}` : name;
}

export function withoutTemplateArguments(component: string): string {
  const at = component.endsWith('>')
    ? findAtTop(component, (each) => each > 0 && component[each] === '<')
    : -1;
  return at < 0 ? component : component.slice(0, at).trimEnd();
}

/** What the index files a name under: its last part, with no template arguments. All operators share one. */
export function indexName(name: string): string {
  const last = lastComponent(name);
  const end = last.indexOf('<', 1);
  return isOperatorName(last) ? 'operator' : end < 0 ? last : last.slice(0, end).trimEnd();
}

export interface FunctionName {
  readonly name: string;
  /** With its parentheses. */
  readonly parameters?: string;
  /** What follows them: " const". */
  readonly qualifiers: string;
}

/** Only the last parentheses count: a local class's method has its function's in the middle. */
export function splitFunctionName(text: string): FunctionName {
  if (!text.includes('(')) return { name: text, qualifiers: '' };
  let open = -1;
  findAtTop(text, (at) => {
    if (text[at] === '(') open = at;
    return false;
  });
  const [, parameters, qualifiers] =
    /^(.*\))([\sa-z&]*(?:\[clone [^\]]*\]\s*)*)$/s.exec(open > 0 ? text.slice(open) : '') ?? [];
  return parameters
    ? { name: text.slice(0, open).trimEnd(), parameters, qualifiers }
    : { name: text, qualifiers: '' };
}
