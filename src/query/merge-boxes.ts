import { volumeOf, type Box, type Position } from '../model/box.js';
import { required } from '../model/errors.js';
import { groupBy, getOrCreate } from '../model/maps.js';

/** A box to read, and the indexes of the asked boxes that lie within it. */
export interface Cover {
  readonly box: Box;
  readonly covers: readonly number[];
}

/** One bounding box is read if it has at most this many cells for each one asked, plus `SLACK`. */
const WASTE = 2;
const SLACK = 64;

/** Joins boxes into fewer, without reading much that nobody asked for. */
export function mergeBoxes(boxes: readonly Box[]): Cover[] {
  let covers: Cover[] = boxes.map((box, index) => ({ box, covers: [index] }));
  if (covers.length < 2) return covers;

  const whole = bound(covers);
  const asked = boxes.reduce((sum, box) => sum + volumeOf(box), 0);
  if (volumeOf(whole.box) <= WASTE * asked + SLACK) return [whole];

  // Boxes that differ on one dimension alone join without waste.
  const ids = new Map<Position, number>();
  const idOf = (position: Position): number => getOrCreate(ids, position, () => ids.size);
  whole.box.forEach((positions, free) => {
    if (positions.length === 1) return;
    const groups = groupBy(covers, ({ box }) =>
      box.map((list, index) => (index === free ? '' : list.map(idOf).join())).join(';'),
    );
    covers = [...groups.values()].map(bound);
  });
  return covers;
}

function bound(parts: readonly Cover[]): Cover {
  const box = required(parts[0]).box.map((_, dimension) => {
    const positions = new Set<Position>();
    for (const part of parts) for (const one of required(part.box[dimension])) positions.add(one);
    return [...positions];
  });
  return { box, covers: parts.flatMap((part) => part.covers) };
}
