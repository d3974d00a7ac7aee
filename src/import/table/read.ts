import { MEASURE, type Property } from '../../model/dataset.js';
import type { Draft, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { properties, type ParsedCube, type Variable } from '../parsed/cube.js';
import { asciiKey, uniqueNames } from '../parsed/keys.js';
import { toDraft } from '../parsed/to-draft.js';
import { Report, type Spot } from '../report.js';
import { fillDownLabels, findHeader, readBody } from './body.js';
import { columnsOf, type Column } from './columns.js';
import { asEurostat } from './eurostat.js';
import { tableFacts } from './facts.js';
import { recognizeLayout } from './layouts.js';
import { Members } from './members.js';
import { planColumns } from './plan.js';
import { rowWidth, nonEmptyTexts, type RowSource, type SourceRow } from './row-source.js';
import { surveyTable } from './survey.js';
import { checkDimension, checkHeader, checkSums, checkValues } from './table-checks.js';
import { findHeadings, unpivotTable } from './wide.js';

/** Reads a plain table: once for its categories, and again whenever its facts are asked for. */
export async function readTable(
  given: RowSource,
  options: ReadOptions,
  report: Report,
): Promise<Draft> {
  const source = asEurostat(given) ?? given;
  const header = await findHeader(source, options.headerLine);
  const spot = { file: source.file, line: header.line };
  enforce(options, 'maxColumns', rowWidth(header), spot, 'the header');
  const columns = columnsOf(header, spot, report);
  const sample = source.head.filter(({ line }) => line > header.line);
  const headings = findHeadings(columns, sample, options, spot);
  const wide =
    headings.length > 0
      ? unpivotTable(columns, headings, options, source.hasFlags ?? false, spot)
      : undefined;
  const layout = wide?.layout ?? recognizeLayout(columns, sample);
  const plan = wide
    ? planColumns(wide.columns, layout, { ...options, value: undefined }, spot)
    : planColumns(columns, layout, options, spot);
  checkHeader(plan, wide?.unpivot(sample.slice(0, 1)) ?? sample.slice(0, 1), options, spot);
  if (plan.remark) report.warn('layout', spot, plan.remark);

  async function* body(rowReport = new Report(), notes?: SourceRow[]): AsyncGenerator<SourceRow[]> {
    const fillDown = options.fillDown ? fillDownLabels(plan) : undefined;
    for await (const batch of readBody(source, header, options.lastLine, rowReport, notes)) {
      const rows = wide?.unpivot(batch) ?? batch;
      yield fillDown ? rows.map(fillDown) : rows;
    }
  }
  // Only the first pass gets the report, so that a bad row is reported once.
  const notes: SourceRow[] = [];
  const found = plan.dimensions.map((one) => new Members(one, !options.sum));
  const survey = await surveyTable(body(report, notes), found, plan, options, source.file, report);
  const dimensions = found.filter((members) => !members.isBlankColumn);
  checkValues(plan, survey, spot, report);
  for (const members of options.value || wide ? [] : dimensions)
    checkDimension(members, survey, spot, report);
  if (options.sum) checkSums(dimensions, survey, plan.values.length, options, spot, report);

  const lang = options.language ?? null;
  const variables = dimensions.map((members) => members.toVariable(spot, lang, report));
  const measures =
    variables.find(({ role }) => role === MEASURE) ?? measuresOf(plan.values, spot, lang);
  const units = measures.categories.map((_, at) => survey.units.of(at));
  const titles = source.head.filter(({ line }) => line < header.line);
  const parsed: ParsedCube = {
    ...spot,
    id: '',
    about: describeTable(titles, notes, lang),
    variables: [...new Set([...variables, measures])].map((variable) =>
      variable === measures ? withUnits(measures, units) : variable,
    ),
    hasStatus: plan.statuses.length > 0,
    repeats: options.sum ? 'summed' : 'refused',
    isSparse: true,
    facts: tableFacts({ source, plan, dimensions, units, isWide: Boolean(wide), body }, options),
  };
  return toDraft([parsed], options);
}

function measuresOf(columns: readonly Column[], spot: Spot, lang: string | null): Variable {
  const unique = uniqueNames('_');
  const categories = columns.map(({ name }) => ({
    id: unique(asciiKey(name, 'value')),
    about: [...properties(lang, { name }), ...properties(null, { code: name })],
  }));
  return { ...spot, id: MEASURE, role: MEASURE, about: [], categories };
}

function withUnits(measures: Variable, units: readonly (string | undefined)[]): Variable {
  const categories = measures.categories.map((category, at) => ({
    ...category,
    about: [...category.about, ...properties(null, { unit: units[at] })],
  }));
  return { ...measures, categories };
}

function describeTable(above: SourceRow[], below: SourceRow[], lang: string | null): Property[] {
  const textOf = (row: SourceRow): string => nonEmptyTexts(row).join(' ');
  // Excel takes a first line such as `sep=;` for the name of the separator.
  const [name, ...rest] = above.map(textOf).filter((text) => !/^sep=.?$/i.test(text));
  return properties(lang, { name, note: [...rest, ...below.map(textOf)].join('\n') });
}
