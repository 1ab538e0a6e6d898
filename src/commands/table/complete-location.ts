import { EXPLICIT_OPTIONS } from '../../control/locations/spec.ts';
import type { FunctionSymbol, Scope } from '../../symbols/model.ts';
import type { Session } from '../session.ts';
import type { Completer, Completions } from './command.ts';
import { completeExpression, globalNames, lastWord, sourceNames } from './completers.ts';
import { NO_COMPLETIONS } from './completion.ts';

const KEYWORDS = ['-force-condition', 'if', 'task', 'thread'];
/** A name, with its scopes and whatever parameters have been begun. */
const NAME = /(?:[^\s:'",(]|::)*(?:\([^)]*\)?)?$/;
const WORDS = /'[^']*'?|"[^"]*"?|[^\s'"]+/g;

function unquoted(word: string): string {
  return word.replace(/^['"]|['"]$/g, '');
}

function functionNames({ debug }: Session, prefix: string, source: string | undefined): string[] {
  const { space } = debug.inferior;
  if (source === undefined) return globalNames(space, ['function'], prefix, true);
  const symbols = space.sourceFilesNamed(source).flatMap(({ unit }) => unit.scope.symbols);
  return symbols.flatMap((symbol) => (symbol.kind === 'function' ? symbol.fullName : []));
}

function functionsNamed({ debug }: Session, name: string | undefined): FunctionSymbol[] {
  if (name !== undefined)
    return debug.inferior.space.modules.flatMap((module) => module.functionsNamed(name));
  return debug.frame?.function ? [debug.frame.function] : [];
}

function labelNames(scope: Scope): string[] {
  const own = scope.symbols.filter(({ kind }) => kind === 'label').map(({ name }) => name);
  return [...own, ...scope.children.filter((child) => !child.function).flatMap(labelNames)];
}

/** `-source FILE -function NAME …` */
function completeExplicit(session: Session, text: string): Completions | undefined {
  const words: string[] = text.match(WORDS) ?? [];
  const isOpen = /^['"][^'"]*$/.test(words.at(-1) ?? '') || !/\s$/.test(text);
  const last = isOpen ? (words.pop() ?? '') : '';
  const given = new Map<string, string | undefined>();
  let wanting: string | undefined;
  for (const word of words) {
    const option = wanting
      ? undefined
      : EXPLICIT_OPTIONS.find((each) => word.length > 1 && each.startsWith(word));
    if (wanting) given.set(wanting, unquoted(word));
    else if (!option) return given.size > 0 ? NO_COMPLETIONS : undefined;
    wanting = option === '-qualified' ? undefined : option;
  }
  if (/^(['"]).*\1$/.test(last)) return { start: text.length - last.length, candidates: [last] };
  const offer = (candidates: (word: string) => string[]): Completions =>
    lastWord(text, /^['"]/.test(last) ? /[^'"]*$/ : /\S*$/, candidates);
  switch (wanting) {
    case '-source':
      return offer((word) => sourceNames(session, word));
    case '-function':
      return offer((word) => functionNames(session, word, given.get('-source')));
    case '-label':
      return offer(() =>
        functionsNamed(session, given.get('-function')).flatMap(({ body }) => labelNames(body)),
      );
    case '-line':
      return NO_COMPLETIONS;
    default:
      if (given.size === 0 && last[0] !== '-') return undefined;
      return offer(() => [...EXPLICIT_OPTIONS, ...(given.size > 0 ? KEYWORDS : [])]);
  }
}

/** `FILE:FUNCTION:LABEL` */
function completeLinespec(session: Session, text: string): Completions {
  const spec =
    text
      .replace(/^-q\w*\s+/, '')
      .split(/,(?![^(]*\))(?<!\([^)]*)/)
      .at(-1)
      ?.trimStart() ?? '';
  if (
    /[^\s:]\s+\S*$/.test(spec.replace(/\([^)]*\)?/g, '')) &&
    !/['"][^'"]*$/.test(spec.replace(/(['"]).*?\1/g, ''))
  )
    return lastWord(text, /\S*$/, () => KEYWORDS);
  const before = spec
    .split(/(?<!:):(?!:)/)
    .slice(0, -1)
    .map((part) => unquoted(part.trim()));
  const isFile = before.length > 0 && session.debug.inferior.space.sourceFilesNamed(before[0]).length > 0;
  const [source, owner] = isFile ? before : [undefined, before[0]];
  const found = lastWord(text, NAME, (word) => {
    if (owner !== undefined) return functionsNamed(session, owner).flatMap(({ body }) => labelNames(body));
    return /^\d/.test(word) && source
      ? []
      : [...functionNames(session, word, source), ...(source ? [] : sourceNames(session, word))];
  });
  // A file alone is no location, so the only match goes on with its colon.
  const [only, ...others] = new Set(found.candidates);
  const namesFile =
    only !== undefined &&
    others.length === 0 &&
    before.length === 0 &&
    only.includes('.') &&
    !/['"]/.test(spec);
  return namesFile && functionsNamed(session, only).length === 0 ? { ...found, suffix: ':' } : found;
}

export const completeLocation: Completer = (session, text) => {
  if (/^\*|\sif[\s(]/.test(text)) return completeExpression(session, text);
  if (/\s(thread|task)\s+\S*$/.test(text)) return NO_COMPLETIONS;
  if (text === '')
    return { start: 0, candidates: [...EXPLICIT_OPTIONS, ...completeLinespec(session, text).candidates] };
  return (text[0] === '-' ? completeExplicit(session, text) : undefined) ?? completeLinespec(session, text);
};
