import { visible } from '../../../support/text.ts';
import type { Span } from '../../console/highlight.ts';
import { columnsOf } from '../../editor/characters.ts';

/** Bytes that are no text, and marks that would reorder or hide what is around them. */
const UNSAFE = /[\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u;

function spelling(character: string): string {
  if (character >= ' ' && character < '\x7f') return character;
  if (!UNSAFE.test(character)) return visible(character);
  const code = character.codePointAt(0) ?? 0;
  return code >> 8 === 0xdc ? `\\${(code & 0xff).toString(8)}` : `<U+${code.toString(16).toUpperCase()}>`;
}

/** Each character as it is shown, with the column where it begins. */
function* cellsOf(spans: readonly Span[], tabWidth: number): Generator<Span & { column: number }> {
  let column = 0;
  for (const { text, rendition } of spans) {
    for (const character of text) {
      const spelt = character === '\t' ? ' '.repeat(tabWidth - (column % tabWidth)) : spelling(character);
      for (const shown of spelt) {
        yield { text: shown, rendition, column };
        column += columnsOf(shown);
      }
    }
  }
}

export function plain(text: string, rendition = ''): Span[] {
  return [{ text, rendition }];
}

export function widthOfSpans(spans: readonly Span[]): number {
  let width = 0;
  for (const { text, column } of cellsOf(spans, 8)) width = column + columnsOf(text);
  return width;
}

export interface Clip {
  readonly width: number;
  readonly skip?: number;
  readonly tabWidth?: number;
  /** Ends text that is cut, so that half a number does not pass for a whole one. */
  readonly ellipsis?: string;
  /** A rendition for the whole width, in place of the spans' own. */
  readonly over?: string;
}

/** Text that is safe to write and takes exactly `width` columns. */
export function clip(
  spans: readonly Span[],
  { width, skip = 0, tabWidth = 8, ellipsis, over }: Clip,
): string {
  const slots: (Span | undefined)[] = Array<Span>(Math.max(0, width)).fill({ text: ' ', rendition: '' });
  let last = -1;
  for (const cell of cellsOf(spans, tabWidth)) {
    const [at, size] = [cell.column - skip, columnsOf(cell.text)];
    if (at < 0) continue;
    if (at + size > width) {
      if (ellipsis && width > 1) markCut(slots, ellipsis);
      break;
    }
    if (size > 0) slots[(last = at)] = cell;
    else if (last >= 0) slots[last] = { ...cell, text: slots[last]?.text + cell.text };
    if (size === 2) slots[at + 1] = undefined;
  }
  return render(slots, over);
}

function markCut(slots: (Span | undefined)[], ellipsis: string): void {
  if (!slots.at(-1)) slots[slots.length - 2] = { text: ' ', rendition: '' };
  slots[slots.length - 1] = { text: ellipsis, rendition: '' };
}

function render(slots: readonly (Span | undefined)[], over: string | undefined): string {
  let [text, inForce] = ['', ''];
  for (const slot of slots) {
    const rendition = over ?? slot?.rendition ?? inForce;
    if (rendition !== inForce) text += `${inForce && '\x1b[0m'}${rendition && `\x1b[${rendition}m`}`;
    text += slot?.text ?? '';
    inForce = rendition;
  }
  return inForce ? `${text}\x1b[0m` : text;
}
