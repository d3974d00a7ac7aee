import type { DatasetIndex } from '../model/catalogue-index.js';
import type { Triple } from '../model/dataset.js';
import { indexWhole } from '../providers/index/build.js';
import type { Queryable } from '../sql/database.js';
import { inTableOrder } from '../sql/read-run.js';
import { datasetIn } from './draft-cubes.js';
import type { Draft } from './draft.js';

/** The index of the run that a draft becomes. `triples` are its own, with the passwords hashed. */
export async function indexDraft(
  db: Queryable,
  draft: Draft,
  triples: readonly Triple[],
  key: string,
): Promise<DatasetIndex | undefined> {
  const order = await inTableOrder(
    db,
    draft.cubes.map((cube) => cube.key),
  );
  const cubes = draft.cubes.toSorted((a, b) => order.indexOf(a.key) - order.indexOf(b.key));
  const documents = draft.documents
    .map(({ kind, key: name, text }) => ({ kind, key: name, text }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const dataset = await datasetIn({ ...draft, cubes, triples });
  return dataset && indexWhole({ ...dataset, documents }, key);
}
