// The syntax of tiku's selectors. The browser app bundles this file too.
import { KuutioError } from './errors.js';
import { TOO_LONG, unpackIds } from './packed-ids.js';
import { quote } from './suggest.js';

/** Nodes of one dimension: `area-2079`, `area-2079L` or `area-1.2.3.` */
export interface Selector {
  /** Null where the selector leaves it to the ids to say. */
  readonly dimension: string | null;
  /**
   * `node`: its children, then the node itself; in a filter, the node alone.
   * `level`: every node on that node's level. `list`: just these, in this order.
   */
  readonly kind: 'node' | 'level' | 'list';
  /** Surrogate ids or keys. Only a list has more than one. */
  readonly ids: readonly string[];
}

/** How many ids the packed lists of one query may hold together. A few bytes can spell billions. */
const MAX_UNPACKED_IDS = 20_000;

/** Returns a function that reads the selectors in each value of one query's parameters. */
export function selectorReader(byKey: boolean): (name: string, value: string) => Selector[] {
  let room = MAX_UNPACKED_IDS;
  const parse = (name: string, text: string): Selector => {
    const packed = parsePacked(name, text, room);
    room -= packed?.ids.length ?? 0;
    return packed ?? parseSids(name, text);
  };
  return (name, value) =>
    split(value, ',')
      .filter((text) => text.trim() !== '')
      .map((text) => (byKey ? parseKeys(text) : parse(name, text.trim())));
}

export function printSelector({ dimension, kind, ids }: Selector): string {
  const escaped = ids.map((id) => id.replace(dimension === null ? IN_NAME : IN_ID, '\\$&'));
  const ending = { node: '', level: 'L', list: '.' }[kind];
  const prefix = dimension === null ? '' : `${dimension.replace(IN_NAME, '\\$&')}-`;
  return prefix + escaped.join('.') + ending;
}

const IN_ID = /[\\,.;]|L$/g;
const IN_NAME = /[\\,.;/-]|L$|^\s/g;

/** Splits at the separators that no backslash escapes. The parts keep their escapes. */
function split(text: string, separators: string): string[] {
  const parts = [];
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\') at++;
    else if (separators.includes(text.charAt(at))) {
      parts.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...parts, text.slice(start)];
}

function unescape(text: string): string {
  return text.replace(/\\(.)/gs, '$1');
}

function parseIds(dimension: string | null, text: string): Selector {
  const selector = (kind: Selector['kind'], ids: string[]): Selector => ({
    dimension: dimension === null ? null : unescape(dimension),
    kind,
    ids: ids.map(unescape),
  });
  const ids = split(text, '.;');
  if (ids.length > 1) return selector('list', ids.at(-1) === '' ? ids.slice(0, -1) : ids);
  const isLevel = text.length > 0 && split(text, 'L').at(-1) === '';
  return isLevel ? selector('level', [text.slice(0, -1)]) : selector('node', [text]);
}

/** A key may hold dashes and slashes, so the dimension ends at the first. */
function parseKeys(text: string): Selector {
  for (const separator of '-/') {
    const [head = ''] = split(text, separator);
    if (head !== text) return parseIds(head, text.slice(head.length + 1));
  }
  return parseIds(null, text);
}

/** Both a dimension's name and a packed list may hold dashes. The name is taken to have this many. */
const MAX_NAME_DASHES = 4;

/** A selector whose only dot ends it, after seven or more characters that are not all digits. */
function parsePacked(name: string, text: string, room: number): Selector | undefined {
  if (text.indexOf('.') !== text.length - 1) return undefined;
  const dashes = [...text.matchAll(/[-/]/g)].slice(0, MAX_NAME_DASHES + 1);
  for (const end of [...dashes.map(({ index }) => index), -1]) {
    const packed = text.slice(end + 1, -1);
    const ids = /^(?!\d+$)[\w=-]{7,}$/.test(packed) ? unpackIds(packed, room) : undefined;
    if (ids === TOO_LONG) {
      const most = MAX_UNPACKED_IDS.toLocaleString('en');
      throw badParam(
        name,
        text,
        `takes the packed lists past ${most} ids. Select a level instead.`,
      );
    }
    if (ids)
      return {
        dimension: end < 0 ? null : unescape(text.slice(0, end)),
        kind: 'list',
        ids: ids.map(String),
      };
  }
  return undefined;
}

function parseSids(name: string, text: string): Selector {
  const end = Math.max(text.lastIndexOf('-'), text.lastIndexOf('/'));
  const selector = parseIds(end < 0 ? null : text.slice(0, end), text.slice(end + 1));
  const ids = selector.ids.filter((id) => id !== '');
  if (ids.length > 0 && ids.every((id) => /^\d+$/.test(id))) return { ...selector, ids };
  const problem = /[a-z]/i.test(ids.join(''))
    ? 'is neither surrogate ids, as in area-1.2.3, nor a packed list. For keys, add search=id.'
    : 'is not a selector such as area-2079, area-2079L or area-1.2.3.';
  throw badParam(name, text, problem);
}

export function badParam(name: string, value: string, problem: string): KuutioError {
  return new KuutioError('BAD_SELECTION', `${name}=${quote(value)} ${problem}`);
}
