// Reads a dataset's next file as its last one was read, so that its shape stays the same.
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { Report, unreadable } from '../report.js';
import { chooseReading, givenReading, type Choice } from './choose.js';
import { assignedIn, shapeOf, type Reading } from './reading.js';
import { readingOfShape } from './shape-reading.js';
import type { StoredShape } from './stored-shape.js';
import type { RowSource } from './row-source.js';
import { columnsIn, findTable, type Table } from './table.js';

/** A run stores its reading. One from the first release has only its dimensions and measures to go by. */
export interface EarlierRun {
  readonly runId: string;
  readonly reading?: Reading;
  readonly shape?: StoredShape;
}

const REREAD = 'To read it anew, which may change the dimensions and measures, give --reread.';

/** The table and its reading, or nothing if the run did not come from a table like this. */
export async function readAsEarlier(
  source: RowSource,
  options: ReadOptions,
  earlier: EarlierRun,
): Promise<{ table: Table; choice: Choice } | undefined> {
  const stored = earlier.reading;
  const plain = stored?.plain ?? true;
  const table = await findAgain(source, { ...options, plain }, stored);
  const given = givenReading(table, { ...options, plain });
  const before = earlier.shape ? readingOfShape(earlier.shape, table, given) : stored;
  if (!before) return undefined;

  const start = merged(given, before, table);
  const missing = missingIn(table, before).filter(
    (name) => !(given.values.length > 0 && before.values.includes(name)),
  );
  if (missing.length > 0) {
    const problem = `run ${earlier.runId} of this dataset was read with ${missing.map(quote).join(', ')}, which this table has no column for.`;
    throw unreadable(table.spot, `${problem} ${REREAD}`);
  }
  const { reading, report } = await chooseReading(table, options, start);
  const added = reading.dimensions.slice(start.dimensions.length).flat();
  const known = assignedIn(start);
  // A new column must not change the keys that programs use. If the rows need it, they will clash.
  const kept: Reading = {
    ...start,
    values: reading.values,
    statuses: reading.statuses,
    labels: reading.labels.filter(
      (pair) =>
        start.labels.some((one) => one.join() === pair.join()) ||
        pair.every((name) => !known.has(name)),
    ),
    ignored: reading.ignored,
    attributes: [],
  };
  const assigned = assignedIn({ ...kept, attributes: start.attributes });
  const others = table.columns.map(({ name }) => name).filter((name) => !assigned.has(name));
  kept.attributes = [...start.attributes, ...others];
  const found = added.length > 0 ? new Report() : report;
  if (added.length > 0) {
    const message = `${added.map(quote).join(', ')} is new since run ${earlier.runId}, and is kept as a property or note, not as a dimension. ${REREAD}`;
    found.warn('new column', table.spot, message);
  } else if (await readsOtherwise(source, options, kept, table)) {
    const message = `this table is read as run ${earlier.runId} was, but by itself it would be read differently, as "kuutio check" shows. ${REREAD}`;
    found.warn('earlier reading', table.spot, message);
  }
  return { table, choice: { reading: kept, report: found, advice: [], isInferred: false } };
}

/** Titles come and go, so the header is looked for anew before its old line is tried. */
async function findAgain(
  source: RowSource,
  options: ReadOptions,
  stored: Reading | undefined,
): Promise<Table> {
  if (!stored || options.headerLine)
    return findTable(source, { headerRows: stored?.headerRows, ...options });
  const { headerLine, headerRows } = stored;
  const sameRows = { headerRows, ...options };
  for (const attempt of [sameRows, { ...sameRows, headerLine }]) {
    const table = await findTable(source, attempt).catch((error: unknown) =>
      new Report().caught(error),
    );
    if (table && missingIn(table, stored).length === 0) return table;
  }
  return findTable(source, options);
}

function namesIn(table: Table, reading: Reading): Set<string> {
  return new Set([...columnsIn(table, reading).map(({ name }) => name), ...reading.across]);
}

/** The columns of dimensions and measures that a table lacks. Those of a series across may come and go. */
function missingIn(table: Table, reading: Reading): string[] {
  const { dimensions, labels, measure, values, across } = reading;
  const present = namesIn(table, reading);
  const levels = [...dimensions.flat(), ...(measure === undefined ? [] : [measure])];
  const paired = labels.filter((pair) => pair.some((name) => levels.includes(name))).flat();
  return [...new Set([...levels, ...paired, ...(across.length > 0 ? [] : values)])].filter(
    (name) => !present.has(name),
  );
}

/** The earlier roles of the columns that this table has and the options do not name. */
function merged(given: Reading, before: Reading, table: Table): Reading {
  const named = assignedIn(given);
  const present = namesIn(table, before);
  const isLeft = (name: string): boolean => present.has(name) && !named.has(name);
  const isPaired = (name: string): boolean => given.labels.flat().includes(name);
  const labels = [
    ...given.labels,
    ...before.labels.filter((pair) => pair.every((name) => present.has(name) && !isPaired(name))),
  ];
  const taken = assignedIn({ ...given, labels });
  const dimensions = before.dimensions.map((levels) =>
    levels.filter((name) => isLeft(name) && !taken.has(name)),
  );
  const isUnused = (name: string): boolean => isLeft(name) && !isPaired(name);
  const hasValues = given.values.length > 0;
  return {
    ...given,
    fillDown: given.fillDown || before.fillDown,
    sections: given.sections || before.sections,
    indents: given.indents || before.indents,
    missing: given.missing.length > 0 ? given.missing : before.missing,
    sum: given.sum || before.sum,
    values: hasValues ? given.values : before.values.filter(isLeft),
    across: given.across.length > 0 || hasValues ? given.across : before.across,
    dimensions: [...given.dimensions, ...dimensions.filter((levels) => levels.length > 0)],
    labels,
    measure:
      given.measure ??
      (before.measure !== undefined && isLeft(before.measure) ? before.measure : undefined),
    statuses: [...given.statuses, ...before.statuses.filter(isLeft)],
    attributes: [...given.attributes, ...before.attributes.filter(isLeft)],
    ignored: [
      ...given.ignored,
      ...before.ignored.filter(isUnused),
      ...(hasValues ? before.values.filter(isUnused) : []),
    ],
    renamed: [...new Map([...before.renamed, ...given.renamed])],
  };
}

async function readsOtherwise(
  source: RowSource,
  options: ReadOptions,
  reading: Reading,
  { header }: Table,
): Promise<boolean> {
  try {
    const table = await findTable(source, options);
    const fresh = await chooseReading(table, options, givenReading(table, options));
    const isSummed = reading.sum && !fresh.reading.sum;
    return (
      isSummed ||
      table.header.rows.length !== header.rows.length ||
      shapeOf(fresh.reading) !== shapeOf(reading)
    );
  } catch (error) {
    new Report().caught(error);
    return false;
  }
}
