import { decodeText } from '../../support/text.ts';

/** One press of a key, or one paste. */
export interface Key {
  /** In Emacs's spelling ("C-a", "M-f", "DEL"), or a word ("up", "paste"). A printing character is its own name. */
  readonly name: string;
  /** What it would insert. */
  readonly text: string;
}

const ESC = '\x1b';
const PASTE_START = `${ESC}[200~`;
const PASTE_END = `${ESC}[201~`;

/** By an escape sequence's last letter, or by its number if it ends in a tilde. */
const SPECIAL_KEYS: Readonly<Record<string, string>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  H: 'home',
  F: 'end',
  1: 'home',
  7: 'home',
  4: 'end',
  8: 'end',
  3: 'delete',
  5: 'page-up',
  6: 'page-down',
};
const MODIFIERS: Readonly<Record<string, string>> = { 3: 'M-', 5: 'C-' };

function characterName(character: string): string {
  if (character === '\x7f') return 'DEL';
  return character < ' ' ? `C-${String.fromCharCode(character.charCodeAt(0) + 64).toLowerCase()}` : character;
}

function sequenceName(parameters: string, final: string): string {
  const [number, modifier] = parameters.split(';');
  return `${MODIFIERS[modifier] ?? ''}${SPECIAL_KEYS[final === '~' ? number : final] ?? 'unknown'}`;
}

/** The name of the key that sent some bytes, given as Latin-1. Undefined if more must follow. */
function nameOf(sent: string): string | undefined {
  if (sent[0] !== ESC) return isUnfinishedCharacter(sent) ? undefined : characterName(decoded(sent));
  if (/^\x1b(O|\[[0-?]*[ -/]*)?$/.test(sent)) return undefined;
  const [, parameters, final] = /^\x1b[[O](.*)(.)$/s.exec(sent) ?? [];
  if (final !== undefined) return sequenceName(parameters, final);
  const name = nameOf(sent.slice(1));
  return name && `M-${name.toLowerCase().replace(/^c-/, 'C-').replace(/^del$/, 'DEL')}`;
}

function isUnfinishedCharacter(sent: string): boolean {
  return /^([\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/.test(sent);
}

function decoded(sent: string): string {
  return decodeText(Buffer.from(sent, 'latin1'));
}

/** Turns the bytes from a terminal into keys. */
export class KeyDecoder {
  private sent = '';
  private pasted: number[] | undefined;

  /** The keys that this byte completes. */
  push(byte: number): Key[] {
    if (this.pasted) return this.continuePaste(this.pasted, byte);
    // A terminal that sends Latin-1 never finishes what looks like the start of UTF-8.
    if (isUnfinishedCharacter(this.sent) && (byte & 0xc0) !== 0x80) {
      const text = decoded(this.sent);
      this.sent = '';
      return [{ name: text, text }, ...this.push(byte)];
    }
    const sent = this.sent + String.fromCharCode(byte);
    const name = nameOf(sent);
    this.sent = name === undefined ? sent : '';
    if (sent === PASTE_START) this.pasted = [];
    return name === undefined || this.pasted ? [] : [{ name, text: decoded(sent) }];
  }

  private continuePaste(pasted: number[], byte: number): Key[] {
    pasted.push(byte);
    if (String.fromCharCode(...pasted.slice(-PASTE_END.length)) !== PASTE_END) return [];
    this.pasted = undefined;
    const text = decodeText(Uint8Array.from(pasted.slice(0, -PASTE_END.length)));
    return [{ name: 'paste', text: text.replace(/\r\n?/g, '\n') }];
  }
}

export function isInsertion({ name, text }: Key): boolean {
  return name === text || name === 'paste';
}
