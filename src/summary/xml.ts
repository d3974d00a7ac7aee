import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { z } from 'zod';
import { messageOf } from '../model/errors.js';
import { SummaryFault } from './fault.js';

export interface Element {
  readonly name: string;
  readonly line: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  /**
   * All the text inside, trimmed. Line breaks become spaces, but blank lines between paragraphs
   * stay.
   */
  readonly text: string;
}

const MAX_BYTES = 1_000_000;
const [ATTRIBUTES, TEXT] = [':@', '#text'];
const METADATA = z.symbol().parse(XMLParser.getMetaDataSymbol());

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  ignorePiTags: true,
  parseTagValue: false,
  trimValues: false,
  htmlEntities: true,
  captureMetaData: true,
  maxNestedTags: 20,
});

const Items = z.array(z.custom<Record<string | symbol, unknown>>((item) => item instanceof Object));
const Attributes = z.record(z.string(), z.string()).default({});
const Metadata = z.object({ startIndex: z.number() });

/** The root element of a document. */
export function parseXml(source: string): Element {
  if (Buffer.byteLength(source) > MAX_BYTES) {
    throw new SummaryFault(
      { line: 1 },
      'The XML is over 1 MB, which is the most that a summary may be.',
    );
  }
  // The text is already decoded, so the XML declaration is not needed. Replacing it with spaces
  // keeps the positions, and tolerates blank lines before it.
  const xml = source
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^\s*<\?xml\s[^>]*\?>/, (declaration) => declaration.replace(/./g, ' '));
  checkForm(xml);
  const [root, second] = readItems(parse(xml), lineFinder(xml)).children;
  if (!root) throw new SummaryFault({ line: 1 }, 'The XML has no element.');
  if (second) throw new SummaryFault(second, 'The XML has a second root element.');
  return root;
}

function checkForm(xml: string): void {
  for (const found of xml.matchAll(/<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:]]>|$)|(<!D)/gi)) {
    if (!found[1]) continue;
    const line = lineFinder(xml)(found.index);
    throw new SummaryFault({ line }, 'A summary may not have a DOCTYPE. Remove it.');
  }
  const verdict = XMLValidator.validate(xml);
  if (verdict === true) return;
  const { line, col, msg } = verdict.err;
  const reason = msg.slice(0, 200).replace(/\s+/g, ' ');
  throw new SummaryFault({ line }, `The XML is malformed at column ${col || 1}: ${reason}`);
}

function parse(xml: string): unknown {
  try {
    return parser.parse(xml);
  } catch (error) {
    throw new SummaryFault(
      { line: 1 },
      `The XML cannot be read: ${messageOf(error).slice(0, 200)}`,
    );
  }
}

/** Gives the line of each position. They must be asked for in order. */
function lineFinder(xml: string): (position: number) => number {
  let [at, line] = [0, 1];
  return (position) => {
    for (; at < position; at++) if (xml[at] === '\n') line++;
    return line;
  };
}

function readItems(
  items: unknown,
  lineAt: (position: number) => number,
): { children: Element[]; raw: string } {
  const children: Element[] = [];
  let raw = '';
  for (const item of Items.parse(items)) {
    const name = Object.keys(item).find((key) => key !== ATTRIBUTES) ?? TEXT;
    if (name === TEXT) {
      raw += z.string().parse(item[TEXT]);
      continue;
    }
    const line = lineAt(Metadata.parse(item[METADATA]).startIndex);
    const inside = readItems(item[name], lineAt);
    const attributes = Object.entries(Attributes.parse(item[ATTRIBUTES])).map(
      ([key, value]) => [key.replace(/^@_/, ''), value.trim()] as const,
    );
    const text = collapseWhitespace(inside.raw);
    children.push({ name, line, attributes: new Map(attributes), children: inside.children, text });
    raw += inside.raw;
  }
  return { children, raw };
}

function collapseWhitespace(raw: string): string {
  return raw.trim().replace(/[ \t\n]+/g, (gap) => (/\n.*\n/.test(gap) ? '\n\n' : ' '));
}

/** The children that have one of some names, in document order. */
export function childrenOf(parent: Element, ...names: string[]): Element[] {
  return parent.children.filter(({ name }) => names.includes(name));
}

export function childOf(parent: Element, name: string): Element | undefined {
  return parent.children.find((child) => child.name === name);
}

export function isYes(element: Element, attribute: string): boolean {
  return element.attributes.get(attribute) === 'yes';
}
