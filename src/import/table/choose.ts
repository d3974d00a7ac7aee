// Settles a table's reading: by the options, then by the dataset's earlier run, then by inference.
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { asciiKey } from '../parsed/keys.js';
import { Report, unreadable } from '../report.js';
import { adviceOn, doubtsOf } from './infer/doubts.js';
import { inferReading } from './infer/infer.js';
import { givesLabelsOnce, hasSections, nameByTitle, stubColumns } from './infer/layout.js';
import { sampleRows } from './infer/sample.js';
import { completePlainly } from './plain.js';
import { assignedIn, readingOf, type Reading } from './reading.js';
import { isNumeral } from './row-source.js';
import { columnsIn, rowsOf, type Table } from './table.js';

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
  const isComplete = columnsIn(table, given).every(({ name }) => assigned.has(name));
  if (isComplete) return { reading: given, report, advice: [], isInferred: false };
  const plainly = (start: Reading, found: Report): Reading =>
    completePlainly(start, columnsIn(table, start), table.head, table.spot, found);
  if (options.plain) {
    const reading = plainly(given, report);
    refuseDataAsHeader(table, reading, options);
    return { reading, report, advice: [], isInferred: false };
  }

  const classified = classifiedColumns(table, options).filter((name) => !assigned.has(name));
  const dimensions = [...given.dimensions, ...classified.map((name) => [name])];
  const start = {
    ...given,
    dimensions,
    fillDown: given.fillDown || givesLabelsOnce(table, assigned),
  };
  const draw = (): ReturnType<typeof sampleRows> =>
    sampleRows(rowsOf(table, start, stubColumns(table)), table.header.width, wanted);
  let sample = await draw();
  if (!start.sections && given.dimensions.length === 0 && hasSections(table, sample)) {
    start.sections = true;
    sample = await draw();
  }
  const inference = inferReading(start, columnsIn(table, start), sample, {
    hasAllValues: options.value !== undefined,
    hasFlags: table.source.hasFlags ?? false,
  });
  const { reading } = inference;
  if (reading.values.length === 0 || sample.rows.length === 0) {
    // The last column is then the best guess, and the checks on its values will say what is wrong.
    const guess = plainly(given, report);
    refuseDataAsHeader(table, guess, options);
    const message = `no column looks like figures, so ${quote(guess.values.join())} is taken for the values. To confirm or change that, give --value.`;
    if (sample.rows.length > 0 && !options.value) report.warn('doubt', table.spot, message);
    return { reading: guess, report, advice: [], isInferred: false };
  }
  if (
    given.across.length > 0 &&
    given.values.length === 0 &&
    !inference.isSeries &&
    given.headerRows === 1
  )
    throw unreadable(table.spot, 'with --across, name the columns of that dimension with --value.');
  refuseDataAsHeader(table, reading, options);
  nameByTitle(table, reading);
  for (const [codes = '', names] of reading.labels)
    if (names && classified.includes(codes) && !given.labels.flat().includes(codes))
      reading.renamed.push([names, codes]);
  keepConstants(reading, given, inference.constants, () => plainly(given, new Report()));
  for (const doubt of doubtsOf(start, inference, sample)) report.warn('doubt', table.spot, doubt);
  return { reading, report, advice: adviceOn(start, inference), isInferred: true };
}

/** The columns that `--classify` names, which are thereby dimensions under those names. */
function classifiedColumns({ columns }: Table, { classify = [] }: ReadOptions): string[] {
  const keys = classify.map((entry) => asciiKey(entry.split('=')[0] ?? '', entry));
  return columns.flatMap(({ name }) => (keys.includes(asciiKey(name, '')) ? name : []));
}

/**
 * A constant unit or source makes a harmless dimension. Where version 0.1 read a table the same in
 * all else, programs may name that dimension, so it stays.
 */
function keepConstants(
  reading: Reading,
  given: Reading,
  constants: readonly string[],
  plainly: () => Reading,
): void {
  const demoted = constants.filter(
    (name) =>
      !assignedIn(given).has(name) && [...reading.attributes, ...reading.ignored].includes(name),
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

/** A text that is the same for two readings that give the same dimensions and measures. */
export function shapeOf({ values, across, dimensions, labels, measure, renamed }: Reading): string {
  const levelOf = (name: string): string =>
    labels
      .find((pair) => pair.includes(name))
      ?.join('|')
      .concat('|') ?? name;
  const levels = dimensions.map((own) => own.map(levelOf).join('>'));
  return JSON.stringify([
    values.toSorted(),
    across,
    [...new Set(levels)].sort(),
    measure && levelOf(measure),
    renamed,
  ]);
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
