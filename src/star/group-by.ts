import type { GroupBy, Grouped } from '../model/group-by.js';
import { together } from '../model/restart.js';
import { readGroupPage, type GroupPage } from '../sql/star/group-page.js';
import { explaining } from './facts.js';
import { Grain, unpadded } from './grain.js';
import { CELL_BYTES, FEW_CELLS } from './groups.js';
import { measureAt, type StarReader, type Stretch } from './positions.js';

/** `known` keeps the rows from one attempt at the request to the next. */
export function readGroupBy(
  reader: StarReader,
  queries: readonly GroupBy[],
  known: Map<string, GroupPage>,
): Grouped[] {
  const { star, restarts } = reader;
  return together(queries, ({ levels, side, measures: nodes, order, first, offset }) => {
    const stretches = levels.map(({ hierarchy, depth, condition }): Stretch => {
      return { id: '', hierarchy, depth, cuts: [], places: [], open: condition };
    });
    const grain = new Grain(reader, stretches, side);
    const measures = nodes.map((node) => measureAt(star, node));
    const aggregation = { ...grain.aggregation(true), measures };
    const paging = { order, first, offset };
    const key = JSON.stringify([star.cube.key, aggregation, paging], (name, value: unknown) =>
      name === 'joins' ? undefined : value,
    );
    const { total, rows } =
      known.get(key) ??
      restarts.after(key, async (statement, hold) => {
        const read = (most: number): Promise<GroupPage> =>
          statement((signal) =>
            explaining(star, readGroupPage(star, aggregation, { ...paging, first: most }, signal)),
          );
        // Many groups are read only when the server has room for them.
        const few = await read(Math.min(first, FEW_CELLS));
        const wanted = Math.max(0, Math.min(first, few.total - offset));
        await hold(wanted * CELL_BYTES);
        known.set(key, wanted > FEW_CELLS ? await read(first) : few);
      });
    const blanks = measures.map((one) => unpadded(star.blanks.get(one) ?? null));
    return { total, groups: grain.groupsIn(rows), blanks };
  });
}
