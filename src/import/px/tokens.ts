import iconv from 'iconv-lite';
import { unreadable } from '../report.js';
import { countLineEnds, decodeChunks, FALLBACK_ENCODING, type TextFile } from '../text/encoding.js';

/** A quoted text, a mark such as `=` or `;`, or a word or number between those. */
export interface Token {
  readonly text: string;
  readonly isQuoted: boolean;
  readonly line: number;
}

const MAX_TOKEN_LENGTH = 1_000_000;
/** No text has a statement in it, so a quote that takes one in has lost its other half. */
const SWALLOWED_STATEMENT = /;[ \t]*[\r\n]+[A-Z][A-Z\d-]+(\[[\w-]+\])?[(=]/;

/** What follows `"Lake "` in `"Lake "Big Alder" north"`. PX has no way to escape a quote. */
const INNER_QUOTE = /([^\s",;=()[\]:-][^"\r\n]{0,500})"([^"\r\n]{0,1000})"/y;
/** So much must be at hand after a quoted text, to tell whether it goes on. */
const LOOK_AHEAD = 1600;

export function isMark(token: Token | undefined, mark: string): boolean {
  return token?.text === mark && !token.isQuoted;
}

/** The tokens of a PX file, in batches. */
export async function* readTokens(file: TextFile): AsyncGenerator<Token[]> {
  let rest = '';
  let line = 1;
  let isHead = true;
  let previous = '';
  const fault = (message: string): Error => unreadable({ file: file.name, line }, message);

  function split(text: string, isLast: boolean): Token[] {
    const pattern = /(\r\n?|\n)|"([^"]*)("?)|[;,=()[\]]|[^\s";,=()[\]]+/g;
    const tokens: Token[] = [];
    rest = '';
    for (let match; (match = pattern.exec(text));) {
      const [whole, lineEnd, quoted, closed] = match;
      const longer = isHead && closed ? withInnerQuotes(quoted ?? '', text, pattern) : quoted;
      const needed = pattern.lastIndex + (isHead && closed ? LOOK_AHEAD : 0);
      if (needed >= text.length && !isLast) {
        rest = text.slice(match.index);
        break;
      }
      if (whole === '=' && /^DATA$/i.test(previous)) isHead = false;
      if (isHead && !lineEnd) previous = whole;
      if ((longer ?? whole).includes('\0'))
        throw fault('this line has a zero byte, so the file is damaged or is not text.');
      else if (lineEnd) line++;
      // Old DOS programs end a file with Ctrl-Z.
      else if (whole === '\x1A') continue;
      else if (quoted === undefined) tokens.push({ text: whole, isQuoted: false, line });
      else if (!closed || SWALLOWED_STATEMENT.test(quoted))
        throw fault('a quote on this line does not close. Is the file cut short?');
      else {
        tokens.push({ text: repaired(longer ?? quoted), isQuoted: true, line });
        line += countLineEnds(quoted);
      }
    }
    if (rest.length > MAX_TOKEN_LENGTH) throw fault('a quote on this line does not close.');
    return tokens;
  }

  for await (const chunk of decodeChunks(file)) yield split(rest + chunk, false);
  yield split(rest, true);
}

/** A quoted text with all that belongs to it. `pattern` stands at its end, and is moved on. */
function withInnerQuotes(start: string, text: string, pattern: RegExp): string {
  let whole = start;
  for (;;) {
    INNER_QUOTE.lastIndex = pattern.lastIndex;
    const [, inner, after] = INNER_QUOTE.exec(text) ?? [];
    if (inner === undefined) return whole;
    whole += `"${inner}"${after}`;
    pattern.lastIndex = INNER_QUOTE.lastIndex;
  }
}

/** The text that the last release made of one with inner quotes. Keys and codes are still made of it. */
export function withoutInnerQuotes(text: string): string {
  return text.replace(/"([^"]*)"/g, (_, inner: string) => inner.replace(/\s+/g, ''));
}

function repaired(text: string): string {
  // A writer that wraps its lines at some width may do so in the middle of a code.
  if (text.includes('\n') || text.includes('\r')) {
    if (/^[\w.\r\n-]+$/.test(text) && /\d/.test(text)) return text.replace(/[\r\n]/g, '');
  }
  // Files that declare ISO 8859 are often Windows-1252, whose dashes and quotes it has no use for.
  return text.replace(/[\x80-\x9F]/g, (control) =>
    iconv.decode(Buffer.from(control, 'latin1'), FALLBACK_ENCODING),
  );
}
