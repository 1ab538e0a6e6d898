/** Expressions in template arguments and `decltype`: the Itanium C++ ABI, section 5.1.6. */
import { BINARY_OPERATORS, CASTS, LITERAL_SUFFIXES, UNARY_OPERATORS } from './codes.ts';
import { isDigit, type Reader } from './reader.ts';
import { list, MALFORMED, type Node, phrase, scoped, text } from './tree.ts';

type Rule = (reader: Reader) => Node;

/** The rules of the rest of the grammar, which in turn uses these. */
interface Grammar {
  encoding: Rule;
  type: Rule;
  expression: Rule;
  argument: Rule;
  unqualifiedName: Rule;
  templateParameter: Rule;
  withArguments: (reader: Reader, template: Node) => Node;
}

const operand = (value: Node): Node => ({ kind: 'operand', value });

/** What follows an `L`. */
export function literalRule(r: Reader, g: Grammar): Node {
  if (r.accept('_Z') || r.accept('Z')) {
    const entity = g.encoding(r);
    r.expect('E');
    return entity;
  }
  const code = r.peek();
  const type = g.type(r);
  if (r.accept('E')) return type;
  let value = r.accept('n') ? '-' : '';
  while (!r.accept('E')) value += r.next();
  const suffix = LITERAL_SUFFIXES.get(code);
  if (suffix !== undefined) return phrase(value + suffix);
  if (code === 'b' && (value === '0' || value === '1')) return phrase(value === '1' ? 'true' : 'false');
  return phrase('(', type, 'fdeg'.includes(code) ? `)[${value}]` : `)${value}`);
}

function simpleName(r: Reader, g: Grammar, scope?: Node): Node {
  r.accept('on');
  const name = r.accept('dn') ? phrase('~', g.type(r)) : g.unqualifiedName(r);
  return g.withArguments(r, scope ? scoped(scope, name) : name);
}

/** `A::x` is `sr1AE1x` in today's ABI, and `sr1A1x` in the one before. */
function dependentName(r: Reader, g: Grammar): Node {
  if (!isDigit(r.peek()) || r.oldDependentScopes) return simpleName(r, g, g.type(r));
  r.sawDependentScope = true;
  let scope = simpleName(r, g);
  while (!r.accept('E')) scope = simpleName(r, g, scope);
  return simpleName(r, g, scope);
}

function unary(r: Reader, g: Grammar, symbol: string): Node {
  const postfix = (symbol === '++' || symbol === '--') && !r.accept('_');
  const value = g.expression(r);
  if (postfix) return phrase(operand(value), symbol);
  if (symbol === '&' && value.kind === 'function' && value.name.kind === 'scoped') {
    const { trailer } = value.signature;
    if (trailer.kind === 'text' && trailer.text === '') return phrase('&', value.name);
  }
  return phrase(symbol === 'co_await' ? 'co_await ' : symbol, operand(value));
}

function fold(r: Reader, g: Grammar, code: string): Node {
  const symbol = BINARY_OPERATORS.get(r.next() + r.next());
  if (!symbol) throw MALFORMED;
  const first = operand(g.expression(r));
  if (code === 'fl') return phrase(`(...${symbol}`, first, ')');
  if (code === 'fr') return phrase('(', first, `${symbol}...)`);
  return phrase('(', first, `${symbol}...${symbol}`, operand(g.expression(r)), ')');
}

function allocation(r: Reader, g: Grammar): Node {
  const placement = r.until('_', g.expression);
  const head = phrase('new ', placement.length > 0 ? phrase('(', list(placement), ') ') : '', g.type(r));
  if (r.accept('E')) return head;
  return r.accept('pi')
    ? phrase(head, '(', list(r.until('E', g.expression)), ')')
    : phrase(head, g.expression(r));
}

/** Braces need no parentheses around them, and nor does a name: so this is written as a name is. */
function braced(r: Reader, g: Grammar, type: Node): Node {
  const whole = phrase(type, '{', list(r.until('E', g.expression)), '}');
  return { kind: 'list', items: [whole] };
}

export function expressionRule(r: Reader, g: Grammar): Node {
  if (r.accept('L')) return literalRule(r, g);
  if (r.peek() === 'T') return g.templateParameter(r);
  if (isDigit(r.peek()) || r.pair() === 'on' || r.pair() === 'dn') return simpleName(r, g);
  if (r.accept('u')) return phrase(r.identifier(), '(', list(r.until('E', g.argument)), ')');
  const code = r.next() + r.next();
  const next = (): Node => operand(g.expression(r));
  const prefix = UNARY_OPERATORS.get(code);
  if (prefix) return unary(r, g, prefix);
  const infix = BINARY_OPERATORS.get(code);
  if (infix) return infix === '>' ? phrase('(', next(), infix, next(), ')') : phrase(next(), infix, next());
  const cast = CASTS.get(code);
  if (cast) return phrase(`${cast}<`, g.type(r), '>(', g.expression(r), ')');
  switch (code) {
    case 'sr':
      return dependentName(r, g);
    case 'fp':
      return text(r.accept('T') ? 'this' : `{parm#${r.index() + 1}}`);
    case 'fl':
    case 'fr':
    case 'fL':
    case 'fR':
      return fold(r, g, code);
    case 'sp':
      return { kind: 'expansion', pattern: g.expression(r) };
    case 'sZ':
      return { kind: 'packSize', pattern: g.expression(r) };
    case 'sP':
      return phrase(String(r.until('E', g.argument).length));
    case 'cl': {
      const callee = g.expression(r);
      const args = list(r.until('E', g.expression));
      return phrase(operand(callee.kind === 'function' ? callee.name : callee), '(', args, ')');
    }
    case 'cv':
      return phrase(
        '(',
        g.type(r),
        ')',
        r.accept('_') ? phrase('(', list(r.until('E', g.expression)), ')') : next(),
      );
    case 'tl':
      return braced(r, g, g.type(r));
    case 'il':
      return braced(r, g, text(''));
    case 'di':
      return phrase(`.${r.identifier()}=`, next());
    case 'dx':
      return phrase('[', g.expression(r), ']=', next());
    case 'dt':
    case 'pt':
      return phrase(next(), code === 'dt' ? '.' : '->', next());
    case 'ix':
      return phrase(next(), '[', g.expression(r), ']');
    case 'qu':
      return phrase(next(), '?', next(), ' : ', next());
    case 'st':
    case 'at':
      return phrase(code === 'st' ? 'sizeof (' : 'alignof (', g.type(r), ')');
    case 'sz':
    case 'az':
      return phrase(code === 'sz' ? 'sizeof ' : 'alignof ', next());
    case 'ti':
    case 'te':
      return phrase('typeid (', code === 'ti' ? g.type(r) : g.expression(r), ')');
    case 'nx':
      return phrase('noexcept(', g.expression(r), ')');
    case 'tw':
      return phrase('throw ', next());
    case 'tr':
      return phrase('throw');
    case 'gs':
      return phrase('::', g.expression(r));
    case 'dl':
    case 'da':
      return phrase(code === 'dl' ? 'delete ' : 'delete[] ', next());
    case 'nw':
    case 'na':
      return allocation(r, g);
    default:
      throw MALFORMED;
  }
}
