import { isSet, membersOf, stridesOf, volumeOf } from '../model/box.js';
import type { Backend, Block, Box, Position } from '../model/box.js';
import { KuutioError, required } from '../model/errors.js';
import { groupBy, getOrCreate } from '../model/maps.js';
import type { StarMeasure } from '../model/star.js';
import { aggregate } from '../sql/star/aggregate.js';
import type { Star } from '../sql/star/terms.js';
import { explaining, factReader } from './facts.js';
import { Grain } from './grain.js';
import type { Origins } from './positions.js';

/** Each grain reads the fact table once. */
const MAX_GRAINS = 512;

/** Those of a box's positions on one dimension that fall in one grain. */
interface Stretch {
  readonly id: number;
  readonly positions: readonly Position[];
  readonly offsets: readonly number[];
}

type ValueAt = (place: readonly Position[]) => string | null;

/** Aggregates a star's facts, with one statement for all the boxes of an operation. */
export function starBackend(star: Star, origins: Origins): Backend {
  return {
    aggregates: true,
    facts: factReader(star, origins),
    async read(boxes, signal) {
      const plan = new Plan(star, origins);
      const blocks = boxes.map((box) => plan.add(box));
      await plan.run(signal);
      return blocks.map((block) => block());
    },
  };
}

/** Sorts the cells of an operation into grains. */
class Plan {
  readonly #grains = new Map<string, Grain>();
  readonly #ids = new Map<unknown, number>();

  constructor(
    readonly star: Star,
    readonly origins: Origins,
  ) {}

  /** Gives a function that makes the box's block once the plan has run. */
  add(box: Box): () => Block {
    const strides = stridesOf(box);
    const stretches = box.slice(0, -1).map((list, at) => this.#divide(list, required(strides[at])));
    const measures = required(box.at(-1))
      .flatMap(membersOf)
      .map(({ code }) => required(this.star.cube.measures.find(({ key }) => key === code)));
    const parts = combinations(stretches).flatMap((part) =>
      measures.map((measure, offset) => ({ part, offset, valueAt: this.#ask(part, measure, box) })),
    );
    return () => {
      const raw = new Array<string | null>(volumeOf(box)).fill(null);
      for (const { part, offset, valueAt } of parts) {
        forEachCell(part, offset, (place, index) => (raw[index] = valueAt(place)));
      }
      return { raw };
    };
  }

  async run(signal: AbortSignal | undefined): Promise<void> {
    const grains = [...this.#grains.values()];
    const aggregations = grains.map((grain) => grain.aggregation());
    const found = await explaining(this.star, aggregate(this.star, aggregations, signal));
    grains.forEach((grain, at) => grain.fill(required(aggregations[at]), required(found[at])));
  }

  #idOf(thing: unknown): number {
    return getOrCreate(this.#ids, thing, () => this.#ids.size);
  }

  /** Equal sets get one id, however many selections have made them. */
  #idOfSet(position: Position): number {
    return getOrCreate(this.#ids, position, () =>
      this.#idOf(JSON.stringify(membersOf(position).map((node) => node.ref))),
    );
  }

  #divide(positions: readonly Position[], stride: number): Stretch[] {
    const groups = groupBy(positions.entries(), ([, one]) =>
      isSet(one) ? this.#idOfSet(one) : this.#idOf(one.level),
    );
    return [...groups].map(([id, entries]) => ({
      id,
      positions: entries.map(([, one]) => one),
      offsets: entries.map(([at]) => at * stride),
    }));
  }

  #grainOf(part: readonly Stretch[], { side }: Box): Grain {
    const id = JSON.stringify([
      part.map((stretch) => stretch.id),
      side && [side.inside, side.cut.map((one) => this.#idOfSet(one))],
    ]);
    return getOrCreate(this.#grains, id, () => {
      if (this.#grains.size >= MAX_GRAINS) throw tooManyGrains();
      const sample = part.map(({ positions }) => required(positions[0]));
      return new Grain(this.star, this.origins, sample, side);
    });
  }

  #ask(part: readonly Stretch[], measure: StarMeasure, box: Box): ValueAt {
    const grain = this.#grainOf(part, box);
    grain.want(
      part.map(({ positions }) => positions),
      measure,
    );
    return (place) => grain.valueAt(place, measure);
  }
}

function tooManyGrains(): KuutioError {
  return new KuutioError(
    'LIMIT_EXCEEDED',
    `One request may aggregate a cube at ${MAX_GRAINS} combinations of levels and sets, and this ` +
      'one asks for more. Ask for fewer totals or sets at a time.',
  );
}

function combinations(lists: readonly (readonly Stretch[])[]): Stretch[][] {
  if (volumeOf(lists) > MAX_GRAINS) throw tooManyGrains();
  return lists.reduce<Stretch[][]>(
    (starts, list) => starts.flatMap((start) => list.map((one) => [...start, one])),
    [[]],
  );
}

/** `place` is one array, changed between the calls. */
function forEachCell(
  part: readonly Stretch[],
  offset: number,
  visit: (place: readonly Position[], index: number) => void,
  place: Position[] = [],
): void {
  const stretch = part[place.length];
  if (!stretch) return visit(place, offset);
  stretch.positions.forEach((position, at) => {
    place.push(position);
    forEachCell(part, offset + required(stretch.offsets[at]), visit, place);
    place.pop();
  });
}
