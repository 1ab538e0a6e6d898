import { DebuggerError } from '../../support/errors.ts';
import { lazy } from '../../support/lazy.ts';
import type { Macro } from '../../symbols/macros.ts';
import { type MacroArgument, substitute } from './substitute.ts';
import { type MacroToken, spaced, spell, tokenize } from './tokens.ts';

export interface MacroSource {
  find(name: string): Macro | undefined;
}

/** Twenty macros that each use the next twice would make a million. */
const MOST_TOKENS = 200_000;
const DEEPEST_NESTING = 500;
/** Of all the text that is handled on the way: `#` and `##` can double a token's length at each level. */
const MOST_CHARACTERS = 4 << 20;

/** C's macro expansion. Its input is a stack, with the next token last, on which replacements are put back. */
class Expander {
  private work = 0;
  private characters = 0;
  private depth = 0;

  constructor(
    private readonly macros: MacroSource,
    private readonly onlyOnce = false,
  ) {}

  expand(tokens: readonly MacroToken[]): MacroToken[] {
    if (++this.depth > DEEPEST_NESTING) throw tooDeep();
    this.charge(tokens);
    const input = tokens.toReversed();
    const output: MacroToken[] = [];
    while (input.length > 0) this.step(input, output);
    this.depth--;
    return output;
  }

  /** Passes on the next token, or replaces the call that it begins. */
  step(input: MacroToken[], output: MacroToken[]): void {
    const [token] = input.splice(-1);
    const macro = token.hidden?.has(token.text) ? undefined : this.macros.find(token.text);
    if (!macro || (macro.parameters && input.at(-1)?.text !== '(')) {
      output.push(token);
      return;
    }
    const replacement = this.replace(token, macro, input);
    const next = input.at(-1);
    if (next && replacement.length === 0)
      input[input.length - 1] = { ...next, space: token.space + next.space };
    if (this.onlyOnce) for (const each of replacement) output.push(each);
    else for (const each of replacement.reverse()) input.push(each);
  }

  private replace(name: MacroToken, macro: Macro, input: MacroToken[]): MacroToken[] {
    const call = macro.parameters && takeArguments(macro.name, macro.parameters, input);
    // A call that ends beyond the replacement that began it is no longer inside that replacement.
    const outer = [...(name.hidden ?? [])].filter((each) => !call || call.closer.hidden?.has(each));
    const hidden = new Set([...outer, macro.name]);
    if (hidden.size > DEEPEST_NESTING) throw tooDeep();
    const tokens = substitute(
      macro.body,
      (part) => this.charge(part),
      call && this.bind(macro.parameters ?? [], call.values),
    );
    this.work += tokens.length + 1;
    if (this.work > MOST_TOKENS)
      throw new DebuggerError(`Macro expansion takes more than ${MOST_TOKENS} tokens.`);
    return spaced(tokens, name.space).map(({ text, space, hidden: own }) => ({
      text,
      space,
      // Only a token's own name matters to it, unless it goes on to begin or end a call.
      hidden: own?.has(text) ? new Set([...hidden, text]) : hidden,
    }));
  }

  private charge(tokens: readonly MacroToken[]): void {
    for (const { text } of tokens) this.characters += text.length + 1;
    if (this.characters > MOST_CHARACTERS)
      throw new DebuggerError(`Macro expansion takes more than ${MOST_CHARACTERS} characters.`);
  }

  private bind(parameters: readonly string[], values: readonly MacroToken[][]): Map<string, MacroArgument> {
    return new Map(
      parameters.map((parameter, index) => {
        const raw = values.at(index) ?? [];
        const expanded = lazy(() => (this.onlyOnce ? raw : this.expand(raw)));
        const name = parameter.replace('...', '') || '__VA_ARGS__';
        return [name, { raw, expanded, isVariadic: parameter.endsWith('...') }];
      }),
    );
  }
}

function tooDeep(): DebuggerError {
  return new DebuggerError(`Macros are nested more than ${DEEPEST_NESTING} levels deep.`);
}

/** Takes a call's parentheses, and what is in them, off the input. */
function takeArguments(
  name: string,
  parameters: readonly string[],
  input: MacroToken[],
): { values: MacroToken[][]; closer: MacroToken } {
  const isVariadic = parameters.at(-1)?.endsWith('...') ?? false;
  const values: MacroToken[][] = [[]];
  input.pop();
  for (let depth = 0, token = input.pop(); token; token = input.pop()) {
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (depth < 0) {
      const given =
        parameters.length === 0 && values.length === 1 ? Math.sign(values[0].length) : values.length;
      const least = parameters.length - (isVariadic ? 1 : 0);
      if (isVariadic ? given >= least : given === least) return { values, closer: token };
      const expected = `expected ${isVariadic ? 'at least ' : ''}${least}, got ${given}`;
      throw new DebuggerError(`Wrong number of arguments to macro \`${name}' (${expected}).`);
    }
    const inLast = isVariadic && values.length === parameters.length;
    if (token.text === ',' && depth === 0 && !inLast) values.push([]);
    else values[values.length - 1].push(token);
  }
  throw new DebuggerError(`Malformed argument list for macro \`${name}'.`);
}

export function expandMacros(text: string, macros: MacroSource): string {
  return spell(new Expander(macros).expand(tokenize(text)));
}

/** Replaces the calls that stand in the text itself, and none that come of them. */
export function expandMacrosOnce(text: string, macros: MacroSource): string {
  return spell(new Expander(macros, true).expand(tokenize(text)));
}

/** Expands in full the call that some text begins with. `length` is how much of the text that used up. */
export function expandLeadingMacro(text: string, macros: MacroSource): { expansion: string; length: number } {
  const expander = new Expander(macros);
  const input = tokenize(text).reverse();
  const output: MacroToken[] = [];
  do expander.step(input, output);
  while (input.length > 0 && input[input.length - 1].offset === undefined);
  return { expansion: spell(output), length: input.at(-1)?.offset ?? text.length };
}
