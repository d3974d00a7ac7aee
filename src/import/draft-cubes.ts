import type { Cube } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { readDataset } from '../providers/hydra/read-dataset.js';
import type { Draft } from './draft.js';

/** The cubes that a draft would be served as, unless it is too broken, which is reported already. */
export async function cubesIn({
  tree,
  triples,
  cubes,
  documents,
}: Draft): Promise<readonly Cube[] | undefined> {
  const facts = cubes.map(({ key, dimensions }) => ({
    key,
    name: key,
    keyColumns: dimensions.map((dimension) => ({
      dimension,
      name: `${dimension}_key`,
      type: 'text',
    })),
    hasStatus: false,
  }));
  const run = { tree: tree.map((row) => ({ ...row, sid: null })), triples, facts, documents };
  const read = (): never => {
    throw new Error('A check reads no cells.');
  };
  try {
    return (await readDataset(run, () => ({ read }))).cubes;
  } catch (error) {
    if (error instanceof KuutioError) return undefined;
    throw error;
  }
}
