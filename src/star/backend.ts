import { stridesOf, volumeOf, type Backend, type Block, type Box } from '../model/box.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { aggregate, type AggregateRow } from '../sql/star/aggregate.js';
import { explaining, factReader } from './facts.js';
import { Grain } from './grain.js';
import {
  combinations,
  cutsOf,
  idOfCuts,
  MAX_GRAINS,
  measureAt,
  stretchesOf,
  tooManyGrains,
} from './positions.js';
import type { StarReader } from './positions.js';

/** No text in PostgreSQL holds a zero byte. */
const BETWEEN = '\0';

type Rows = ReadonlyMap<string, AggregateRow>;

/** Aggregates a star's facts, with one statement for all the boxes of an operation. */
export function starBackend(reader: StarReader): Backend {
  const { star, restarts } = reader;
  return {
    aggregates: true,
    facts: factReader(reader),
    async read(boxes, signal) {
      restarts.throwIfDue();
      const grains = new Map<string, Grain>();
      const blocks = boxes.map((box) => plan(reader, box, grains));
      const aggregations = [...grains.values()].map((grain) => grain.aggregation());
      const found = await explaining(star, aggregate(star, aggregations, signal));
      const rows = new Map(
        [...grains.values()].map((grain, at): [Grain, Rows] => [
          grain,
          new Map(
            grain
              .groupsIn(required(found[at]))
              .map(({ keys, values }) => [keys.join(BETWEEN), values]),
          ),
        ]),
      );
      return blocks.map((block) => block(rows));
    },
  };
}

/** Sorts a box's cells into grains. Gives a function that makes its block of their rows. */
function plan(
  reader: StarReader,
  box: Box,
  grains: Map<string, Grain>,
): (rows: ReadonlyMap<Grain, Rows>) => Block {
  const { side } = box;
  const ofSide = side && [side.inside, idOfCuts(cutsOf(side.cut))];
  const measures = required(box.at(-1)).map((one) => measureAt(reader.star, one));
  const parts = combinations(box.slice(0, -1).map(stretchesOf)).map((stretches) => {
    const grain = getOrCreate(
      grains,
      JSON.stringify([stretches.map(({ id }) => id), ofSide]),
      () => {
        if (grains.size >= MAX_GRAINS) throw tooManyGrains();
        return new Grain(reader, stretches, side);
      },
    );
    return { stretches, grain, columns: measures.map((one) => grain.want(stretches, one)) };
  });

  return (found) => {
    const raw = new Array<string | null>(volumeOf(box)).fill(null);
    const strides = stridesOf(box);
    for (const { stretches, grain, columns } of parts) {
      const rows = required(found.get(grain));
      const blanks = measures.map((one) => grain.blankOf(one));
      const fill = (dimension: number, index: number, key: string | undefined): void => {
        const stretch = stretches[dimension];
        if (!stretch) {
          const row = rows.get(key ?? '');
          return columns.forEach(
            (column, at) => (raw[index + at] = (row ? row[column] : blanks[at]) ?? null),
          );
        }
        for (const { node, at } of stretch.places) {
          const own = stretch.depth > 0 ? required(node).key : undefined;
          const longer =
            key !== undefined && own !== undefined ? key + BETWEEN + own : (key ?? own);
          fill(dimension + 1, index + at * required(strides[dimension]), longer);
        }
      };
      fill(0, 0, undefined);
    }
    return { raw };
  };
}
