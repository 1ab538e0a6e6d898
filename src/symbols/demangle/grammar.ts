/** Names and types: the Itanium C++ ABI, sections 5.1.2 to 5.1.5. */
import * as codes from './codes.ts';
import { expressionRule, literalRule } from './expressions.ts';
import { isDigit, type Reader } from './reader.ts';
import { list, MALFORMED, type Node, phrase, scoped, type Signature, text } from './tree.ts';

const STD = text('std');
const NOTHING = text('');

export const encoding = (r: Reader): Node => r.nested(encodingRule);
export const name = (r: Reader): Node => r.nested(nameRule);
export const type = (r: Reader): Node => r.nested(typeRule);
export const expression = (r: Reader): Node => r.nested((reader) => expressionRule(reader, GRAMMAR));
const argument = (r: Reader): Node => r.nested(argumentRule);

const GRAMMAR = { encoding, type, expression, argument, unqualifiedName, withArguments, templateParameter };

function encodingRule(r: Reader): Node {
  if (r.peek() === 'T' || r.peek() === 'G') return specialName(r);
  const entity = name(r);
  const trailer = text(r.methodQualifiers);
  if (atEndOfParameters(r)) return entity;
  const result = hasResult(entity) ? type(r) : undefined;
  return {
    kind: 'function',
    name: entity,
    signature: { kind: 'signature', result, parameters: parameters(r), trailer },
  };
}

function hasResult(entity: Node): boolean {
  if (entity.kind === 'local') return hasResult(entity.name);
  if (entity.kind !== 'template') return false;
  let last = entity.name;
  while (last.kind === 'scoped' || last.kind === 'tagged') last = last.name;
  return last.kind !== 'structor' && last.kind !== 'conversion';
}

function atEndOfParameters(r: Reader): boolean {
  const char = r.peek();
  return char === '' || char === 'E' || char === '.' || ((char === 'R' || char === 'O') && r.peek(1) === 'E');
}

function parameters(r: Reader): Node[] {
  const types = [type(r)];
  while (!atEndOfParameters(r)) types.push(type(r));
  return types.length === 1 && types[0]?.kind === 'builtin' && types[0].text === 'void' ? [] : types;
}

function skipOffsets(r: Reader, kind: string): void {
  if (kind !== 'h' && kind !== 'v') throw MALFORMED;
  for (let count = kind === 'v' ? 2 : 1; count > 0; count--) {
    r.accept('n');
    r.index();
  }
}

function specialName(r: Reader): Node {
  const code = r.next() + r.next();
  const table = codes.TABLES_OF_TYPES.get(code);
  if (table) return phrase(`${table} for `, type(r));
  const helper = codes.HELPERS_OF_OBJECTS.get(code);
  if (helper) return phrase(`${helper} for `, name(r));
  switch (code) {
    case 'Th':
    case 'Tv':
      skipOffsets(r, code.charAt(1));
      return phrase(code === 'Th' ? 'non-virtual thunk to ' : 'virtual thunk to ', encoding(r));
    case 'Tc':
      skipOffsets(r, r.next());
      skipOffsets(r, r.next());
      return phrase('covariant return thunk to ', encoding(r));
    case 'TC': {
      const derived = type(r);
      r.index();
      return phrase('construction vtable for ', type(r), '-in-', derived);
    }
    case 'TA':
      return phrase('template parameter object for ', argument(r));
    case 'GR': {
      const owner = name(r);
      return phrase(`reference temporary #${r.peek() === '' ? 0 : r.index(36)} for `, owner);
    }
    case 'GA':
      return phrase('hidden alias for ', encoding(r));
    case 'GT':
      return phrase(r.next() === 'n' ? 'non-transaction clone for ' : 'transaction clone for ', encoding(r));
    default:
      throw MALFORMED;
  }
}

function nameRule(r: Reader): Node {
  if (r.accept('N')) return nestedName(r);
  if (r.accept('Z')) return localName(r);
  let entity: Node;
  if (r.peek() === 'S' && r.peek(1) !== 't') {
    entity = substitution(r);
  } else {
    entity = r.accept('St') ? scoped(STD, unqualifiedName(r)) : unqualifiedName(r);
    if (r.peek() === 'I') r.remember(entity);
  }
  entity = withArguments(r, entity);
  r.methodQualifiers = '';
  return entity;
}

function qualifiers(r: Reader): string {
  const restrict = r.accept('r') ? ' restrict' : '';
  const volatile = r.accept('V') ? ' volatile' : '';
  return (r.accept('K') ? ' const' : '') + volatile + restrict;
}

const referenceQualifier = (r: Reader): string => (r.accept('R') ? ' &' : r.accept('O') ? ' &&' : '');

function nestedName(r: Reader): Node {
  const trailer = qualifiers(r) + referenceQualifier(r);
  let prefix: Node | undefined;
  while (!r.accept('E')) {
    if (r.accept('M')) continue;
    const char = r.peek();
    if (char === 'S' && !prefix) {
      prefix = r.accept('St') ? STD : substitution(r);
      continue;
    }
    if (char === 'I' && prefix) prefix = withArguments(r, prefix);
    else if (char === 'T' && !prefix) prefix = templateParameter(r);
    else if (!prefix && (r.accept('DT') || r.accept('Dt'))) prefix = r.remember(decltype(r));
    else prefix = prefix ? scoped(prefix, unqualifiedName(r)) : unqualifiedName(r);
    if (r.peek() !== 'E') r.remember(prefix);
  }
  if (!prefix) throw MALFORMED;
  r.methodQualifiers = trailer;
  return prefix;
}

function skipDiscriminator(r: Reader): void {
  if (r.accept('__')) {
    if (r.digits().length > 1) r.expect('_');
  } else if (r.accept('_')) r.digits();
}

function localName(r: Reader): Node {
  let owner = encoding(r);
  r.expect('E');
  if (owner.kind === 'function') owner = { ...owner, signature: { ...owner.signature, result: undefined } };
  if (r.accept('d')) owner = phrase(owner, `::{default arg#${r.index() + 1}}`);
  const entity = r.accept('s') ? text('string literal') : name(r);
  skipDiscriminator(r);
  return { kind: 'local', owner, name: entity };
}

function sourceName(r: Reader): Node {
  const identifier = r.identifier();
  r.className = identifier.startsWith('_GLOBAL__N') ? '(anonymous namespace)' : identifier;
  return text(r.className);
}

function unqualifiedName(r: Reader): Node {
  let entity = untaggedName(r);
  while (r.accept('B')) entity = { kind: 'tagged', name: entity, tag: r.identifier() };
  return entity;
}

function untaggedName(r: Reader): Node {
  if (isDigit(r.peek())) return sourceName(r);
  if (r.accept('L')) {
    const entity = sourceName(r);
    skipDiscriminator(r);
    return entity;
  }
  const code = r.next() + r.next();
  if (code === 'CI') {
    r.next();
    type(r);
    return { kind: 'structor', text: r.className };
  }
  if (/^(C[1-5]|D[0-5])$/.test(code) && r.className) {
    return { kind: 'structor', text: (code.startsWith('D') ? '~' : '') + r.className };
  }
  if (code === 'DC') return phrase('[', list(r.until('E', sourceName)), ']');
  if (code === 'Ut') return r.remember(text(`{unnamed type#${r.index() + 1}}`));
  if (code !== 'Ul') return operatorName(r, code);
  const types = parameters(r);
  r.expect('E');
  return { kind: 'lambda', parameters: types, ordinal: r.index() + 1 };
}

function operatorName(r: Reader, code: string): Node {
  if (code === 'cv') {
    const outer = r.inConversion;
    r.inConversion = true;
    const target = type(r);
    r.inConversion = outer;
    return { kind: 'conversion', type: target };
  }
  if (code === 'li') return phrase(`operator"" ${r.identifier()}`);
  if (/^v\d$/.test(code)) return phrase(`operator ${r.identifier()}`);
  const symbol =
    codes.BINARY_OPERATORS.get(code) ?? codes.UNARY_OPERATORS.get(code) ?? codes.OTHER_OPERATORS.get(code);
  if (!symbol) throw MALFORMED;
  return phrase(/^[a-z]/.test(symbol) ? `operator ${symbol}` : `operator${symbol}`);
}

function substitution(r: Reader): Node {
  r.expect('S');
  const abbreviation = codes.ABBREVIATIONS.get(r.peek());
  if (!abbreviation) {
    const earlier = r.substitutions[r.index(36)];
    if (!earlier) throw MALFORMED;
    return earlier;
  }
  r.next();
  const [template, args, typedef] = abbreviation;
  r.className = template;
  const short = r.typedefs && !/^[CD]\d/.test(r.pair());
  let entity = text(`std::${short ? typedef : template + args}`);
  if (r.peek() !== 'B') return entity;
  while (r.accept('B')) entity = { kind: 'tagged', name: entity, tag: r.identifier() };
  return r.remember(entity);
}

function templateParameter(r: Reader): Node {
  r.expect('T');
  return { kind: 'parameter', index: r.index() };
}

/** The template with the arguments that follow, if any do. */
function withArguments(r: Reader, template: Node): Node {
  if (!r.accept('I')) return template;
  const { className, inConversion } = r;
  r.inConversion = false;
  const args = r.until('E', argument);
  r.className = className;
  r.inConversion = inConversion;
  return { kind: 'template', name: template, args };
}

function argumentRule(r: Reader): Node {
  if (r.accept('L')) return literalRule(r, GRAMMAR);
  if (r.accept('J') || r.accept('I')) return { kind: 'pack', items: r.until('E', argument) };
  if (!r.accept('X')) return type(r);
  const value = expression(r);
  r.expect('E');
  return value;
}

function decltype(r: Reader): Node {
  const value = expression(r);
  r.expect('E');
  return phrase('decltype (', value, ')');
}

function typeRule(r: Reader): Node {
  const char = r.peek();
  const code = char === 'D' ? r.pair() : char;
  const builtin = codes.BUILTIN_TYPES.get(code);
  if (builtin) {
    r.position += code.length;
    return { kind: 'builtin', text: builtin };
  }
  if (r.accept('DF')) return sizedFloat(r);
  if (char === 'S' && r.peek(1) !== 't') {
    const earlier = substitution(r);
    return r.peek() === 'I' ? r.remember(withArguments(r, earlier)) : earlier;
  }
  if (char === 'T') {
    const parameter = r.remember(templateParameter(r));
    return r.peek() === 'I' && !r.inConversion ? r.remember(withArguments(r, parameter)) : parameter;
  }
  return r.remember(
    isDigit(char) || char === 'N' || char === 'Z' || char === 'S' ? name(r) : compoundType(r, code),
  );
}

function sizedFloat(r: Reader): Node {
  const bits = r.digits();
  const form = r.next();
  return {
    kind: 'builtin',
    text: form === 'b' ? 'std::bfloat16_t' : `_Float${bits}${form === 'x' ? 'x' : ''}`,
  };
}

const atFunctionType = (r: Reader): boolean => r.peek() === 'F' || /^D[oOwx]/.test(r.pair());

function compoundType(r: Reader, code: string): Node {
  const marks = qualifiers(r);
  if (atFunctionType(r)) return functionType(r, marks);
  if (marks) return { kind: 'qualified', type: type(r), qualifiers: marks };
  r.position += code.length;
  switch (code) {
    case 'P':
      return { kind: 'pointer', type: type(r), mark: '*' };
    case 'R':
    case 'O':
      return { kind: 'reference', type: type(r), mark: code === 'R' ? '&' : '&&' };
    case 'C':
    case 'G':
      return { kind: 'pointer', type: type(r), mark: code === 'C' ? ' _Complex' : ' _Imaginary' };
    case 'M':
      return { kind: 'member', owner: type(r), type: type(r) };
    case 'A':
      return { kind: 'array', length: dimension(r), type: type(r) };
    case 'Dv': {
      r.accept('_');
      const length = dimension(r);
      return phrase(type(r), ' __vector(', length, ')');
    }
    case 'Dp':
      return { kind: 'expansion', pattern: type(r) };
    case 'Dt':
    case 'DT':
      return decltype(r);
    case 'u':
      return text(r.identifier());
    case 'U': {
      const qualifier = withArguments(r, text(r.identifier()));
      return phrase(type(r), ' ', qualifier);
    }
    default:
      throw MALFORMED;
  }
}

function dimension(r: Reader): Node {
  const length = isDigit(r.peek()) || r.peek() === '_' ? text(r.digits()) : expression(r);
  r.expect('_');
  return length;
}

function exceptionSpecification(r: Reader): Node {
  if (r.accept('Do')) return text(' noexcept');
  if (r.accept('DO')) return phrase(' noexcept(', list(r.until('E', expression)), ')');
  return r.accept('Dw') ? phrase(' throw(', list(r.until('E', type)), ')') : NOTHING;
}

function functionType(r: Reader, marks: string): Signature {
  const exceptions = exceptionSpecification(r);
  const safety = r.accept('Dx') ? ' transaction_safe' : '';
  r.expect('F');
  r.accept('Y');
  const result = type(r);
  const types = parameters(r);
  const trailer = phrase(safety, exceptions, marks, referenceQualifier(r));
  r.expect('E');
  return { kind: 'signature', result, parameters: types, trailer };
}
