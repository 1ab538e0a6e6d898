import { DebuggerError } from '../../support/errors.ts';
import { type MacroToken, spaced, stringify, tokenize } from './tokens.ts';

type Tokens = readonly MacroToken[];

export interface MacroArgument {
  readonly raw: Tokens;
  expanded(): Tokens;
  /** It takes all the arguments that are left. */
  readonly isVariadic: boolean;
}

type Arguments = ReadonlyMap<string, MacroArgument>;

/** Keeps what stands in each `__VA_OPT__(...)` only if there are variable arguments. */
function resolveOptionalParts(body: Tokens, args: Arguments): Tokens {
  const rest = [...args.values()].find(({ isVariadic }) => isVariadic);
  const start = body.findIndex(({ text }) => text === '__VA_OPT__');
  if (start < 0) return body;
  if (!rest) throw new DebuggerError('__VA_OPT__ is only valid in a variadic macro');
  if (body.at(start + 1)?.text !== '(')
    throw new DebuggerError('__VA_OPT__ must be followed by an open parenthesis');
  let end = start + 2;
  for (let depth = 1; depth > 0; end++) {
    if (end === body.length) throw new DebuggerError('Unterminated __VA_OPT__');
    const { text } = body[end];
    if (text === '__VA_OPT__') throw new DebuggerError('__VA_OPT__ cannot appear inside __VA_OPT__');
    depth += text === '(' ? 1 : text === ')' ? -1 : 0;
  }
  const inside = rest.raw.length > 0 ? body.slice(start + 2, end - 1) : [];
  const kept = inside.length > 0 ? inside : [{ text: '', space: '' }];
  return [...body.slice(0, start), ...kept, ...resolveOptionalParts(body.slice(end), args)];
}

/** Joins the last token so far to the first of `right`. An empty token stands for an empty argument. */
function paste(left: MacroToken, right: Tokens): Tokens {
  const joined = tokenize(left.text + (right.at(0)?.text ?? ''));
  return [...(joined.length > 0 ? spaced(joined, left.space) : [left]), ...right.slice(1)];
}

/**
 * A macro's body with its arguments put in, and its `#` and `##` done. Object-like macros have no `args`.
 * `charge` is shown each part as it is made, and throws when there has been too much.
 */
export function substitute(text: string, charge: (part: Tokens) => void, args?: Arguments): MacroToken[] {
  const body = args ? resolveOptionalParts(tokenize(text), args) : tokenize(text);
  if (body.at(0)?.text === '##' || body.at(-1)?.text === '##')
    throw new DebuggerError(`Stray splicing operator at ${body[0].text === '##' ? 'start' : 'end'} of macro`);
  const result: MacroToken[] = [];
  for (let at = 0; at < body.length; at++) {
    const pasting = body[at].text === '##';
    const token = body[pasting ? ++at : at];
    const argument = args?.get(token.text);
    let tokens: Tokens = [token];
    if (args && token.text === '#') {
      const quoted = args.get(body.at(++at)?.text ?? '');
      if (!quoted)
        throw new DebuggerError('Argument to stringification operator must be macro parameter name.');
      tokens = [{ text: stringify(quoted.raw), space: token.space }];
    } else if (argument) {
      const value = pasting || body.at(at + 1)?.text === '##' ? argument.raw : argument.expanded();
      tokens = spaced(value.length > 0 ? value : [{ text: '', space: '' }], token.space);
    }
    const left = pasting ? result.pop() : undefined;
    // In GNU C, `, ## __VA_ARGS__` drops the comma when there are no such arguments.
    if (left?.text === ',' && argument?.isVariadic && argument.raw.length === 0) continue;
    const part = left ? paste(left, tokens) : tokens;
    charge(part);
    for (const each of part) result.push(each);
  }
  return withoutEmpty(result);
}

function withoutEmpty(tokens: Tokens): MacroToken[] {
  let carried = '';
  return tokens.flatMap((token) => {
    const space = carried + token.space;
    carried = token.text ? '' : space;
    return token.text ? [{ ...token, space }] : [];
  });
}
