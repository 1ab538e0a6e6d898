import { basename } from 'node:path';
import type { FunctionSymbol, SourceFile } from '../symbols/model.ts';
import type { Debugger } from './debugger.ts';

/** Names code that `step` does not go into. With both a file and a function, both must match. */
export interface Skip {
  readonly number: number;
  enabled: boolean;
  readonly file?: { readonly text: string; readonly isGlob: boolean };
  readonly function?: { readonly text: string; readonly pattern?: RegExp };
}

/** A shell pattern, whose wildcards do not cross slashes, that matches the end of a path. */
function globPattern(glob: string): RegExp {
  const source = glob.replace(
    /\[!|[*?]|[.+^$(){}|]/g,
    (part) => ({ '*': '[^/]*', '?': '[^/]', '[!': '[^' })[part] ?? `\\${part}`,
  );
  try {
    return new RegExp(`(?:^|/)${source}$`);
  } catch {
    // To a shell, an unclosed bracket is a plain character.
    return globPattern(glob.replaceAll('[', '?'));
  }
}

export class SkipList {
  all: readonly Skip[] = [];
  private lastNumber = 0;

  constructor(private readonly debug: Debugger) {}

  add(skip: Pick<Skip, 'file' | 'function'>): void {
    this.all = [...this.all, { ...skip, number: ++this.lastNumber, enabled: true }];
  }

  covers(symbol: FunctionSymbol): boolean {
    const name = symbol.fullName;
    const source = symbol.declaration?.file ?? symbol.unit.primaryFile;
    return this.all.some(({ enabled, file, function: wanted }) => {
      const nameMatches =
        !wanted ||
        (wanted.pattern ? wanted.pattern.test(name) : wanted.text === name || wanted.text === symbol.name);
      return enabled && nameMatches && (!file || this.fileMatches(file, source));
    });
  }

  private fileMatches({ text, isGlob }: NonNullable<Skip['file']>, file: SourceFile): boolean {
    const paths = [file.name, file.path, this.debug.sources.fullName(file)];
    if (isGlob) return paths.some((path) => globPattern(text).test(path));
    return (
      basename(text) === basename(file.name) &&
      paths.some((path) => path === text || path.endsWith(`/${text}`))
    );
  }
}
