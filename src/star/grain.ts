import { isSet, type Position, type SplitSide } from '../model/box.js';
import type { Node } from '../model/dataset.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { keyOfPath, type StarMeasure } from '../model/star.js';
import type { AggregateRow, Aggregation } from '../sql/star/aggregate.js';
import type { Star } from '../sql/star/terms.js';
import { cutsOf, groupOf, hierarchyOf, isWhole, originOf, type Origins } from './positions.js';

/** No text in PostgreSQL holds a zero byte. */
const BETWEEN = '\0';
/** PostgreSQL pads a quotient to sixteen decimals, which says nothing of its precision. */
const PADDED = /\.\d{11,}0$/;

/**
 * The cells that one GROUP BY gives: on each dimension, they stand at the root, at one set, or on
 * one level. Its SQL depends on that alone, but for a WHERE that keeps every fact of its cells.
 */
export class Grain {
  /** The nodes that are wanted, by the index of each dimension that is grouped by. */
  readonly #nodes = new Map<number, Set<Node>>();
  readonly #grouped: readonly number[];
  readonly #columns = new Map<StarMeasure, number>();
  readonly #rows = new Map<string, AggregateRow>();
  /** As in SQL, a cell without facts exists only where a join keeps members that have none. */
  readonly #showsBlanks: boolean;

  constructor(
    readonly star: Star,
    readonly origins: Origins,
    /** Where any one of its cells stands. */
    readonly sample: readonly Position[],
    readonly side: SplitSide | undefined,
  ) {
    this.#grouped = sample.flatMap((one, at) => (isSet(one) || isWhole(one) ? [] : [at]));
    const below = sample.filter((one) => !isWhole(one));
    this.#showsBlanks =
      below.length === 0 ||
      below
        .map((one) => originOf(origins, hierarchyOf(one)))
        .some(({ joins, membersQuery }) => membersQuery ?? joins.some((one) => one.keepsMembers));
  }

  want(box: readonly (readonly Position[])[], measure: StarMeasure): void {
    getOrCreate(this.#columns, measure, () => this.#columns.size);
    for (const at of this.#grouped) {
      const nodes = getOrCreate(this.#nodes, at, () => new Set<Node>());
      for (const one of required(box[at])) if (!isSet(one)) nodes.add(one);
    }
  }

  aggregation(): Aggregation {
    const { origins, sample, side } = this;
    const measures = [...this.#columns.keys()];
    const cut = cutsOf(origins, side?.cut ?? []);
    return {
      measures,
      groups: [...this.#nodes.values()].map((nodes) => groupOf(origins, [...nodes])),
      cuts: [...cutsOf(origins, sample.filter(isSet)), ...(side?.inside ? cut : [])],
      outside: side?.inside === false ? cut : undefined,
    };
  }

  /** Takes the rows that an aggregation from `aggregation` has given. */
  fill({ groups }: Aggregation, rows: readonly AggregateRow[]): void {
    for (const row of rows) {
      let start = 0;
      const keys = groups.map(({ codes }) => keyOfPath(row.slice(start, (start += codes.length))));
      this.#rows.set(keys.join(BETWEEN), row.slice(start));
    }
  }

  valueAt(place: readonly Position[], measure: StarMeasure): string | null {
    const keys = this.#grouped.map((at) => {
      const node = required(place[at]);
      return isSet(node) ? '' : node.key;
    });
    const row = this.#rows.get(keys.join(BETWEEN));
    if (!row && !this.#showsBlanks) return null;
    const raw = row ? row[required(this.#columns.get(measure))] : this.star.blanks.get(measure);
    return raw && PADDED.test(raw) ? raw.replace(/\.?0+$/, '') : (raw ?? null);
  }
}
