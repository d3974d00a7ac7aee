import { MEASURE, type Property } from '../../model/dataset.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { properties, singleMeasure, type Category, type Variable } from '../parsed/cube.js';
import { depthsOf, withParents } from '../parsed/hierarchy.js';
import type { Report } from '../report.js';
import { describeFigures, precisionOf } from './describe.js';
import type { Edition } from './edition.js';
import { eliminationOf } from './elimination.js';
import { withTimeval } from './timeval.js';
import { positionsOf, type Listing } from './values.js';

/** A file's variables in the order of its cells, and after them a measure if it has none. */
export function readPxVariables(
  listings: readonly Listing[],
  editions: readonly [Edition, ...Edition[]],
  file: string,
  report: Report,
): Variable[] {
  const [main] = editions;
  const contents = main.text('CONTVARIABLE');
  const variables = listings.map((one) =>
    withTimeval(
      readVariable(one, one.name === contents, report),
      main.find('TIMEVAL', one.name),
      report,
    ),
  );
  if (variables.some(({ role }) => role === MEASURE)) return variables;
  if (contents !== undefined) {
    report.warn(
      'unknown variable',
      { file, line: main.find('CONTVARIABLE')?.line },
      `CONTVARIABLE ${quote(contents)} is not in STUB or HEADING.${didYouMean(contents, main.variables)}`,
    );
  }
  const about = editions.flatMap((edition) =>
    properties(edition.lang, { name: edition.text('CONTENTS'), unit: edition.text('UNITS') }),
  );
  const decimals = properties(null, { decimals: precisionOf(main)() });
  return [...variables, singleMeasure({ file }, [...about, ...decimals])];
}

function readVariable(listing: Listing, isContents: boolean, report: Report): Variable {
  const { file, line, edition: main, name, ids, codes, wordings } = listing;
  const decimals = precisionOf(main, name);
  const flat = ids.map((id, at): Category => {
    const about = [
      ...describeValue(listing, at, isContents),
      ...properties(null, {
        code: codes[at],
        decimals: isContents ? decimals(listing.values[at]) : '',
      }),
    ];
    return { id, about };
  });
  const categories = withHierarchy(flat, listing, report);
  return {
    file,
    line,
    id: main.text('VARIABLECODE', name) ?? main.text('VARIABLE-CODE', name) ?? name,
    role: isContents ? MEASURE : roleOf(listing),
    about: wordings.flatMap(({ edition, name: own }) =>
      properties(edition.lang, { name: own, note: edition.notes('NOTE', own) }),
    ),
    categories,
    defaultId: eliminationOf(listing, report),
    levels: levelsOf(listing, categories),
  };
}

function describeValue({ wordings, ids }: Listing, at: number, isContents: boolean): Property[] {
  return wordings.flatMap(({ edition, name, values }) => {
    const value = values[at];
    if (value === undefined) return [];
    const about = properties(edition.lang, {
      name: value || ids[at],
      note: edition.notes('VALUENOTE', name, value),
      flag: edition.text('DATANOTE', name, value),
      unit: isContents ? (edition.text('UNITS', value) ?? edition.text('UNITS')) : null,
    });
    return isContents ? [...about, ...describeFigures(edition, value)] : about;
  });
}

function roleOf({ edition, name }: Listing): Variable['role'] {
  const type = edition.text('VARIABLE-TYPE', name) ?? '';
  if (edition.find('TIMEVAL', name) || /^(T|Time)$/i.test(type)) return 'time';
  return edition.find('MAP', name) || /^(G|Geo\w*)$/i.test(type) ? 'geo' : undefined;
}

/** Follows `HIERARCHIES("variable")="top","top":"child",…`. */
function withHierarchy(flat: Category[], listing: Listing, report: Report): Category[] {
  const statement = listing.edition.find('HIERARCHIES', listing.name);
  if (!statement) return flat;
  const spot = { file: listing.file, line: statement.line };
  const positions = positionsOf(listing, 'codes');
  const idOf = (text: string): string => listing.ids[positions.get(text) ?? -1] ?? text;
  const items = statement.items.map((tokens) => {
    const texts = tokens.filter(({ isQuoted }) => isQuoted).map(({ text }) => text.trim());
    // Some writers put the colon inside the quotes.
    const isJoined = texts.length === 1 && !positions.has(texts[0]);
    return (isJoined ? texts.flatMap((text) => text.split(':')) : texts).map(idOf);
  });
  const links = items.flatMap(([parentId, id]) => (id === undefined ? [] : [{ parentId, id }]));
  const categories = withParents(flat, links, spot, report);

  const named = new Set(items.flat());
  const [top, second] = categories.filter(({ id, parentId }) => named.has(id) && !parentId);
  if (!top || second) return categories;
  return categories.map((category) => {
    if (named.has(category.id)) return category;
    const message = `the hierarchy leaves out ${quote(category.id)}. It is put right under ${quote(top.id)}.`;
    report.warn('no parent', spot, message);
    return { ...category, parentId: top.id };
  });
}

function levelsOf(listing: Listing, categories: readonly Category[]): Variable['levels'] {
  const names = listing.edition.list('HIERARCHYNAMES', listing.name);
  if (names.length === 0) return undefined;
  // The depths include that of the place above the top.
  const unnamed = new Set(depthsOf(categories).values()).size - 1 - names.length;
  if (unnamed !== 0 && unnamed !== 1) return undefined;
  const levels = names.map((id, at) => ({
    id,
    about: listing.wordings.flatMap(({ edition, name }) =>
      properties(edition.lang, { name: edition.list('HIERARCHYNAMES', name)[at] }),
    ),
  }));
  return unnamed === 0 ? levels : [{ id: '', about: [] }, ...levels];
}
