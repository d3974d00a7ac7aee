// Settles a table's reading: by the options, then by the dataset's earlier run, then by inference.
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { asciiKey } from '../parsed/keys.js';
import { Report, unreadable } from '../report.js';
import { adviceOn, doubtsOf } from './infer/doubts.js';
import { inferRoles } from './infer/infer.js';
import { sampleTable } from './infer/layout.js';
import { isEmpty } from './infer/profile.js';
import { namesOf, type Roles } from './infer/roles.js';
import { nameDimensions } from './infer/unnamed.js';
import { readingOf } from './options.js';
import { completePlainly } from './plain.js';
import { assignedIn, shapeOf, type Reading } from './reading.js';
import { isNumeral } from './row-source.js';
import { columnsIn, type Table } from './table.js';

export interface Choice {
  readonly reading: Reading;
  /** The doubts about it. */
  readonly report: Report;
  readonly advice: readonly string[];
  /** Whether other rows could have led to another reading. */
  readonly isInferred: boolean;
}

/** The part of a reading that the options and the place of the header give. */
export function givenReading(
  { columns, spot, header, source }: Table,
  options: ReadOptions,
): Reading {
  const place = { headerLine: required(spot.line), headerRows: header.rows.length };
  return {
    ...readingOf(options, columns, spot),
    ...place,
    sheet: source.sheet,
    entry: options.entry,
  };
}

/** `wanted` has the lines of rows that contradicted an earlier choice. */
export async function chooseReading(
  table: Table,
  options: ReadOptions,
  given: Reading,
  wanted: ReadonlySet<number> = new Set(),
): Promise<Choice> {
  const report = new Report();
  const assigned = assignedIn(given);
  const settled = (reading: Reading): Choice => ({
    reading,
    report,
    advice: [],
    isInferred: false,
  });
  if (columnsIn(table, given).every(({ name }) => assigned.has(name))) return settled(given);
  if (options.plain) return settled(plainReading(table, options, given, report));

  const classified = classifiedColumns(table, options).filter((name) => !assigned.has(name));
  const dimensions = [...given.dimensions, ...classified.map((name) => [name])];
  const roles = await sampleTable(table, { ...given, dimensions }, wanted);
  const { reading, sample } = roles;
  const inference = inferRoles(roles, {
    hasAllValues: options.value !== undefined,
    hasOnlyDimensions: table.source.hasFlags ?? false,
  });
  if (reading.values.length === 0 || sample.rows.length === 0) {
    // The last column is then the best guess, and the checks on its values will say what is wrong.
    const guess = plainReading(table, options, given, report);
    const message = `no column looks like figures, so ${quote(guess.values.join())} is taken for the values. To confirm or change that, give --value.`;
    const hasWords = roles.named(guess.values).some(({ counts }) => counts.text > 0);
    // Those checks do not speak of other columns, whose figures become labels.
    const hasOthers = roles
      .named(guess.dimensions.flat())
      .some(({ counts }) => counts.figure > counts.text);
    if (sample.rows.length > 0 && !options.value && (!hasWords || hasOthers))
      report.warn('doubt', table.spot, message);
    return settled(guess);
  }
  const hasHeadings = given.values.length > 0 || inference.isSeries || given.headerRows > 1;
  if (given.across.length > 0 && !hasHeadings)
    throw unreadable(table.spot, 'with --across, name the columns of that dimension with --value.');
  refuseDataAsHeader(table, reading, options);
  nameDimensions(table, roles);
  for (const [codes = '', names] of reading.labels)
    if (names && classified.includes(codes) && !given.labels.flat().includes(codes))
      reading.renamed.push([names, codes]);
  keepConstants(roles, () => plainReading(table, options, given, new Report()));
  for (const doubt of doubtsOf(roles, inference)) report.warn('doubt', table.spot, doubt);
  return { reading, report, advice: adviceOn(roles, inference), isInferred: true };
}

function plainReading(table: Table, options: ReadOptions, given: Reading, report: Report): Reading {
  const reading = completePlainly(given, columnsIn(table, given), table.head, table.spot, report);
  refuseDataAsHeader(table, reading, options);
  return reading;
}

/** The columns that `--classify` names, which are thereby dimensions under those names. */
function classifiedColumns({ columns }: Table, { classify = [] }: ReadOptions): string[] {
  const keys = classify.map((entry) => asciiKey(entry.split('=')[0] ?? '', entry));
  return columns.flatMap(({ name }) => (keys.includes(asciiKey(name, '')) ? name : []));
}

/**
 * A constant unit or source makes a harmless dimension. Where the first release read a table the same in
 * all else, programs may name that dimension, so it stays.
 */
function keepConstants(roles: Roles, plainly: () => Reading): void {
  const { reading, given } = roles;
  const settled = assignedIn(given);
  const others = roles.named([...reading.attributes, ...reading.ignored]);
  const demoted = namesOf(
    others.filter((one) => one.size === 1 && !isEmpty(one) && !settled.has(one.name)),
  );
  if (demoted.length === 0) return;
  const kept: Reading = {
    ...reading,
    dimensions: [...reading.dimensions, ...demoted.map((name) => [name])],
    attributes: reading.attributes.filter((name) => !demoted.includes(name)),
    ignored: reading.ignored.filter((name) => !demoted.includes(name)),
  };
  try {
    if (shapeOf(plainly()) === shapeOf(kept)) Object.assign(reading, kept);
  } catch (error) {
    new Report().caught(error);
  }
}

function refuseDataAsHeader(
  { spot }: Table,
  { values, across }: Reading,
  options: ReadOptions,
): void {
  const name = values.at(-1) ?? '';
  const isName = (/\p{L}/u.test(name) && !isNumeral(name)) || /^[%€$£#]$/.test(name);
  if (isName || options.value || options.headerLine || across.length > 0) return;
  throw unreadable(
    spot,
    `this row is taken for the header, but it ends in ${quote(name)}. If it is the header, name the columns that hold values with --value. If not, add a header, or check --separator.`,
  );
}
