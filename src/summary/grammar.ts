import { digitsOf } from '../model/number.js';
import { didYouMean, quote } from '../model/suggest.js';
import { SummaryFault, type Warn } from './fault.js';
import type { Element } from './xml.js';

/** What an attribute accepts: one of some keywords, any text, or a number. */
type AttributeType = readonly string[] | 'text' | 'number';

interface Rule {
  readonly attributes?: Readonly<Record<string, AttributeType>>;
  readonly children?: readonly string[];
}

export const TEXT_KINDS = ['subtitle', 'subtitle1', 'subtitle2', 'subtitle3', 'info'] as const;
export const CHART_KINDS = ['line', 'bar', 'pie', 'gauge', 'radar', 'map', 'list'] as const;
export const ALIGNMENTS = ['left', 'center', 'right'] as const;
export const STACKINGS = ['group', 'stack', 'stack100'] as const;
export const MEASURES = ['measure', 'measureref', 'folder'];
const TWELFTHS = Array.from({ length: 12 }, (_, index) => String(index + 1));

const YES_NO = ['yes', 'no'];
const TEXT: Rule = { attributes: { lang: 'text' } };
const DIMENSION: Rule = { attributes: { total: [...YES_NO, 'highlight'] } };
const NODES = ['dim', 'stage', 'item', 'set'];
const SERIES = ['dimMulti', 'stageMulti', 'itemMulti'];
const TABLE_AXIS: Rule = {
  attributes: { aligndata: ALIGNMENTS, alignheader: ALIGNMENTS, alignall: ALIGNMENTS },
  children: [...NODES, ...MEASURES],
};

/** The elements that have attributes or children. schema/summary.xsd says the same to editors. */
export const GRAMMAR: Readonly<Record<string, Rule>> = {
  summary: {
    attributes: { id: 'text', drill: YES_NO, scheme: ['name', 'ref'], spec: 'text' },
    children: [
      ['lang', 'subject', 'title', 'note', 'link', 'fact'],
      ['select', 'value', 'presentation', 'grid'],
    ].flat(),
  },
  lang: { attributes: { define: YES_NO } },
  subject: TEXT,
  title: TEXT,
  note: TEXT,
  link: TEXT,
  content: TEXT,
  select: {
    attributes: {
      id: 'text',
      hidden: YES_NO,
      multi: YES_NO,
      search: YES_NO,
      label: ['dimension', 'stage'],
      include_descendants: ['no', 'direct', 'all'],
    },
    children: [...NODES, 'default'],
  },
  value: { attributes: { id: 'text' }, children: ['bind', 'filterref', 'measureref'] },
  bind: { attributes: { dim: 'text' } },
  grid: { children: ['row'] },
  row: { children: ['section'] },
  section: { attributes: { columns: TWELFTHS }, children: ['presentation'] },
  presentation: {
    attributes: {
      id: 'text',
      group: ['begin', 'within', 'end'],
      suppression: [...YES_NO, 'empty', 'zero'],
      highlight: ['zeros', 'negatives', 'zeros_and_negatives'],
    },
    children: [
      ['type', 'rule', 'filterref', 'content', 'emphasize', 'widthmeasure', 'widthref'],
      ['rows', 'rowsMulti', 'columns', 'columnsMulti'],
      [...NODES, ...SERIES, ...MEASURES],
    ].flat(),
  },
  type: {
    attributes: {
      orientation: ['vertical', 'horizontal'],
      multi: STACKINGS,
      sort: ['asc', 'desc', 'none'],
      min: 'number',
      max: 'number',
      palette: 'text',
      legendless: [...YES_NO, 'non-emphasized'],
      ci: YES_NO,
      n: YES_NO,
      geometry: 'text',
    },
  },
  dim: DIMENSION,
  dimMulti: DIMENSION,
  rows: TABLE_AXIS,
  rowsMulti: TABLE_AXIS,
  columns: TABLE_AXIS,
  columnsMulti: TABLE_AXIS,
};

/** Text as summaries compare it: without letter case or stray spaces. */
export function caseless(text: string): string {
  return text.normalize().trim().replace(/\s+/g, ' ').toLowerCase();
}

/**
 * Respells an element's names as in the grammar, and drops unknown children and attributes with a
 * warning.
 */
export function normalizeElement(element: Element, name: string, warn: Warn): Element {
  const known = GRAMMAR[name]?.children ?? [];
  const attributes = normalizeAttributes(element, name, warn);
  const children = element.children.flatMap((child) => {
    const spelling = known.find((one) => one.toLowerCase() === child.name.toLowerCase());
    if (spelling) return [normalizeElement(child, spelling, warn)];
    const problem = `<${name}> has no element ${quote(child.name)}, so it is passed over.`;
    warn(new SummaryFault(child, problem + didYouMean(child.name, known)));
    return [];
  });
  return { ...element, name, attributes, children };
}

function normalizeAttributes(element: Element, name: string, warn: Warn): Map<string, string> {
  const known = new Map(Object.entries(GRAMMAR[name]?.attributes ?? {}));
  const kept = new Map<string, string>();
  for (const [given, text] of element.attributes) {
    const attribute = given.toLowerCase();
    if (text === '' || /^(xmlns$|xmlns:|xsi:)/.test(attribute)) continue;
    const takes = known.get(attribute);
    const value = takes && readValue(text, takes);
    if (value) kept.set(attribute, value);
    else if (takes) {
      // Fail closed: a mistyped `hidden` must not let callers change the filter.
      if (attribute === 'hidden') kept.set(attribute, 'yes');
      const outcome = kept.has(attribute) ? 'taken as yes' : 'passed over';
      const expected = typeof takes === 'string' ? `a ${takes}` : `one of ${takes.join(', ')}`;
      const problem = `The attribute ${attribute} should be ${expected}, not ${quote(text)}`;
      warn(new SummaryFault(element, `${problem}, so it is ${outcome}.`));
    } else {
      const problem = `<${name}> has no attribute ${quote(given)}, so it is passed over.`;
      warn(new SummaryFault(element, problem + didYouMean(given, known.keys())));
    }
  }
  return kept;
}

function readValue(text: string, takes: AttributeType): string | null | undefined {
  if (takes === 'text') return text;
  if (takes === 'number') return digitsOf(text);
  return takes.find((word) => word === text.toLowerCase());
}
