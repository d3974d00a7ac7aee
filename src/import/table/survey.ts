import { getOrCreate } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import { enforce, type FileLimits } from '../limits.js';
import type { Report, Spot } from '../report.js';
import type { Member, Members } from './members.js';
import type { ColumnPlan } from './plan.js';
import { isNumeral, type SourceRow } from './row-source.js';
import { splitUnit, Units } from './units.js';

const MAX_MARKERS = 20;
const SAMPLE_ROWS = 2000;

/** What the first pass over a table finds, besides the members of its dimensions. */
export class Survey {
  rows = 0;
  hasNumbers = false;
  /** Some of the values that are not numbers, each with its first line. */
  readonly markers = new Map<string, number>();
  /** For each dimension, the index of its member in each of the first rows. */
  readonly sample = new Map<Members, number[]>();
  readonly units = new Units();
  /** The first worksheet cell that is formatted as a percentage: it shows 12% and holds 0.12. */
  percentage?: { readonly line: number; readonly shown: string; readonly stored: string };

  addValue({ cells, numbers, line }: SourceRow, at: number, measure: number, unit: string): void {
    const [stored, shown = ''] = [numbers?.[at], cells[at]?.trim()];
    if (stored && shown.endsWith('%')) this.percentage ??= { line, shown, stored };
    const text = stored ?? shown;
    const sign = isNumeral(text) ? unit : splitUnit(text)?.[1];
    if (sign !== undefined) {
      this.hasNumbers = true;
      this.units.add(measure, sign);
    } else if (text && this.markers.size < MAX_MARKERS && !this.markers.has(text))
      this.markers.set(text, line);
  }
}

/** Reads a table through, and fills `dimensions` with their members. */
export async function surveyTable(
  body: AsyncIterable<SourceRow[]>,
  dimensions: readonly Members[],
  { values, unit }: ColumnPlan,
  limits: FileLimits,
  file: string,
  report: Report,
): Promise<Survey> {
  const survey = new Survey();
  const renamed = new Set<Member>();
  for await (const rows of body) {
    for (const row of rows) {
      const { cells, line } = row;
      let measure: number | undefined;
      for (const members of dimensions) {
        const { index } = members.of(row, (member, name) => {
          if (renamed.has(member)) return;
          renamed.add(member);
          const both = `${quote(name)} here, and ${quote(member.name)} on line ${member.line}`;
          report.error('two names', { file, line }, `the code ${quote(member.code)} is ${both}.`);
        });
        if (members.columns.isMeasure) measure = index;
        if (survey.rows < SAMPLE_ROWS) getOrCreate(survey.sample, members, () => []).push(index);
      }
      survey.rows++;
      const given = (unit && cells[unit.at]) ?? '';
      values.forEach(({ at }, index) => survey.addValue(row, at, measure ?? index, given));
    }
    refuseTooMany(dimensions, limits, { file, line: rows.at(-1)?.line });
  }
  return survey;
}

/** A dataset's categories are kept in memory, by the importer and by the server. */
function refuseTooMany(dimensions: readonly Members[], limits: FileLimits, spot: Spot): void {
  const count = dimensions.reduce((sum, { all }) => sum + all.length, 0);
  const length = dimensions.reduce((sum, { characters }) => sum + characters, 0);
  const [largest] = dimensions.toSorted((a, b) => b.characters - a.characters);
  const advice = `If ${quote(largest?.name ?? '')} is no dimension, name it with --value or --ignore.`;
  enforce(limits, 'maxNodes', count, spot, 'the table', advice);
  enforce(limits, 'maxFileSize', length, spot, 'the text of the categories', advice);
}
