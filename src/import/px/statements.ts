import { quote } from '../../model/suggest.js';
import { enforce, type FileLimits } from '../limits.js';
import { unreadable, type Report } from '../report.js';
import type { TextFile } from '../text/encoding.js';
import { isMark, readTokens, type Token } from './tokens.js';

/** `KEYWORD[lang]("subkey",…)=item,item,…;` */
export interface PxStatement {
  readonly keyword: string;
  readonly lang: string | null;
  readonly subkeys: readonly string[];
  /** The tokens of each item. */
  readonly items: Token[][];
  readonly line: number;
}

export interface Head {
  readonly statements: readonly PxStatement[];
  /** How many tokens come before the first cell. */
  readonly length: number;
  readonly dataLine: number;
}

const KEYWORD = /^[A-Z][A-Z\d_.-]*$/i;
/** A token takes about twice this much memory beside its text. */
const TOKEN_BYTES = 16;

/** Each item as one text: a long one is written as several quoted pieces. */
export function textsOf(statement: PxStatement | undefined): string[] {
  return statement?.items.map(joined) ?? [];
}

function joined(tokens: readonly Token[]): string {
  return tokens
    .map(({ text }) => text)
    .join('')
    .trim();
}

/** Reads the statements up to `DATA=`. */
export async function readStatements(
  file: TextFile,
  limits: FileLimits,
  report: Report,
): Promise<Head> {
  const statements: PxStatement[] = [];
  let pending: Token[] = [];
  let length = 0;
  let size = 0;
  let line = 1;

  function finish(): void {
    const statement = parseStatement(pending);
    const last = statements.at(-1);
    const [first] = pending;
    if (statement) statements.push(statement);
    else if (first?.isQuoted && last?.keyword.includes('NOTE')) {
      // Some writers end each paragraph of a note with a semicolon.
      last.items.push(pending);
    } else if (first) {
      const text = quote(joined(pending));
      const spot = { file: file.name, line: first.line };
      report.warn('stray text', spot, `${text} is not a statement, and is left out.`);
    }
    pending = [];
  }

  for await (const tokens of readTokens(file)) {
    for (const token of tokens) {
      length++;
      size += token.text.length + TOKEN_BYTES;
      line = token.line;
      if (isMark(token, '=') && pending.length === 1 && /^DATA$/i.test(joined(pending)))
        return { statements, length, dataLine: line };
      if (isMark(token, ';') || startsStatement(token, pending.at(-1))) finish();
      if (!isMark(token, ';')) pending.push(token);
    }
    enforce(limits, 'maxFileSize', size, { file: file.name, line }, 'what comes before DATA=');
  }
  throw unreadable({ file: file.name, line }, 'the file ends before DATA=. Is it cut short?');
}

/** Whether a line starts with a keyword although the one before has no semicolon. */
function startsStatement({ text, isQuoted, line }: Token, before: Token | undefined): boolean {
  if (isQuoted || !before || before.line === line) return false;
  return KEYWORD.test(text) && !isMark(before, '=') && !isMark(before, ',');
}

function parseStatement(tokens: readonly Token[]): PxStatement | undefined {
  const [first, bracket, lang] = tokens;
  const equals = tokens.findIndex((token) => isMark(token, '='));
  if (!first || first.isQuoted || !KEYWORD.test(first.text) || equals < 0) return undefined;
  const name = tokens.slice(0, equals);
  const opening = name.findIndex((token) => isMark(token, '('));
  return {
    keyword: first.text.toUpperCase().replace(/[_.]/g, '-'),
    lang: isMark(bracket, '[') && lang ? lang.text.toLowerCase() : null,
    subkeys: opening < 0 ? [] : splitAtCommas(name.slice(opening + 1, -1)).map(joined),
    items: splitAtCommas(tokens.slice(equals + 1)),
    line: first.line,
  };
}

function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (isMark(token, ',')) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}
