/* One spelling for each C++ name, the demangler's: "Box<const long unsigned int*>" is "Box<unsigned long const*>". */
import { ANONYMOUS_NAMESPACE } from './parts.ts';

const TOKEN =
  /\(anonymous namespace\)|operator\s*(?:\(\s*\)|\[\s*\]|->\*?|<=>|<<=?|>>=?|[-+*/%^&|~!=<>,]+)|'(?:[^'\\]|\\.)*'|[\w$\u0080-\uffff]+|::|\.\.\.|&&|\S/g;
const INTEGER_WORDS = new Set(['signed', 'unsigned', 'short', 'long', 'int', 'char', '__int128']);
const CLOSERS: Readonly<Record<string, string | undefined>> = { '<': '>', '(': ')', '[': ']', '{': '}' };
const DEEPEST = 500;

const isWord = (token = ''): boolean => /^[\w$\u0080-\uffff']/.test(token) || token === ANONYMOUS_NAMESPACE;
const isQualifier = (token: string | undefined): boolean => token === 'const' || token === 'volatile';

function integerName(words: readonly string[]): string {
  const core =
    words.filter((word) => word !== 'signed' && word !== 'unsigned' && word !== 'int').join(' ') || 'int';
  if (words.includes('unsigned')) return `unsigned ${core}`;
  return core === 'char' && words.includes('signed') ? 'signed char' : core;
}

class Speller {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  list(closer?: string): string {
    const items = [this.item(closer)];
    while (this.tokens[this.at++] === ',') items.push(this.item(closer));
    return items.join(', ');
  }

  /** A type or a constant, up to a comma or the closing bracket. */
  private item(closer: string | undefined): string {
    const { tokens } = this;
    const qualifiers = new Set<string>();
    const integer: string[] = [];
    let text = '';
    for (let token = tokens[this.at]; ; token = tokens[this.at]) {
      if (isQualifier(token)) qualifiers.add(tokens[this.at++]);
      else if (INTEGER_WORDS.has(token) && !text) integer.push(tokens[this.at++]);
      else if (/^(struct|class|union|enum)$/.test(token) && !text && isWord(tokens[this.at + 1])) this.at++;
      else if (!text && integer.length === 0 && (isWord(token) || token === '::')) text = this.name();
      else break;
    }
    text = [integer.length > 0 ? integerName(integer) : text, ...[...qualifiers].sort()]
      .filter(Boolean)
      .join(' ');
    while (this.at < tokens.length && tokens[this.at] !== ',' && tokens[this.at] !== closer)
      text = this.extend(text);
    return text;
  }

  private name(): string {
    const { tokens } = this;
    let text = '';
    for (let wanted = true; ;) {
      const token = tokens[this.at];
      if (token === '::' || (token === '~' && wanted)) [text, wanted] = [text + tokens[this.at++], true];
      else if (token === '<' && text) text += `${text.endsWith('<') ? ' ' : ''}${this.group()}`;
      else if (wanted && token === 'operator' && isWord(tokens[this.at + 1]))
        return `${text}operator ${this.operatorType()}`;
      else if (wanted && isWord(token)) [text, wanted] = [text + this.word(), false];
      else return text;
    }
  }

  private word(): string {
    const token = this.tokens[this.at++];
    return token.startsWith('operator') ? token.replace(/\s+/g, '') : token.replace(/^(\d+)[ul]+$/i, '$1');
  }

  private operatorType(): string {
    this.at++;
    return this.item('(').replace(/^(new|delete) \[\]/, '$1[]');
  }

  private extend(text: string): string {
    const token = this.tokens[this.at];
    if (CLOSERS[token]) {
      const group = this.group();
      const isSetOff =
        token === '['
          ? !/\]$/.test(text) && !group.startsWith('[abi')
          : /^\([^)]*[*&]( const)?\)$/.test(group) && /^[([]$/.test(this.tokens[this.at] ?? '');
      return `${text}${isSetOff && text ? ' ' : ''}${group === '(void)' ? '()' : group}`;
    }
    if (!isWord(token))
      return text + (token[0] === '&' && /(\)|\) const)$/.test(text) ? ' ' : '') + this.tokens[this.at++];
    return `${text}${/[\w>*&)]$/.test(text) && !/^\d/.test(token) ? ' ' : ''}${this.name()}`;
  }

  private group(): string {
    const opener = this.tokens[this.at++];
    const closer = CLOSERS[opener] ?? '';
    if (++this.depth > DEEPEST) this.at = this.tokens.length;
    const inside = this.list(closer);
    this.depth--;
    return `${opener}${inside}${closer === '>' && inside.endsWith('>') ? ' ' : ''}${closer}`;
  }
}

export function canonicalCxxName(name: string): string {
  return /^[\w:~]*$/.test(name) ? name : new Speller(name.match(TOKEN) ?? []).list();
}

/** Equal for all spellings of a name. It leaves out ABI tags, which the source never has. */
export function nameKey(name: string): string {
  if (/^[\w:~]*$/.test(name)) return name;
  return canonicalCxxName(name.replace(/\[abi:\w+\]/g, '')).replace(/(?<![\w<]) |(?<!<) (?!\w)/g, '');
}

export function sameName(left: string | undefined, right: string): boolean {
  return left === right || (left !== undefined && nameKey(left) === nameKey(right));
}
