import { membersOf, type Backend } from '../../model/box.js';
import type { Queryable } from '../../sql/database.js';
import { readFacts } from '../../sql/read-facts.js';
import type { FactTable } from '../../sql/read-run.js';

/** Reads stored cells. The table's key columns must be in the order of the cube's dimensions. */
export function hydraBackend(db: Queryable, facts: FactTable): Backend {
  return {
    read: (boxes) =>
      readFacts(
        db,
        facts,
        boxes.map((box) => box.map((list) => list.flatMap(membersOf).map((node) => node.key))),
      ),
  };
}
