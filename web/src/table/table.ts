import { MEASURE } from '../../../src/model/dataset.js';
import { required } from '../../../src/model/errors.js';
import type { Alignment, FigureFragment } from '../api/operations.generated.js';
import type { MemberFragment, NoteFragment, NotesFragment } from '../api/operations.generated.js';

export type Member = MemberFragment;

/** What a summary may say of how a head or a figure looks. */
interface Look {
  readonly emphasized?: boolean;
  readonly align?: Alignment | null;
}

export interface Figure extends FigureFragment, Look {
  readonly statusName?: string | null;
  readonly notes?: readonly NoteFragment[];
  readonly highlighted?: boolean;
  /** What the width of its bar is in proportion to. */
  readonly width?: FigureFragment['lower'];
}

export interface Title {
  readonly key: string;
  readonly name: string;
}

/** A node as it heads a row or a column. */
export interface Head extends Look {
  readonly node: Member;
  readonly dimension: Title;
  /** Whether nodes under it are shown beside it. */
  readonly isTotal: boolean;
  /** How many of the nodes that come before it are over it. */
  readonly indent: number;
  /** In a summary, the URL parameter that drills into it. */
  readonly drillParameter?: string | null;
}

/** The heads of one row or column, outermost first. */
export type Line = readonly Head[];

export interface Table {
  readonly rows: readonly Line[];
  readonly columns: readonly Line[];
  /** By row, then by column. */
  readonly figures: readonly (readonly Figure[])[];
}

export const NO_FIGURE: Figure = { value: null, formatted: null, status: null };

export function headsOf(dimension: Title, nodes: readonly Member[]): Head[] {
  const above = new Set(nodes.flatMap((node) => node.ancestors.map(({ key }) => key)));
  const before = new Set<string>();
  return nodes.map((node) => {
    const indent = node.ancestors.filter(({ key }) => before.has(key)).length;
    before.add(node.key);
    return { node, dimension, isTotal: above.has(node.key), indent };
  });
}

type Measured = Pick<Member, 'name' | 'measure'> & Partial<Pick<Member, 'unit'>>;

/** What follows a node's name: its unit in brackets, unless the name already ends in it. */
export function unitAfter({ name, measure, unit: own }: Measured): string {
  const given = measure?.unit ?? own;
  const unit = given?.toLowerCase();
  const isSaid = [`(${unit})`, `, ${unit}`].some((end) => name.toLowerCase().endsWith(end));
  return unit && !isSaid && unit !== name.toLowerCase() ? ` (${given})` : '';
}

export function nameAndUnit(node: Measured): string {
  return node.name + unitAfter(node);
}

export function labelOf(line: Line): string {
  return line.map(({ node }) => nameAndUnit(node)).join(' · ');
}

export function isTotal(line: Line): boolean {
  return line.some((head) => head.isTotal);
}

export function classesOf({ emphasized, align }: Look, total: boolean): string {
  return [total && 'total', emphasized && 'emphasized', align?.toLowerCase()]
    .filter(Boolean)
    .join(' ');
}

export function descriptionsOf({ description, tikuDescription }: NotesFragment): string[] {
  return [description, tikuDescription].flatMap((text) => text || []);
}

/** All that is said of a node. */
export function notesOf(node: NotesFragment): string[] {
  return [...new Set([...descriptionsOf(node), ...node.notes.map(({ text }) => text)])];
}

/** Some of a table's rows and columns, given by index, in that order. */
export function partOf(table: Table, rows: readonly number[], columns: readonly number[]): Table {
  return {
    rows: rows.map((row) => required(table.rows[row])),
    columns: columns.map((column) => required(table.columns[column])),
    figures: rows.map((row) => columns.map((column) => figureAt(table, row, column))),
  };
}

export function transpose(table: Table): Table {
  const { rows, columns } = table;
  const figures = columns.map((_, column) => rows.map((_, row) => figureAt(table, row, column)));
  return { rows: columns, columns: rows, figures };
}

export function figureAt({ figures }: Table, row: number, column: number): Figure {
  return figures[row]?.[column] ?? NO_FIGURE;
}

export function holdsFigures({ figures }: Table): boolean {
  return figures.some((row) => row.some(({ formatted }) => formatted !== null));
}

/** The names of the dimensions that go across. Measures alone get no title. */
export function titleAcross({ columns }: Table): string {
  const dimensions = (columns[0] ?? []).map(({ dimension }) => dimension);
  if (dimensions.every(({ key }) => key === MEASURE)) return '';
  return [...new Set(dimensions.map(({ name }) => name))].join(' · ');
}

export function headerRowCount(table: Table): number {
  return Math.max(1, table.columns[0]?.length ?? 0) + (titleAcross(table) ? 1 : 0);
}
