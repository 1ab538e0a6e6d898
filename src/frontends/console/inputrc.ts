import { readFileSync } from 'node:fs';
import { expandTilde } from '../../support/paths.ts';
import { decodeSavedFile, splitLines } from '../../support/text.ts';

export interface Preferences {
  readonly ringsBell: boolean;
  readonly bracketsPaste: boolean;
}

function readInputrc(): string {
  try {
    return decodeSavedFile(readFileSync(process.env.INPUTRC || expandTilde('~/.inputrc')));
  } catch {
    return '';
  }
}

/** The two variables of readline's init file that gander honours, where they are set outside any $if. */
export function readPreferences(): Preferences {
  const variables = new Map<string, string>();
  let depth = 0;
  for (const line of splitLines(readInputrc().toLowerCase())) {
    const [word, name, value] = line.trim().split(/\s+/);
    if (word === '$if') depth++;
    else if (word === '$endif') depth--;
    else if (word === 'set' && depth === 0) variables.set(name, value);
  }
  return {
    ringsBell: !['none', 'off', 'visible'].includes(variables.get('bell-style') ?? ''),
    bracketsPaste: variables.get('enable-bracketed-paste') !== 'off',
  };
}
