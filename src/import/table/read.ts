import { MEASURE } from '../../model/dataset.js';
import { present } from '../../model/errors.js';
import type { Draft, Fact, ReadOptions } from '../draft.js';
import { asciiKey, uniqueNames } from '../outline/keys.js';
import { properties } from '../outline/outline.js';
import type { NodeKeys, Outline, Property, Variable } from '../outline/outline.js';
import { toDraft } from '../outline/to-draft.js';
import { Report, type Spot } from '../report.js';
import { valueTidier, type Tidy } from '../text/values.js';
import { findHeader, readBody } from './body.js';
import { columnsOf, type Column } from './columns.js';
import { checkDimension, checkHeader, checkSums, checkValues } from './doubts.js';
import { filledCells, type Grid, type GridRow } from './grid.js';
import { disarmed, Members } from './members.js';
import { planTable, type Plan } from './plan.js';
import { surveyTable } from './survey.js';

/** Reads a plain table: once for its categories, and again whenever its facts are asked for. */
export async function readTable(grid: Grid, options: ReadOptions, report: Report): Promise<Draft> {
  const header = await findHeader(grid, options.headerLine);
  const spot = { file: grid.file, line: header.line };
  const plan = planTable(columnsOf(header, spot, report), options, spot);
  checkHeader(plan, options, spot);

  const notes: GridRow[] = [];
  const found = plan.axes.map((axis) => new Members(axis, !options.sum));
  const firstReading = readBody(grid, header, report, notes);
  const survey = await surveyTable(firstReading, found, plan.values, grid.file, report);
  const dimensions = found.filter((members) => !members.isMargin);
  checkValues(plan, survey, options, spot, report);
  for (const members of options.value ? [] : dimensions)
    checkDimension(members, survey.rows, spot, report);
  if (options.sum) checkSums(dimensions, survey, plan.values.length, spot, report);

  const lang = options.language ?? null;
  const variables = dimensions.map((members) => members.toVariable(spot, lang, report));
  if (!variables.some(({ role }) => role === MEASURE))
    variables.push(measuresOf(plan.values, spot, lang));
  // The first reading has said what is wrong with the rows.
  const body = (): AsyncIterable<GridRow[]> => readBody(grid, header, new Report());
  const tidier = valueTidier(grid.file, options.decimal, 'single', () => textValues(body(), plan));
  const titles = grid.head.filter(({ line }) => line < header.line);
  const outline: Outline = {
    ...spot,
    id: '',
    about: describeTable(titles, notes, lang),
    variables,
    hasStatus: plan.status !== undefined,
    repeats: options.sum ? 'summed' : 'refused',
    facts: (keys, problems) => factsOf(body(), plan, dimensions, keys, tidier(problems)),
  };
  return toDraft([outline], options);
}

function measuresOf(columns: readonly Column[], spot: Spot, lang: string | null): Variable {
  const unique = uniqueNames('_');
  const categories = columns.map(({ name }) => ({
    id: unique(asciiKey(name, 'value')),
    about: [...properties(lang, { name }), ...properties(null, { code: name })],
  }));
  return { ...spot, id: MEASURE, role: MEASURE, about: [], categories };
}

function describeTable(above: GridRow[], below: GridRow[], lang: string | null): Property[] {
  const textOf = (row: GridRow): string => filledCells(row).join(' ');
  // Excel takes a first line such as `sep=;` for the name of the separator.
  const [name, ...rest] = above.map(textOf).filter((text) => !/^sep=.?$/i.test(text));
  return properties(lang, { name, note: [...rest, ...below.map(textOf)].join('\n') });
}

async function* textValues(body: AsyncIterable<GridRow[]>, plan: Plan): AsyncGenerator<string[]> {
  for await (const rows of body) {
    yield rows.flatMap(({ cells, numbers }) =>
      plan.values.map(({ at }) => (numbers?.[at] === undefined && cells[at]?.trim()) || ''),
    );
  }
}

async function* factsOf(
  body: AsyncIterable<GridRow[]>,
  plan: Plan,
  dimensions: readonly Members[],
  nodeKeys: NodeKeys,
  tidy: Tidy,
): AsyncGenerator<Fact[]> {
  const measures = nodeKeys[dimensions.length];
  for await (const rows of body) {
    const batch: Fact[] = [];
    const written: Fact[] = [];
    for (const row of rows) {
      const { cells, numbers, line } = row;
      const place = dimensions.map((members, at) => nodeKeys[at]?.[members.of(row).index] ?? '');
      const status = (plan.status && disarmed(cells[plan.status.at]?.trim() ?? '')) || null;
      plan.values.forEach(({ at }, index) => {
        const keys = measures ? [...place, present(measures[index])] : place;
        const number = numbers?.[at];
        const value = number === undefined ? cells[at]?.trim() || null : number;
        const fact = { keys, value, status, line };
        batch.push(fact);
        if (number === undefined) written.push(fact);
      });
    }
    await tidy(written);
    yield batch;
  }
}
