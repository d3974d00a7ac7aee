import { membersOf, stridesOf, type Backend, type Block, type Position } from '../../model/box.js';
import { codeOf, KuutioError, required } from '../../model/errors.js';
import type { Queryable } from '../../sql/database.js';
import type { KeyBox } from '../../sql/fact-branches.js';
import { rankFacts } from '../../sql/rank-facts.js';
import { readFacts } from '../../sql/read-facts.js';
import type { FactTable } from '../../sql/read-run.js';
import { scanFacts } from '../../sql/scan-facts.js';

const UNDEFINED_TABLE = '42P01';

/** Reads stored cells. The table's key columns must be in the order of the cube's dimensions. */
export function hydraBackend(db: Queryable, facts: FactTable): Backend {
  return {
    async read(boxes, signal) {
      // A node of two hierarchies has the same key in both, so a box may hold a key twice.
      const mayRepeat = boxes[0]?.some(hasSeveralHierarchies);
      const asked = boxes.map((box) => box.map(keysOf));
      const keys = mayRepeat ? asked.map((box) => box.map((list) => [...new Set(list)])) : asked;
      const blocks = await readFacts(db, facts, keys, signal).catch(explainDropped);
      if (!mayRepeat) return blocks;
      return blocks.map((block, at) => spread(block, required(keys[at]), required(asked[at])));
    },
    async *scan(statement) {
      try {
        yield* scanFacts(db, facts, statement);
      } catch (error) {
        explainDropped(error);
      }
    },
    withoutRemarks: facts.hasNotes ? hydraBackend(db, { ...facts, hasNotes: false }) : undefined,
    // A sharded table has checks of its own, which only a full read makes.
    extremes: facts.shardColumn
      ? undefined
      : (box, order, count, signal) =>
          rankFacts(db, facts, box.map(keysOf), box.map(otherKeys), { order, count }, signal).catch(
            explainDropped,
          ),
  };
}

function explainDropped(cause: unknown): never {
  if (codeOf(cause) !== UNDEFINED_TABLE) throw cause;
  const message = 'The run was dropped while it was being read. Ask again.';
  throw new KuutioError('UNAVAILABLE', message, { cause });
}

function hasSeveralHierarchies([position]: readonly Position[]): boolean {
  const [node] = position ? membersOf(position) : [];
  return !node || node.hierarchy.dimension.hierarchies.length > 1;
}

/** The keys of a dimension that some positions leave out, if it has only one hierarchy. */
function otherKeys(positions: readonly Position[]): string[] | undefined {
  const [node] = positions.flatMap(membersOf);
  // A cube's own tree of measures may lack some that its table has.
  if (!node || node.measure || hasSeveralHierarchies(positions)) return undefined;
  const keys = new Set(keysOf(positions));
  return [...node.hierarchy.nodes.keys()].filter((key) => !keys.has(key));
}

function keysOf(positions: readonly Position[]): string[] {
  const keys: string[] = [];
  for (const position of positions) for (const { key } of membersOf(position)) keys.push(key);
  return keys;
}

/** The block of a box that repeats some of the keys that were read. */
function spread(block: Block, read: KeyBox, asked: KeyBox): Block {
  if (asked.every((list, at) => list.length === read[at]?.length)) return block;
  const offsets = stridesOf(read).reduce(
    (starts, stride, at) => {
      const steps = new Map(required(read[at]).map((key, index) => [key, index * stride]));
      return starts.flatMap((start) =>
        required(asked[at]).map((key) => start + required(steps.get(key))),
      );
    },
    [0],
  );
  const pick = <T>(cells: readonly T[]): (T | undefined)[] =>
    offsets.map((offset) => cells[offset]);
  const { raw, status, note } = block;
  return { raw: pick(raw), status: status && pick(status), note: note && pick(note) };
}
