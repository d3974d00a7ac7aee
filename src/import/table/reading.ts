import { z } from 'zod';
import { indentColumns } from './indents.js';

const names = z.array(z.string());

/** Runs store this, so a field may be added with a default, but none may change its meaning. */
export const READING = z.object({
  /** Whether headers and labels are taken as the first release took them. */
  plain: z.boolean(),
  entry: z.string().optional(),
  sheet: z.string().optional(),
  headerLine: z.number(),
  headerRows: z.number(),
  fillDown: z.boolean(),
  sections: z.boolean(),
  /** How many levels the indents of the first column make, or 0. */
  indents: z.number().default(0),
  sum: z.boolean(),
  /** The numbers that stand for no figure. */
  missing: names.default([]),
  values: names,
  /** The dimensions that the headings of the value columns make. */
  across: names,
  /** Each has its levels from the top down. Either column of a pair in `labels` stands for both. */
  dimensions: z.array(names),
  /** A column of codes and that of their names, or one column that holds `code: name`. */
  labels: z.array(names),
  measure: z.string().optional(),
  statuses: names,
  attributes: names,
  ignored: names,
  renamed: z.array(z.tuple([z.string(), z.string()])),
});

/**
 * What each column of a table is for, by the columns' names. Options give a part of it, and an
 * earlier run or inference gives the rest. `readTable` carries it out.
 */
export type Reading = z.infer<typeof READING>;

/** The dimension of a wide table's periods, unless `--across` names it. */
export const TIME = 'Time';
/** The column that `--sections` adds. */
export const SECTION = 'Section';

/** The columns that `--sections` and `--indents` add after a table's own. */
export function addedColumns({
  sections,
  indents,
}: Pick<Reading, 'sections' | 'indents'>): string[] {
  return [...(sections ? [SECTION] : []), ...indentColumns(indents)];
}

/** The columns that have a role. One of a pair gives its role to the other. */
export function assignedIn(reading: Reading): Set<string> {
  const { values, dimensions, measure, statuses, attributes, ignored, labels } = reading;
  const own = new Set([...values, ...dimensions.flat(), ...statuses, ...attributes, ...ignored]);
  if (measure !== undefined) own.add(measure);
  return new Set([...own, ...labels.filter((pair) => pair.some((name) => own.has(name))).flat()]);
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
