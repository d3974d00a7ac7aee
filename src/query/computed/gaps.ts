// Formulas step through the periods that a cube has no node for, so each of those gets a stand-in.
import type { Hierarchy, Node } from '../../model/dataset.js';
import { getOrCreate } from '../../model/maps.js';
import type { GapAt } from '../../model/time/shift.js';
import { oncePerRequest } from '../../request/context.js';
import { overLimit } from '../../request/limits.js';
import type { Grid } from '../grid.js';

/** More than a century of days. */
const MAX_GAPS = 40_000;

/**
 * A gap is in no tree, and its cells are empty. A period has only one, or else each comparison
 * inside another would double their number.
 */
export function gapsFor({ view }: Grid): GapAt {
  return (like, period) => gapsIn(view.requestContext, like.hierarchy)(like, period);
}

const gapsIn = oncePerRequest((requestContext, hierarchy: Hierarchy): GapAt => {
  const gaps = new Map<string, Node>();
  return (like, period) =>
    getOrCreate(gaps, `${period.start} ${period.end} ${period.unit} ${like.level.key}`, () => {
      if (gaps.size >= MAX_GAPS) {
        const what = 'periods that the cube lacks';
        const way = 'Use shorter windows and fewer steps back.';
        throw requestContext.halt(overLimit('Formulas may reach', MAX_GAPS, what, way));
      }
      return { ...like, hierarchy, period, parent: null, children: [], holdsValues: false };
    });
});
