/** Splits at spaces, as a shell does: quotes and backslashes keep a word together. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:\\.?|'[^']*'?|"(?:[^"\\]|\\.?)*"?|[^\s\\'"])+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.?)|'([^']*)'?|"((?:[^"\\]|\\.?)*)"?/gs,
      (_, escaped?: string, single?: string, double?: string) =>
        escaped ?? single ?? (double ?? '').replace(/\\(.)/gs, '$1'),
    ),
  );
}
