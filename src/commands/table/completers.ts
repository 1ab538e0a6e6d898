import { readdirSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { constructorName, methodsOf } from '../../expr/classes/methods.ts';
import { typeOf } from '../../expr/evaluate.ts';
import { parseExpression } from '../../expr/parse.ts';
import { expandTilde } from '../../support/paths.ts';
import type { Module } from '../../symbols/model.ts';
import { componentsOf, splitFunctionName } from '../../symbols/names/parts.ts';
import type { ProgramSpace } from '../../symbols/program-space.ts';
import type { Type } from '../../symbols/types.ts';
import type { Session } from '../session.ts';
import type { Completer, Completions } from './command.ts';
import { completeCommand, NO_COMPLETIONS } from './completion.ts';

type NameKind = Parameters<Module['names']>[0];

export function lastWord(
  text: string,
  pattern: RegExp,
  candidates: (word: string) => Iterable<string>,
): Completions {
  const word = pattern.exec(text)?.[0] ?? '';
  return {
    start: text.length - word.length,
    candidates: [...candidates(word)].filter((each) => each.startsWith(word)),
  };
}

export function completeWords(
  words: readonly string[] | ((session: Session) => readonly string[]),
): Completer {
  return (session, text) =>
    lastWord(text, /\S*$/, () => (typeof words === 'function' ? words(session) : words));
}

export const completeCommandName: Completer = (session, text) =>
  completeCommand(session, text, undefined, true);

/** A folder's name ends in a slash, so that Tab can go on into it. */
export const completeFile: Completer = (session, text) => {
  const typed = /[^\s'"=:<>]*$/.exec(text)?.[0] ?? '';
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  const path = resolve(session.debug.directory, expandTilde(folder));
  return lastWord(text, /[^\s'"=:<>]*$/, () => {
    try {
      const names = readdirSync(path).filter((name) => (folder + name).startsWith(typed));
      return names.map(
        (name) =>
          folder +
          name +
          (statSync(resolve(path, name), { throwIfNoEntry: false })?.isDirectory() ? '/' : ''),
      );
    } catch {
      return [];
    }
  });
};

/** A C++ function goes by its full name, which only its linker symbol has ready. */
export function globalNames(
  { modules }: ProgramSpace,
  kinds: readonly NameKind[],
  prefix: string,
  inAnyScope = false,
): string[] {
  const tails = (name: string): string[] =>
    inAnyScope && name.includes('::')
      ? componentsOf(name).map((_, at, all) => all.slice(at).join('::'))
      : [name];
  const accept = (name: string): boolean =>
    name.includes(prefix) && tails(name).some((each) => each.startsWith(prefix));
  const landmark = /^~?(?!std\b|operator)(\w+)/.exec(prefix)?.[1] ?? '';
  return modules.flatMap((module) => {
    const linked = (kinds.includes('function') ? [...module.linkerSymbols()] : [])
      .filter(
        ({ name, section }) => name.includes(landmark) && (kinds.includes('variable') || section?.executable),
      )
      .map(({ fullName }) => fullName)
      .filter(accept);
    const withParameters = new Set(linked.map((name) => splitFunctionName(name).name));
    const described = kinds
      .flatMap((kind) => module.names(kind, accept))
      .filter((name) => !withParameters.has(name));
    return [...described, ...linked].flatMap(tails);
  });
}

export function sourceNames({ debug }: Session, prefix: string): string[] {
  const files = debug.inferior.space.modules.flatMap((module) =>
    module.units().flatMap((unit) => unit.files),
  );
  return files.flatMap(({ name }) =>
    prefix.includes('/') || !name.includes('/') ? [name] : [name, basename(name)],
  );
}

function memberNames(space: ProgramSpace, declared: Type, depth = 0): string[] {
  const type = space.resolve(declared);
  if (depth > 100) return [];
  if (type.kind === 'pointer') return memberNames(space, type.target, depth + 1);
  if (type.kind !== 'struct') return [];
  const methods = methodsOf(type).filter(({ name }) => name !== constructorName(type));
  const others = [...(type.details?.statics ?? []), ...methods].map(({ name }) => name);
  return [
    ...type.members.flatMap((member) => member.name ?? memberNames(space, member.type, depth + 1)),
    ...others,
  ];
}

/** The operand that ends some text: names, members, and whatever is in brackets. */
function lastOperand(text: string, selector?: RegExp): string {
  let at = text.length;
  for (let depth = 0; at > 0; at--) {
    const character = text[at - 1];
    if (')]'.includes(character)) depth++;
    else if ('(['.includes(character) && depth > 0) depth--;
    else if (text.endsWith('->', at)) at--;
    else if (depth === 0 && !/[\w$.:']/.test(character) && !selector?.test(character)) break;
  }
  return text.slice(at);
}

/** Inside a quote there may also be a file's name, as in 'main.c'::count. */
export const completeExpression: Completer = (session, text) => {
  if (/^\/\S+$/.test(text)) return { start: 0, candidates: [text] };
  if (text === '/') return NO_COMPLETIONS;
  const [, quote, word] = /^(?:[^"']|"[^"]*"|'[^']*')*(["'])([\w./-]+)$/.exec(text) ?? [];
  const files = word ? sourceNames(session, word).filter((name) => name.startsWith(word)) : [];
  if (files.length === 0) return completeName(session, text);
  const names = /^\w+$/.test(word) ? completeName(session, word).candidates : [];
  return {
    start: text.length - word.length,
    candidates: [...files, ...names],
    suffix: quote === '"' ? quote : undefined,
  };
};

const completeName: Completer = (session, text) => {
  const { debug } = session;
  const context = debug.context();
  const { space, arch } = context.env;
  const member = (context.language.memberAtEnd ?? /\s*(?:\.|->)\s*\w*$/).exec(text);
  if (member) {
    const type = typeOf(
      parseExpression(lastOperand(text.slice(0, member.index), context.language.memberAtEnd), context),
      context,
    );
    return lastWord(text, /\w*$/, () => memberNames(space, type));
  }
  return lastWord(text, /(?:\w+::)*[\w$]*$|\w+(?:::\w+)*:$/, (word) => {
    if (word[0] === '$')
      return [...debug.variables.names(), ...arch.registers.map(({ name }) => name)].map(
        (name) => `$${name}`,
      );
    const [, keyword] = /\b(struct|union|enum)\s+\w*$/.exec(text) ?? [];
    if (keyword)
      return globalNames(space, ['type'], word).filter(
        (name) => tagKeyword(space.lookUpTag(name)?.type) === keyword,
      );
    const names = globalNames(space, ['function', 'variable', 'type', 'constant'], word);
    for (let scope = context.scope; scope?.parent; scope = scope.parent)
      names.push(...scope.symbols.map(({ name }) => name));
    const macros = [...context.macros.user.all, ...(context.macros.program?.all() ?? [])];
    return [...names, ...macros.map(({ name }) => name)];
  });
};

function tagKeyword(type: Type | undefined): string | undefined {
  return type?.kind === 'struct' ? type.keyword : type?.kind;
}
