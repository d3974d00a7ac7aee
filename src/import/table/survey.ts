import { getOrCreate } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import { enforce, type FileLimits } from '../limits.js';
import type { Report, Spot } from '../report.js';
import { Attribute } from './attributes.js';
import { copyString, splitFlagged } from './cell-text.js';
import { Members, type Member } from './members.js';
import { StandInFinder } from './missing.js';
import { labelIn, type ColumnPlan } from './plan.js';
import { isNumeral, type SourceRow } from './row-source.js';
import { splitUnit, Units } from './units.js';

const MAX_MARKERS = 20;
const MAX_STATUSES = 200;
const SAMPLE_ROWS = 2000;

/** What the first pass over a table finds. */
export class Survey {
  rows = 0;
  /** How many cells have a figure or a marker. */
  filled = 0;
  hasNumbers = false;
  /** Whether a figure has a flag in its own cell. */
  hasFlags = false;
  readonly dimensions: readonly Members[];
  readonly attributes: readonly Attribute[];
  /** Some of the values that are not numbers, each with its first line. */
  readonly markers = new Map<string, number>();
  /** What the table says that its statuses mean. */
  readonly meanings = new Map<string, string>();
  /** For each dimension, the index of its member in each of the first rows. */
  readonly sample = new Map<Members, number[]>();
  readonly units = new Units();
  /** By measure. */
  readonly standIns = new Map<number, StandInFinder>();
  /** The members that have a second name, each with the line of that. */
  readonly renamed = new Map<Member, number>();
  /** The first worksheet cell that is formatted as a percentage: it shows 12% and holds 0.12. */
  percentage?: { readonly line: number; readonly shown: string; readonly stored: string };

  constructor(
    readonly plan: ColumnPlan,
    readonly isSummed: boolean,
    readonly file: string,
    readonly report: Report,
  ) {
    this.dimensions = plan.dimensions.map((one) => new Members(one, !isSummed, plan.isPlain));
    this.attributes = plan.attributes.map((one) => new Attribute(one, this.dimensions));
  }

  add(rows: readonly SourceRow[], limits: FileLimits): void {
    const { dimensions, attributes, plan } = this;
    const explained = [...new Set(plan.values.flatMap(({ statuses }) => statuses))].filter(
      ({ names, isSplit }) => names ?? isSplit,
    );
    const measures = dimensions.findIndex(({ columns }) => columns.isMeasure);
    const indexes = dimensions.map(() => 0);
    for (const row of rows) {
      dimensions.forEach((members, at) => {
        const { index } = members.of(row, this.#onRenamed);
        indexes[at] = index;
        if (this.rows < SAMPLE_ROWS) getOrCreate(this.sample, members, () => []).push(index);
      });
      this.rows++;
      for (const attribute of attributes) attribute.add(row.cells, indexes);
      for (const level of explained) this.#explain(...labelIn(row.cells, level));
      plan.values.forEach(({ level }, at) =>
        this.#addValue(row, level.codes.at, indexes[measures] ?? at),
      );
    }
    refuseTooMany(dimensions, limits, { file: this.file, line: rows.at(-1)?.line });
  }

  readonly #onRenamed = (member: Member, name: string, line: number): void => {
    if (this.renamed.has(member)) return;
    this.renamed.set(member, line);
    const both = `${quote(name)} here, and ${quote(member.name)} on line ${member.line}`;
    const [spot, message] = [
      { file: this.file, line },
      `the code ${quote(member.code)} is ${both}.`,
    ];
    // A sum would hide it if the two were different things, which otherwise clash in their cells.
    if (this.isSummed || this.plan.isPlain) this.report.error('two names', spot, message);
    else this.report.warn('two names', spot, `${message} It keeps the first name.`);
  };

  #explain(status: string, meaning: string): void {
    if (status !== meaning && !this.meanings.has(status) && this.meanings.size < MAX_STATUSES)
      this.meanings.set(copyString(status), copyString(meaning));
  }

  #addValue({ cells, numbers, line }: SourceRow, at: number, measure: number): void {
    const [stored, shown = ''] = [numbers?.[at], cells[at]?.trim()];
    if (stored && shown.endsWith('%')) this.percentage ??= { line, shown, stored };
    if (shown !== '') this.filled++;
    const flagged = this.plan.isPlain || stored ? undefined : splitFlagged(shown);
    if (flagged) this.hasFlags = true;
    const text = stored ?? flagged?.[0] ?? shown;
    const sign = isNumeral(text) ? '' : splitUnit(text)?.[1];
    if (sign !== undefined) {
      this.hasNumbers = true;
      this.units.add(measure, sign);
      if (text.startsWith('-'))
        getOrCreate(this.standIns, measure, () => new StandInFinder()).add(text, line);
    } else if (text && this.markers.size < MAX_MARKERS && !this.markers.has(text))
      this.markers.set(text, line);
  }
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
