import type { SplitSide } from '../model/box.js';
import { ALWAYS, depthOf, pathOf, type Condition, type Cut } from '../model/condition.js';
import type { Hierarchy, Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate, groupBy } from '../model/maps.js';
import { keyOfPath, type Path, type StarMeasure } from '../model/star.js';
import type { Work } from '../model/work.js';
import type { AggregateRow, Aggregation } from '../sql/star/aggregate.js';
import type { StarCut } from '../sql/star/conditions.js';
import { cutsOf, originOf, starCut, type StarReader, type Stretch } from './positions.js';

/** PostgreSQL pads a quotient to sixteen decimals, which says nothing of its precision. */
const PADDED = /\.\d{11,}0$/;

const ROWS_PER_STEP = 500;

/** A group that has facts. */
export interface GroupRow {
  /** Its member's codes, for each stretch that is grouped by. */
  readonly paths: readonly Path[];
  readonly keys: readonly string[];
  readonly values: AggregateRow;
}

/**
 * The cells that one GROUP BY gives: on each dimension, they stand at the root, at one set, or on
 * one level. Its SQL depends on that alone, but for a WHERE that keeps every fact of its cells.
 */
export class Grain {
  readonly #grouped: readonly Stretch[];
  /** The nodes that are wanted, for each of those. */
  readonly #nodes: readonly Set<Node>[];
  readonly #columns = new Map<StarMeasure, number>();

  constructor(
    readonly reader: StarReader,
    /** The stretches of any of its cells. */
    readonly sample: readonly Stretch[],
    readonly side: SplitSide | undefined,
  ) {
    this.#grouped = sample.filter(({ depth }) => depth > 0);
    this.#nodes = this.#grouped.map(() => new Set());
  }

  /** Gives the measure's place among a row's values. */
  want(stretches: readonly Stretch[], measure: StarMeasure): number {
    for (const [at, { places }] of stretches.filter(({ depth }) => depth > 0).entries()) {
      for (const { node } of places) if (node) this.#nodes[at]?.add(node);
    }
    return getOrCreate(this.#columns, measure, () => this.#columns.size);
  }

  /** Unless `isExact`, it may give more groups than are wanted. */
  aggregation(isExact = false): Aggregation {
    const { origins, confinement } = this.reader;
    const { sample, side } = this;
    const inStar = (cut: Cut): StarCut => starCut(origins, cut);
    const split = cutsOf(side?.cut ?? []);
    const cuts = [
      ...sample.flatMap((one) => one.cuts),
      ...cutsOf(side?.within ?? []),
      ...(side?.inside ? split : []),
    ];
    const outside = side?.inside === false ? split : undefined;
    const grouped = this.#grouped.map(({ hierarchy }) => hierarchy);
    return {
      measures: [...this.#columns.keys()],
      groups: this.#grouped.map((stretch, at) => {
        const { hierarchy, depth, open } = stretch;
        const condition = open ?? this.#conditionOf(stretch, required(this.#nodes[at]), isExact);
        return { ...inStar({ hierarchy, condition }), depth };
      }),
      cuts: [...cuts, ...confinement.beside(cuts, grouped, outside)].map(inStar),
      outside: outside?.map(inStar),
    };
  }

  #conditionOf(
    { hierarchy, depth }: Stretch,
    wanted: ReadonlySet<Node>,
    isExact: boolean,
  ): Condition {
    const live = this.reader.live.get(hierarchy);
    const isListed = (live?.listing.depth ?? (isExact ? 0 : depth)) >= depth;
    if (isListed && wanted.size === sizeOfLevel(hierarchy, depth)) return ALWAYS;
    const listed: Condition = { kind: 'under', paths: [...wanted].map(pathOf), isLoose: !isExact };
    // The list alone decides the figures. The rest brings the members that it lacks to light.
    const watched = live?.conditionsFor(depth, wanted) ?? [];
    return watched.length > 0 ? { kind: 'any', of: [...watched, listed] } : listed;
  }

  /** Reads the rows that its aggregation has given. */
  groupsIn(rows: readonly AggregateRow[]): GroupRow[] {
    const lives = this.#grouped.map(({ hierarchy }) => this.reader.live.get(hierarchy));
    return rows.map((row) => {
      let start = 0;
      const paths = this.#grouped.map(({ depth }) => row.slice(start, (start += depth)));
      const keys = paths.map(keyOfPath);
      keys.forEach((key, at) => lives[at]?.meet(required(paths[at]).length, key));
      return { paths, keys, values: row.slice(start).map(unpadded) };
    });
  }

  /** The same in steps, for rows that may be a million. */
  *eachGroup(rows: readonly AggregateRow[], visit: (group: GroupRow) => void): Work<void> {
    for (let start = 0; start < rows.length; start += ROWS_PER_STEP) {
      if (start > 0) yield;
      this.groupsIn(rows.slice(start, start + ROWS_PER_STEP)).forEach(visit);
    }
  }

  /** As in SQL, a cell without facts has a value only where a join keeps members that have none. */
  blankOf(measure: StarMeasure): string | null {
    const { origins, star } = this.reader;
    const below = this.sample.flatMap((one) => [...(one.depth > 0 ? [one] : []), ...one.cuts]);
    const keepsMembers = below
      .map(({ hierarchy }) => originOf(origins, hierarchy))
      .some(({ joins, membersQuery }) => membersQuery ?? joins.some((one) => one.keepsMembers));
    return below.length === 0 || keepsMembers ? unpadded(star.blanks.get(measure) ?? null) : null;
  }
}

export function unpadded(raw: string | null): string | null {
  return raw && PADDED.test(raw) ? raw.replace(/\.?0+$/, '') : raw;
}

const levelSizes = new WeakMap<Hierarchy, Map<number, number>>();

function sizeOfLevel(hierarchy: Hierarchy, depth: number): number {
  const sizes = getOrCreate(levelSizes, hierarchy, () => {
    const levels = groupBy(hierarchy.nodes.values(), depthOf);
    return new Map([...levels].map(([at, nodes]) => [at, nodes.length]));
  });
  return sizes.get(depth) ?? 0;
}
