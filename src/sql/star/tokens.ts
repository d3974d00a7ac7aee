// Reads just enough of a model's SQL to find its aggregates and their columns.

export interface Token {
  readonly text: string;
  readonly start: number;
  readonly end: number;
  /** The parts of a dotted name, as PostgreSQL would store them. Empty for any other token. */
  readonly names: readonly string[];
  /** A name without quotes or dots in lower case, which may be a keyword. Else the same as `text`. */
  readonly word: string;
}

const NAME = String.raw`"(?:[^"]|"")+"|[\p{L}_][\p{L}\w$]*`;
const TOKEN = new RegExp(
  [
    String.raw`(?<comment>--[^\n]*|/\*.*?\*/)`,
    String.raw`e'(?:[^'\\]|\\.|'')*'|'(?:[^']|'')*'|(?<tag>\$\w*\$).*?\k<tag>`,
    String.raw`(?<name>(?:${NAME})(?:\s*\.\s*(?:${NAME}))*)`,
    String.raw`\d[\w.]*|::|\S`,
  ].join('|'),
  'gisu',
);

export function tokensOf(sql: string): Token[] {
  return [...sql.matchAll(TOKEN)].flatMap(({ 0: text, index: start, groups }) => {
    if (groups?.comment) return [];
    const names = [...(groups?.name ?? '').matchAll(new RegExp(NAME, 'gu'))].map(([name]) =>
      name.startsWith('"')
        ? name.slice(1, -1).replaceAll('""', '"')
        : name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
    );
    const word = /^\w+$/.test(text) ? text.toLowerCase() : text;
    return { text, start, end: start + text.length, names, word };
  });
}

/** The index of the first token from `from` on that is one of `words`, and not inside brackets or a CASE. */
export function findOutermost(
  tokens: readonly Token[],
  from: number,
  words: readonly string[],
): number {
  let depth = 0;
  for (let at = from; at < tokens.length; at++) {
    const word = tokens[at]?.word ?? '';
    if (depth === 0 && words.includes(word)) return at;
    if (word === '(' || word === 'case') depth++;
    if (word === ')' || word === 'end') depth--;
  }
  return tokens.length;
}

export function textBetween(
  sql: string,
  tokens: readonly Token[],
  from: number,
  to: number,
): string {
  return sql.slice(tokens[from]?.start, tokens[Math.min(to, tokens.length) - 1]?.end);
}
