import type { TreeRow } from '../model/check-tree.js';
import type { Document, Triple } from '../model/dataset.js';
import type { State } from '../model/state.js';
import { ownerOf } from '../providers/hydra/hierarchies.js';
import type { SumRules } from '../sql/sum-facts.js';
import type { SurrogateId } from '../sql/surrogate-ids.js';
import type { FactLayout } from '../sql/write-run.js';
import type { FileLimits } from './limits.js';
import type { GroupingFinder } from './px/grouping-finder.js';
import type { Report, Spot } from './report.js';
import type { Reading } from './table/reading.js';

/** What one PostgreSQL index can hold. */
export const MAX_DIMENSIONS = 32;

/** What every reader makes of its files: a dataset that is yet to be checked and stored. */
export interface Draft {
  readonly tree: readonly DraftNode[];
  readonly triples: readonly (Triple & Spot)[];
  readonly cubes: readonly DraftCube[];
  readonly ids: readonly (SurrogateId & Spot)[];
  readonly documents: readonly (Document & Spot)[];
  /** The entries of `--classify` that named one of its dimensions. */
  readonly classified?: readonly string[];
  readonly table?: TableOutline;
  /** Removes what was unpacked for it. Its facts cannot be read after that. */
  readonly close?: () => void;
}

/** How a plain table was read. */
export interface TableOutline {
  readonly reading: Reading;
  /** The words of a command line that say the same. */
  readonly options: readonly string[];
  readonly advice: readonly string[];
  /** How many of its cells have a figure or a marker. */
  readonly filled: number;
  /** The run whose reading was used. */
  readonly earlierRun?: string;
}

export interface DraftNode extends TreeRow, Spot {
  /** Which of its cells are to be the sum of its children: all, or those that have no row. */
  readonly summed?: 'all' | 'gaps';
  /** In a further hierarchy, the keys of the dimension's nodes that it is the sum of. */
  readonly parts?: readonly string[];
}

/** The tree, with the groups of a further hierarchy in the dimension whose column has their keys. */
export function factNodes({ tree, cubes }: Draft): DraftNode[] {
  const used = new Set(cubes.flatMap((cube) => cube.dimensions));
  return tree.map((row) =>
    used.has(row.dimension) ? row : { ...row, dimension: ownerOf(row, used) },
  );
}

/** Its key starts with `fact`, and its dimensions include `measure`. */
export interface DraftCube extends FactLayout, SumRules, Spot {
  /** Whether its publisher says that the figures must not be added up. */
  readonly forbidsSums?: boolean;
  /** The facts in batches, from the start each time that it is called. */
  facts(report: Report): AsyncIterable<readonly DraftFact[]> | Iterable<readonly DraftFact[]>;
}

export interface DraftFact {
  /** A node's key for each of the cube's dimensions. Anything after those is ignored. */
  readonly keys: readonly string[];
  readonly value: string | null;
  readonly status: string | null;
  /** A remark on this cell. It is stored if the cube `hasNotes`. */
  readonly note?: string | null;
  readonly line: number;
}

export interface ReadOptions extends TableReadOptions, FileLimits {
  /** The dataset that the files become, from which refs are built. */
  readonly subject: string;
  readonly key: string;
  /** The state that the run goes to. */
  readonly state?: State | null;
  readonly encoding?: string;
  readonly separator?: string;
  readonly decimal?: '.' | ',';
  /** The language of the labels, for a file that does not declare one. */
  readonly language?: string;
  /** Each entry is `DIMENSION=FILE` or `DIMENSION=countries`. */
  readonly classify?: readonly string[];
  /** Whether the options are for other files too, whose dimensions `classify` may name. */
  readonly isOneOfSeveral?: boolean;
  /** One finder for many PX files, so that the groupings that they share are read once. */
  readonly findGroupings?: GroupingFinder;
}

/** How a plain table is read. An entry of a list names a column, or several with commas between. */
export interface TableReadOptions {
  readonly value?: readonly string[];
  /** The dimensions whose categories are the headings of the value columns. */
  readonly across?: string | readonly string[];
  readonly dimension?: readonly string[];
  readonly attribute?: readonly string[];
  /** Each entry is `COLUMN=NAME`. */
  readonly rename?: readonly string[];
  readonly ignore?: readonly string[];
  /** Each entry is one dimension, with its levels from the top down. */
  readonly hierarchy?: readonly string[];
  /** Each entry is a column of codes, and then the column of their names. */
  readonly label?: readonly string[];
  readonly measureColumn?: string;
  readonly statusColumn?: string | readonly string[];
  readonly headerLine?: number;
  readonly headerRows?: number;
  readonly lastLine?: number;
  readonly fillDown?: boolean;
  /** Numbers such as -999 that stand for no figure. */
  readonly missing?: readonly string[];
  readonly sections?: boolean;
  /** How many levels the indents of the first column make. */
  readonly indents?: number;
  readonly sheet?: string;
  /** The file to read in a ZIP archive. */
  readonly entry?: string;
  /** Whether to infer nothing but what the first release did. */
  readonly plain?: boolean;
  /** Whether to leave the reading of the dataset's earlier run aside. */
  readonly reread?: boolean;
  readonly sum?: boolean;
}
