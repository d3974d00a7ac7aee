// With KEYS, each row of DATA starts with its values, and the rows that hold only zeros are left out.
import { InputError, required } from '../../model/errors.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { keysAt, type NodeKeys } from '../parsed/cube.js';
import { unreadable } from '../report.js';
import { decodeChunks, type TextFile } from '../text/encoding.js';
import { dataTokens, isMarker, sizeOf, type Cursor, type Data } from './data.js';
import type { Edition } from './edition.js';
import type { Token } from './tokens.js';
import { positionsOf } from './values.js';

/**
 * The positions of the variables whose values start each row. PxWeb reads them in the order of
 * STUB. Some writers follow the order of their KEYS statements, which is taken if only that fits.
 */
export async function keyOrder(data: Omit<Data, 'keyed'>, main: Edition): Promise<number[]> {
  const statements = data.listings.map(({ name }) => main.find('KEYS', name));
  const byStub = statements.flatMap((statement, at) => (statement ? [at] : []));
  const unkeyed = data.listings.find((_, at) => at < byStub.length && !statements[at]);
  if (unkeyed)
    throw unreadable(unkeyed, `${quote(unkeyed.name)} has no KEYS, while a later variable has.`);
  const placeOf = (at: number): number =>
    main.statements.findIndex((one) => one === statements[at]);
  const asStated = byStub.toSorted((a, b) => placeOf(a) - placeOf(b));
  if (asStated.join() === byStub.join() || (await fits({ ...data, keyed: byStub }))) return byStub;
  return (await fits({ ...data, keyed: asStated })) ? asStated : byStub;
}

async function fits(data: Data): Promise<boolean> {
  const cursor = keyedCursor(
    data,
    data.listings.map(({ ids }) => ids),
  );
  try {
    for await (const { cells } of dataTokens(data)) for (const one of cells) cursor.advance(one);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Whether DATA ends in its `;`. Otherwise the rows that are not there may have been cut off. */
export async function isComplete(file: TextFile): Promise<boolean> {
  let last = '';
  for await (const chunk of decodeChunks(file))
    last = chunk.replaceAll('\x1A', '').trimEnd().at(-1) ?? last;
  return last === ';';
}

export function keyedCursor({ file, listings, keyed }: Data, keys: NodeKeys): Cursor {
  const lookups = keyed.map((variable) => {
    const listing = required(listings[variable]);
    const byCode = listing.edition.text('KEYS', listing.name)?.toUpperCase() === 'CODES';
    return {
      variable,
      name: listing.name,
      positions: positionsOf(listing, byCode ? 'codes' : 'values'),
    };
  });
  const across = keys.slice(keyed.length);
  const width = sizeOf(across);
  const start: string[] = [];
  let [named, count, rowLine] = [0, 0, 0];

  function readKey({ text, line }: Token): void {
    const { variable, name, positions } = required(lookups[named++]);
    const key = keys[variable]?.[positions.get(text.trim()) ?? -1];
    if (key === undefined) {
      const hint = didYouMean(text, [...positions.keys()].map(String));
      const problem = `${quote(text)} is not a value or code of ${quote(name)}.${hint}`;
      throw unreadable({ file: file.name, line }, problem);
    }
    start[variable] = key;
    rowLine = line;
  }
  const misfit = (cells: string): string =>
    `the row that starts on line ${rowLine} has ${cells} cells, but HEADING gives ${width}.`;

  return {
    advance(token) {
      const fail = (cells: string): Error =>
        unreadable({ file: file.name, line: token.line }, misfit(cells));
      if (count === width && !token.isQuoted && token.line === rowLine) throw fail('more');
      if (count === width) [named, count] = [0, 0];
      if (named < keyed.length) {
        readKey(token);
        return undefined;
      }
      const isKey =
        token.isQuoted && !isMarker(token.text) && lookups[0]?.positions.has(token.text);
      if (isKey && token.line !== rowLine) throw fail(String(count));
      return [...start, ...keysAt(across, count++)];
    },
    fault() {
      if (named === 0) return 'DATA has no rows, so there is nothing to import.';
      return count === width ? undefined : misfit(String(count));
    },
  };
}
