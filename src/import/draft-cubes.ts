import type { Cube, Dataset, Triple } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import { readDataset } from '../providers/hydra/read-dataset.js';
import type { Draft } from './draft.js';

/** The cubes that a draft would be served as, unless it is too broken, which is reported already. */
export async function cubesIn(draft: Draft): Promise<readonly Cube[] | undefined> {
  return (await datasetIn(draft))?.cubes;
}

/** The same for the whole dataset. Its cells cannot be read. */
export async function datasetIn({
  tree,
  triples,
  cubes,
  documents,
}: Omit<Draft, 'triples'> & { triples: readonly Triple[] }): Promise<Dataset | undefined> {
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
    return await readDataset(run, () => ({ read }));
  } catch (error) {
    if (error instanceof KuutioError) return undefined;
    throw error;
  }
}
