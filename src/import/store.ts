import { randomUUID } from 'node:crypto';
import type { Triple } from '../model/dataset.js';
import { InputError, required } from '../model/errors.js';
import { isHashed, passwordHasher } from '../model/password.js';
import { plainText } from '../model/plain-text.js';
import { quote } from '../model/suggest.js';
import { isSecret } from '../rdf/vocabulary.js';
import { copyField } from '../sql/copy.js';
import type { Database, Transaction } from '../sql/database.js';
import { readingTriple } from '../sql/read-run.js';
import { withShards } from '../sql/shards/open.js';
import { indexShardedFacts, moveToShards, stageShardedFacts } from '../sql/shards/stage.js';
import { lockCatalogue, prepareStorage, readSettings } from '../sql/storage.js';
import { sumFacts } from '../sql/sum-facts.js';
import { findClashes, storeIds } from '../sql/surrogate-ids.js';
import {
  indexFacts,
  registerRun,
  stageFacts,
  stageMetadata,
  type RunTarget,
} from '../sql/write-run.js';
import { writeIndex } from '../sql/write-index.js';
import { keyTables } from './check-facts.js';
import { factNodes, type Draft, type DraftCube } from './draft.js';
import { indexDraft } from './index-draft.js';
import { cellKeyCheck } from './key-length.js';
import type { Report } from './report.js';
import { sumSteps } from './sums.js';

/** Tells what an import is doing, and how many facts it has read in all. */
export type Progress = (step: string, facts: number) => void;

/** Stops an import at the first bad fact. Saying what is wrong is left to `checkFacts`. */
export class BadFacts extends InputError {}

/** Stores a draft as a new run, in one transaction. */
export async function storeDraft(
  database: Database,
  draft: Draft,
  target: RunTarget,
  report: Report,
  progress: Progress,
): Promise<{ runId: string; facts: number[] }> {
  await prepareStorage(database);
  const triples = await hashPasswords(database, draft.triples, target);
  const index = await indexDraft(database, draft, triples, target.key);
  if (draft.table) triples.push(readingTriple(JSON.stringify(draft.table.reading)));
  return withShards(database, target.shards ?? [], async (tx, shards) => {
    await checkIds(tx, draft, report, false);
    const tables = await stageMetadata(tx, draft.tree, triples, draft.documents);
    let facts = 0;
    const counts: number[] = [];
    for (const cube of draft.cubes) {
      const lines = factLines(draft, cube, report, (read) =>
        progress(`Loading ${cube.key}`, (facts += read)),
      );
      const isSharded = shards.length > 0;
      const steps = sumSteps(draft, cube);
      const isSummed = cube.repeats === 'summed' || steps.length > 0;
      let staged = await (isSharded && !isSummed
        ? stageShardedFacts(tx, shards, factNodes(draft), cube, lines)
        : stageFacts(tx, cube, lines));
      if (isSummed) {
        progress(`Summing ${cube.key}`, facts);
        await sumFacts(tx, cube, steps, staged);
        // A total needs rows of every shard, so the facts are dealt out only now.
        if (isSharded) staged = await moveToShards(tx, shards, factNodes(draft), cube, staged);
      }
      progress(`Indexing ${cube.key}`, facts);
      await (isSharded ? indexShardedFacts(shards, cube, staged) : indexFacts(tx, cube, staged));
      tables.push(staged);
      counts.push(facts - counts.reduce((sum, count) => sum + count, 0));
    }
    await lockCatalogue(tx);
    // Another import may have ended meanwhile.
    await checkIds(tx, draft, report, true);
    await storeIds(
      tx,
      draft.ids,
      draft.tree.map((row) => row.ref),
    );
    const runId = await registerRun(tx, target, tables);
    if (index) await writeIndex(tx, runId, index);
    return { runId, facts: counts };
  });
}

async function hashPasswords(
  database: Database,
  triples: readonly Triple[],
  { subject, key }: RunTarget,
): Promise<Triple[]> {
  const isPlain = ({ predicate, value }: Triple): boolean =>
    isSecret(predicate) && value !== '' && !isHashed(value);
  if (!triples.some(isPlain)) return [...triples];
  const secret = (await readSettings(database)).get('token_secret') ?? randomUUID();
  const hash = passwordHasher(secret, `${subject}/${key}`);
  return Promise.all(
    triples.map(async (triple) =>
      isPlain(triple) ? { ...triple, value: await hash(triple.value) } : triple,
    ),
  );
}

async function* factLines(
  draft: Draft,
  cube: DraftCube,
  report: Report,
  count: (facts: number) => void,
): AsyncGenerator<string> {
  const fields = keyTables(draft, cube, (key) => `${copyField(key)}\t`);
  const checkKeys = cellKeyCheck(draft, cube);
  for await (const batch of cube.facts(report)) {
    if (checkKeys) for (const fact of batch) checkKeys(fact, report);
    let chunk = '';
    for (const { keys, value, status, note = null } of batch) {
      for (let column = 0; column < fields.length; column++) {
        const field = fields[column]?.get(keys[column] ?? '');
        if (field === undefined)
          throw new BadFacts(`${cube.file} has a key that is not in the tree.`);
        chunk += field;
      }
      chunk += cube.hasStatus ? `${copyField(value)}\t${copyField(status)}` : copyField(value);
      chunk += cube.hasNotes ? `\t${copyField(note && plainText(note))}\n` : '\n';
    }
    if (report.count('error') > 0) break;
    count(batch.length);
    yield chunk;
  }
  if (report.count('error') > 0) throw new BadFacts(`${cube.file} has a row that cannot be read.`);
}

/** Thrown once the clashes are in the report. */
export class IdClash extends InputError {}

/** An id that is another ref's fails the import. A ref that has another id keeps it. */
async function checkIds(
  tx: Transaction,
  { ids }: Draft,
  report: Report,
  isLast: boolean,
): Promise<void> {
  for (const stored of ids.length > 0 ? await findClashes(tx, ids) : []) {
    const wanted = required(ids[stored.wanted]);
    const lead = `map_id ${wanted.sid} is asked for ${quote(wanted.ref)}`;
    if (stored.ref !== wanted.ref) {
      report.error(
        'id clash',
        wanted,
        `${lead}, but it belongs to ${quote(stored.ref)}. Remove this line, or import to another --schema.`,
      );
    } else if (isLast) {
      report.warn(
        'id kept',
        wanted,
        `${lead}, but that ref already has the id ${stored.sid}, and keeps it.`,
      );
    }
  }
  if (report.count('error') > 0) throw new IdClash();
}
