import { membersOf, type Backend, type Position } from '../../model/box.js';
import { codeOf, KuutioError } from '../../model/errors.js';
import type { Queryable } from '../../sql/database.js';
import { readFacts } from '../../sql/read-facts.js';
import type { FactTable } from '../../sql/read-run.js';

const UNDEFINED_TABLE = '42P01';

/** Reads stored cells. The table's key columns must be in the order of the cube's dimensions. */
export function hydraBackend(db: Queryable, facts: FactTable): Backend {
  return {
    async read(boxes, signal) {
      const keys = boxes.map((box) => box.map(keysOf));
      try {
        return await readFacts(db, facts, keys, signal);
      } catch (cause) {
        if (codeOf(cause) !== UNDEFINED_TABLE) throw cause;
        const message = 'The run was dropped while it was being read. Ask again.';
        throw new KuutioError('UNAVAILABLE', message, { cause });
      }
    },
  };
}

function keysOf(positions: readonly Position[]): string[] {
  const keys: string[] = [];
  for (const position of positions) for (const { key } of membersOf(position)) keys.push(key);
  return keys;
}
