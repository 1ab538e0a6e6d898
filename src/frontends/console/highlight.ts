import { createRequire } from 'node:module';
import { extname } from 'node:path';
import type * as Prism from 'prismjs';
import type { SourcePlace } from '../../support/output.ts';

/** A stretch of a line, and the parameters of the escape sequence that colours it. */
export interface Span {
  readonly text: string;
  readonly rendition: string;
}

interface Syntax {
  /** Prism's name for it, after those of the grammars that it extends. */
  readonly grammars: readonly string[];
  readonly extensions: string;
  readonly hasBlockComments: boolean;
}

const SYNTAXES: readonly Syntax[] = [
  { grammars: ['clike', 'c'], extensions: 'c h i', hasBlockComments: true },
  {
    grammars: ['clike', 'c', 'cpp'],
    extensions: 'cc cpp cxx c++ C hh hpp hxx tcc ipp',
    hasBlockComments: true,
  },
  { grammars: ['clike', 'c', 'objectivec'], extensions: 'm', hasBlockComments: true },
  { grammars: ['clike', 'go'], extensions: 'go', hasBlockComments: true },
  { grammars: ['rust'], extensions: 'rs', hasBlockComments: true },
  { grammars: ['fortran'], extensions: 'f f90 f95 f03 f08 F F90', hasBlockComments: false },
  { grammars: ['pascal'], extensions: 'pas pp', hasBlockComments: false },
  { grammars: ['ada'], extensions: 'adb ads', hasBlockComments: false },
];

const RENDITIONS: Readonly<Record<string, string>> = {
  comment: '36',
  keyword: '34;1',
  string: '31',
  char: '31',
  number: '35',
  boolean: '35',
  constant: '35',
  function: '1',
  'class-name': '32',
};

/** Prism's patterns can take quadratic time. */
const LONGEST_LINE = 2000;

/** For each line of a file, whether it begins inside a block comment. */
function commentStarts(lines: readonly string[]): boolean[] {
  let inside = false;
  return lines.map((line) => {
    const began = inside;
    const pieces = (began ? `/*${line}` : line).match(
      /\/\*.*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])'/gs,
    );
    const last = pieces?.at(-1) ?? '';
    inside = last.startsWith('/*') && !last.slice(2).endsWith('*/');
    return began;
  });
}

function flatten(stream: Prism.TokenStream, rendition: string): Span[] {
  if (typeof stream === 'string') return [{ text: stream, rendition }];
  if (Array.isArray(stream)) return stream.flatMap((each) => flatten(each, rendition));
  const kind = [stream.type, stream.alias].flat().find((each) => each in RENDITIONS);
  return flatten(stream.content, kind ? RENDITIONS[kind] : rendition);
}

/** Colours source lines. Prism and each grammar are loaded when first needed. */
export class Highlighter {
  private readonly load = createRequire(import.meta.url);
  private readonly comments = new WeakMap<readonly string[], boolean[]>();

  spans(text: string, place: SourcePlace): Span[] {
    const extension = extname(place.path).slice(1);
    const syntax = SYNTAXES.find(({ extensions }) => extensions.split(' ').includes(extension));
    if (!syntax || text.length > LONGEST_LINE) return [{ text, rendition: '' }];
    const prism = this.load('prismjs/components/prism-core.js') as typeof Prism;
    for (const name of syntax.grammars) this.load(`prismjs/components/prism-${name}.js`);
    const opener = syntax.hasBlockComments && this.beginsInComment(place) ? '/* ' : '';
    const grammar = prism.languages[syntax.grammars[syntax.grammars.length - 1]];
    const spans = flatten(prism.tokenize(opener + text, grammar), '');
    return spans.map((span, index) =>
      index === 0 ? { ...span, text: span.text.slice(opener.length) } : span,
    );
  }

  private beginsInComment({ lines, line }: SourcePlace): boolean {
    const starts = this.comments.get(lines) ?? commentStarts(lines);
    this.comments.set(lines, starts);
    return starts[line - 1];
  }
}
