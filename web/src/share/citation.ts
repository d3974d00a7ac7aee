import { fill, type Words } from '../../../src/protocols/pages/words/index.js';

export interface Cited {
  readonly title: string;
  /** The cube's path. */
  readonly path: string;
  readonly publisher: string | null;
  readonly source: string | null;
  /** Days as YYYY-MM-DD. `updated` is the source's own word, and never the day of an import. */
  readonly updated: string | null;
  readonly accessed: string;
  readonly url: string;
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** The source is named once: as the author if there is no publisher, and else beside it. */
function creditsOf({ publisher, source }: Cited, words: Words): [string | null, string | null] {
  const isOther = publisher && source && oneLine(source) !== oneLine(publisher);
  return [publisher ?? source, isOther ? `${words.source}: ${source}` : null];
}

export function plainCitation(cited: Cited, words: Words, format: (day: string) => string): string {
  const { title, updated, accessed, url } = cited;
  const [author, source] = creditsOf(cited, words);
  const sentences = [
    author,
    title,
    source,
    updated && fill(words.citeUpdated, { date: format(updated) }),
    fill(words.citeAccessed, { date: format(accessed) }),
  ].flatMap((part) => (part ? oneLine(part).replace(/(?<!\p{Sentence_Terminal})$/u, '.') : []));
  return [...sentences, url].join(' ');
}

/** BibTeX counts even an escaped brace, so those are named too. */
const TEX_COMMANDS: Readonly<Record<string, string>> = {
  '\\': 'textbackslash',
  '{': 'textbraceleft',
  '}': 'textbraceright',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

function escapeTex(text: string): string {
  return oneLine(text).replace(/[\\{}~^<>|&%$#_]/g, (one) =>
    TEX_COMMANDS[one] ? `\\${TEX_COMMANDS[one]}{}` : `\\${one}`,
  );
}

/** The inner braces keep a title's capitals, and keep an office from being read as a person. */
export function bibtexCitation(cited: Cited, words: Words): string {
  const { title, path, updated, accessed, url } = cited;
  const [author, source] = creditsOf(cited, words);
  const notes = [source, updated && fill(words.citeUpdated, { date: updated })].filter(Boolean);
  const fields = Object.entries({
    author: author && `{${escapeTex(author)}}`,
    title: `{${escapeTex(title)}}`,
    year: updated?.slice(0, 4),
    note: escapeTex(notes.join('. ')),
    url: url.replace(/[{}\\]/g, encodeURIComponent),
    urldate: accessed,
  }).flatMap(([name, value]) => (value ? `  ${name} = {${value}}` : []));
  return `@misc{${path.replace(/[^A-Za-z\d]+/g, '-')},\n${fields.join(',\n')}\n}`;
}
