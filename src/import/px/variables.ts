import { MEASURE, type Property } from '../../model/dataset.js';
import { noteProperties } from '../../model/notes.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { properties, singleMeasure, type Category, type Variable } from '../parsed/cube.js';
import type { Report } from '../report.js';
import { describeKind, describeOrigin } from './describe.js';
import type { Edition } from './edition.js';
import { eliminationOf } from './elimination.js';
import { levelsOf, withHierarchy } from './hierarchies.js';
import { notesIn, notesUnder } from './notes.js';
import { readPrecision, type Precision } from './precision.js';
import { textsOf, type PxStatement } from './statements.js';
import { withTimeval } from './timeval.js';
import { withoutInnerQuotes } from './tokens.js';
import { saidOfValue, type Listing } from './values.js';

/** A file's variables in the order of its cells, and after them a measure if it has none. */
export function readPxVariables(
  listings: readonly Listing[],
  editions: readonly [Edition, ...Edition[]],
  file: string,
  report: Report,
): Variable[] {
  const [main] = editions;
  const contents = main.text('CONTVARIABLE');
  const precision = readPrecision(main, listings);
  const described = listings.find(({ name }) => name === contents) ?? withUnits(listings);
  const variables = listings.map((one) =>
    withTimeval(
      readVariable(one, precision, one === described, report),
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
  const about = editions.flatMap((edition) => [
    ...properties(edition.lang, { name: edition.text('CONTENTS'), unit: edition.text('UNITS') }),
    ...describeKind(edition.lang, (keyword) => edition.text(keyword)),
  ]);
  return [...variables, singleMeasure({ file }, [...about, ...precision()])];
}

/** In a file without CONTVARIABLE, the variable whose values `UNITS("value")` names the most. */
function withUnits(listings: readonly Listing[]): Listing | undefined {
  const counts = listings.map(
    ({ edition, values }) => values.filter((value) => edition.find('UNITS', value)).length,
  );
  return listings[counts.indexOf(Math.max(1, ...counts))];
}

function readVariable(
  listing: Listing,
  precision: Precision,
  hasUnits: boolean,
  report: Report,
): Variable {
  const { file, line, edition: main, name, ids, codes, wordings } = listing;
  const isContents = name === main.text('CONTVARIABLE');
  const flat = ids.map((id, at): Category => {
    const about = [
      ...describeValue(listing, at, isContents, hasUnits),
      ...properties(null, { code: codes[at] }),
      ...precision(listing, at),
    ];
    return { id, about };
  });
  const categories = withHierarchy(flat, listing, report);
  return {
    file,
    line,
    id:
      main.text('VARIABLECODE', name) ??
      main.text('VARIABLE-CODE', name) ??
      withoutInnerQuotes(name),
    role: isContents ? MEASURE : roleOf(listing),
    about: wordings.flatMap(({ edition, name: own }) => [
      ...properties(edition.lang, { name: oneLine(own), flag: edition.text('DATANOTE', own) }),
      ...noteProperties(edition.lang, notesUnder(edition, 'NOTE', own)),
    ]),
    categories,
    defaultId: eliminationOf(listing, report),
    levels: levelsOf(listing, categories),
  };
}

function oneLine(text: string): string {
  return text.replace(/[ \t]?[\r\n]\s*/g, ' ');
}

function describeValue(
  listing: Listing,
  at: number,
  isContents: boolean,
  hasUnits: boolean,
): Property[] {
  return listing.wordings.flatMap((wording) => {
    const { edition, values } = wording;
    const value = values[at];
    if (value === undefined) return [];
    const said = (keyword: string): PxStatement[] => saidOfValue(listing, wording, at, keyword);
    const own = (keyword: string): string | undefined =>
      (hasUnits ? edition.text(keyword, value) : undefined) ?? textsOf(said(keyword)[0])[0];
    // What is said of the whole table holds for each of its measures.
    const orTable = (keyword: string): string | undefined =>
      own(keyword) ?? (isContents ? edition.text(keyword) : undefined);
    return [
      ...properties(edition.lang, {
        name: oneLine(value) || listing.ids[at],
        flag: textsOf(said('DATANOTE')[0])[0],
        unit: orTable('UNITS'),
      }),
      ...noteProperties(edition.lang, notesIn([...said('VALUENOTEX'), ...said('VALUENOTE')])),
      ...(hasUnits
        ? [...describeKind(edition.lang, orTable), ...describeOrigin(edition.lang, own)]
        : []),
    ];
  });
}

function roleOf({ edition, name }: Listing): Variable['role'] {
  const type = edition.text('VARIABLE-TYPE', name) ?? '';
  if (edition.find('TIMEVAL', name) || /^(T|Time)$/i.test(type)) return 'time';
  return edition.find('MAP', name) || /^(G|Geo\w*)$/i.test(type) ? 'geo' : undefined;
}
