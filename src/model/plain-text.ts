// Publishers write labels and notes for their own web pages, in HTML, BBCode or Markdown.
import { decodeHTMLStrict } from 'entities/decode';

const BLOCKS = new Set(
  'p div ul ol dl table blockquote pre center hr h1 h2 h3 h4 h5 h6'.split(' '),
);
const LINES = new Set('br li tr dt dd'.split(' '));
const INLINE = new Set(
  'a b i u s em strong span font sub sup small big abbr cite code mark nobr strike tt img td th tbody thead tfoot caption html head body o:p script style'.split(
    ' ',
  ),
);
const UNSEEN = new Set(['script', 'style', 'head']);

const MAY_HAVE_MARKUP = /<[a-z/!]|&#?\w+;|\[\/|\]\(http/i;
const TAG = /<(\/?)([a-z][a-z\d:]*)((?:[\s/][^<>]*)?)>|<!--[^<>]*-->/gi;
const SCRIPTS: Readonly<Record<string, string>> = {
  sup: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾',
  sub: '₀₁₂₃₄₅₆₇₈₉₊₋₍₎',
};
/** Markup is often escaped once or twice on its way into a file. */
const MAX_PASSES = 4;

/**
 * A text without its markup. A link becomes its words and its address. What only looks like markup
 * stays: `<5`, `a < b > c`, `<unknown>` and `R&D`.
 *
 * @example plainText('10<sup>3</sup> t, <a href="http://x.org">more</a>') // 10³ t, more (http://x.org)
 */
export function plainText(given: string): string {
  let text = given;
  for (let pass = 0; pass < MAX_PASSES && MAY_HAVE_MARKUP.test(text); pass++) {
    const next = withoutEntities(withoutTags(withoutBrackets(text)));
    if (next === text) break;
    text = next;
  }
  if (text === given) return given;
  const lines = text.split(/\r?\n/).map((line) => line.replace(/[ \t]+/g, ' ').trim());
  return lines
    .join('\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

/** HTML reads a reference to nothing, or to half a character, as U+FFFD. */
function withoutEntities(text: string): string {
  return text.includes('&') ? decodeHTMLStrict(text).replaceAll('\u00A0', ' ') : text;
}

function linked(words: string, address: string | undefined): string {
  const shown = address?.replace(/^mailto:/i, '').trim() ?? '';
  if (shown === '' || /^(#|javascript:)/i.test(shown) || words.includes(shown)) return words;
  const bare = shown.replace(/^https?:\/\/|\/$/g, '');
  return ['', bare].includes(words.trim()) ? shown : `${words.trimEnd()} (${shown})`;
}

function withoutBrackets(text: string): string {
  return text
    .replace(/\[([biu])\]([^[]*)\[\/\1\]/gi, '$2')
    .replace(/\[url(?:=([^[\]]*))?\]([^[]*)\[\/url\]/gi, (_, address: string, words: string) =>
      linked(words, address),
    )
    .replace(/\[([^[\]]*)\]\((https?:[^\s()[]+)\)/g, (_, words: string, address: string) =>
      linked(words, address),
    );
}

function attribute(attributes: string, name: string): string | undefined {
  const pattern = new RegExp(String.raw`\s${name}\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))`, 'i');
  return pattern.exec(attributes)?.slice(1).find(Boolean);
}

function raisedOrLowered(words: string, tag: string): string {
  if (!/^[\d+\-−(), ]+$/.test(words)) return words;
  return words
    .replaceAll('−', '-')
    .replace(/[\d+\-()]/g, (one) => SCRIPTS[tag]?.['0123456789+-()'.indexOf(one)] ?? one);
}

function withoutTags(text: string): string {
  const tags = [...text.matchAll(TAG)];
  const closed = new Set(tags.flatMap(([, slash, name]) => (slash ? name?.toLowerCase() : [])));
  /** The text so far, in pieces, and where in them each element that is still open began. */
  const pieces: string[] = [];
  const open = new Map<string, { readonly start: number; readonly attributes: string }>();
  let end = 0;
  for (const { 0: whole, 1: slash, 2: written, 3: attributes = '', index } of tags) {
    const name = written?.toLowerCase() ?? '';
    const gap = BLOCKS.has(name) ? '\n\n' : LINES.has(name) ? '\n' : '';
    const isBare = /^[\s/]*$/.test(attributes);
    // `a<b>c` and `x<p and y>q` are comparisons, unless the tag is closed or has a real attribute.
    const isTag =
      closed.has(name) || attributes.includes('=') || (isBare && (gap !== '' || index === 0));
    if (name !== '' && !((gap !== '' || INLINE.has(name)) && isTag)) continue;
    pieces.push(text.slice(end, index));
    end = index + whole.length;
    const element = open.get(name);
    if (!slash) open.set(name, { start: pieces.length, attributes });
    else if (element && (name === 'a' || name in SCRIPTS || UNSEEN.has(name))) {
      const words = pieces.splice(element.start).join('');
      if (name === 'a') pieces.push(linked(words, attribute(element.attributes, 'href')));
      else if (!UNSEEN.has(name)) pieces.push(raisedOrLowered(words, name));
    }
    if (slash) open.delete(name);
    if (name === 'a' && !closed.has(name)) pieces.push(`${attribute(attributes, 'href') ?? ''} `);
    if (name === 'img') pieces.push(attribute(attributes, 'alt') ?? '');
    if (name === 'td' || name === 'th') pieces.push(' ');
    if (!slash || name === 'br' || BLOCKS.has(name)) pieces.push(name === 'li' ? '\n• ' : gap);
  }
  return pieces.join('') + text.slice(end);
}
