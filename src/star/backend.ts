import { stridesOf, volumeOf, type Backend, type Block, type Box } from '../model/box.js';
import { required } from '../model/errors.js';
import { getOrCreate } from '../model/maps.js';
import { Turns } from '../model/turns.js';
import { repeat, type Work } from '../model/work.js';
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
      function* fill(): Work<Block[]> {
        const rows = new Map<Grain, Rows>();
        for (const [at, grain] of [...grains.values()].entries()) {
          const own = new Map<string, AggregateRow>();
          yield* grain.eachGroup(required(found[at]), ({ keys, values }) =>
            own.set(keys.join(BETWEEN), values),
          );
          rows.set(grain, own);
        }
        const filled: Block[] = [];
        for (const block of blocks) filled.push(yield* block(rows));
        return filled;
      }
      return new Turns().run(fill());
    },
  };
}

/** Sorts a box's cells into grains. Gives a function that makes its block of their rows. */
function plan(
  reader: StarReader,
  box: Box,
  grains: Map<string, Grain>,
): (rows: ReadonlyMap<Grain, Rows>) => Work<Block> {
  const { side } = box;
  const ofSide = side && [side.inside, ...[side.cut, side.within ?? []].map(cutsOf).map(idOfCuts)];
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

  return function* (found) {
    const raw = new Array<string | null>(volumeOf(box)).fill(null);
    const strides = stridesOf(box);
    for (const { stretches, grain, columns } of parts) {
      const rows = required(found.get(grain));
      const blanks = measures.map((one) => grain.blankOf(one));
      const lists = stretches.map(({ places }) => places);
      const steps = stridesOf(lists);
      yield* repeat(volumeOf(lists), (cell) => {
        const keys: string[] = [];
        let index = 0;
        stretches.forEach(({ places, depth }, dimension) => {
          const { node, at } = required(
            places[Math.floor(cell / required(steps[dimension])) % places.length],
          );
          index += at * required(strides[dimension]);
          if (depth > 0) keys.push(required(node).key);
        });
        const row = rows.get(keys.join(BETWEEN));
        columns.forEach(
          (column, at) => (raw[index + at] = (row ? row[column] : blanks[at]) ?? null),
        );
      });
    }
    return { raw };
  };
}
