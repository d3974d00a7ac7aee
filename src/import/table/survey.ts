import { quote } from '../../model/suggest.js';
import { unreadable, type Report, type Spot } from '../report.js';
import type { Column } from './columns.js';
import { isNumeral, type GridRow } from './grid.js';
import type { Members } from './members.js';

/** A dataset's categories are kept in memory, by the importer and by the server. */
const MAX_CATEGORIES = 250_000;
const MAX_CHARACTERS = 50_000_000;
const MAX_MARKERS = 20;

/** What a first reading of a table finds, beside the members of its dimensions. */
export interface Survey {
  readonly rows: number;
  readonly hasNumbers: boolean;
  /** Some of the values that are not numbers, each with its first line. */
  readonly markers: ReadonlyMap<string, number>;
}

/** Reads a table through, and fills `dimensions` with their members. */
export async function surveyTable(
  body: AsyncIterable<GridRow[]>,
  dimensions: readonly Members[],
  values: readonly Column[],
  file: string,
  report: Report,
): Promise<Survey> {
  const survey = { rows: 0, hasNumbers: false, markers: new Map<string, number>() };
  const renamed = new Set<unknown>();
  for await (const rows of body) {
    for (const row of rows) {
      const { cells, numbers, line } = row;
      for (const members of dimensions) {
        members.of(row, (member, name) => {
          if (renamed.has(member)) return;
          renamed.add(member);
          const both = `${quote(name)} here, and ${quote(member.name)} on line ${member.line}`;
          report.error('two names', { file, line }, `the code ${quote(member.code)} is ${both}.`);
        });
      }
      for (const { at } of values) {
        const text = numbers?.[at] ?? cells[at]?.trim() ?? '';
        if (isNumeral(text)) survey.hasNumbers = true;
        else if (text && survey.markers.size < MAX_MARKERS && !survey.markers.has(text))
          survey.markers.set(text, line);
      }
    }
    survey.rows += rows.length;
    refuseTooMany(dimensions, { file, line: rows.at(-1)?.line });
  }
  return survey;
}

function refuseTooMany(dimensions: readonly Members[], spot: Spot): void {
  const count = dimensions.reduce((sum, { all }) => sum + all.length, 0);
  const length = dimensions.reduce((sum, { characters }) => sum + characters, 0);
  if (count <= MAX_CATEGORIES && length <= MAX_CHARACTERS) return;
  const [largest] = dimensions.toSorted((a, b) => b.characters - a.characters);
  const excess =
    count > MAX_CATEGORIES
      ? `${MAX_CATEGORIES.toLocaleString('en')} categories`
      : `${MAX_CHARACTERS.toLocaleString('en')} characters of names`;
  throw unreadable(
    spot,
    `the dimensions have more than ${excess} by here, most of them in ${quote(largest?.name ?? '')}. If that is no dimension, name it with --value or --ignore.`,
  );
}
