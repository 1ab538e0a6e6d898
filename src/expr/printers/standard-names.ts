/** The arguments that the standard's templates take by default. */
const DEFAULT_ARGUMENT = /^std::(allocator|char_traits|less|hash|equal_to|default_delete)</;
const STRINGS = /std::basic_(string(?:_view)?)<(?:char|(w)char_t|char(8|16|32)_t)>/g;

/** A type's name as people write it: `std::vector<std::string>`. */
export function familiarName(name: string): string {
  const open: string[][] = [['']];
  for (const token of name.replace(/\bstd::__(cxx11|1|ndk1)::/g, 'std::').split(/([<>,])/)) {
    let text = token;
    if (token === '<') {
      open.push(['']);
      continue;
    }
    if (token === ',' && open.length > 1) {
      open[open.length - 1].push('');
      continue;
    }
    if (token === '>' && open.length > 1) {
      const list = (open.pop() ?? []).map((each) => each.trim());
      while (list.length > 1 && DEFAULT_ARGUMENT.test(list[list.length - 1])) list.pop();
      text = `<${list.join(', ')}>`;
    }
    const innermost = open[open.length - 1];
    innermost[innermost.length - 1] += text;
  }
  if (open.length > 1) return name;
  return open[0][0].replace(
    STRINGS,
    (_, kind: string, wide?: string, bits?: string) => `std::${wide ?? (bits ? `u${bits}` : '')}${kind}`,
  );
}
