/** A word as the shell must be given it, in the spelling that `show args` has in gdb. */
export function quoteForShell(word: string): string {
  if (word === '') return "''";
  return word.replace(/["!#$&*()\\|[\]{}<>?'`~^; \t\n]/g, (special) =>
    special === '\n' ? "'\n'" : `\\${special}`,
  );
}

/** A file name as one word for a command that splits its arguments, and not to be taken for an option. */
export function quoteFileName(name: string): string {
  return name.replace(/^-/, './-').replace(/[\s'"\\]/g, '\\$&');
}
