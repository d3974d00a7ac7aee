// Formulas step through the periods that a cube has no node for, so each of those gets a stand-in.
import type { Hierarchy, Node } from '../../model/dataset.js';
import { getOrCreate } from '../../model/maps.js';
import type { GapAt } from '../../model/time/shift.js';
import { oncePerRequest } from '../../request/context.js';
import { overLimit } from '../../request/limits.js';
import type { Grid } from '../grid.js';
import { watchPeriods } from '../live/members.js';

/** Formulas are planned without a pause, and the cube's size does not bound these steps. */
const MAX_STEPS = 100_000;

/**
 * A gap is in no tree, and its cells are empty. A period has only one, or else each comparison
 * inside another would double their number.
 */
export function gapsFor({ view }: Grid): GapAt {
  return (like, period) => {
    watchPeriods(view, like, period);
    return gapsIn(view.requestContext, like.hierarchy)(like, period);
  };
}

const gapsIn = oncePerRequest((requestContext, hierarchy: Hierarchy): GapAt => {
  const gaps = new Map<string, Node>();
  let steps = 0;
  return (like, period) => {
    if (++steps > MAX_STEPS) {
      const what = 'steps onto periods that the cube lacks';
      const way = 'Use shorter windows, and fewer of them.';
      throw requestContext.halt(overLimit('Formulas may take', MAX_STEPS, what, way));
    }
    const key = `${period.start} ${period.end} ${period.unit} ${like.level.key}`;
    return getOrCreate(gaps, key, () => ({
      ...like,
      hierarchy,
      period,
      parent: null,
      children: [],
      holdsValues: false,
    }));
  };
});
