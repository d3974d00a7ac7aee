// Syncs a whole office, and then again with nothing changed. KUUTIO_BENCH_TABLES sets its size.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { OFFICE_TABLES, writeOffice, type OfficeTable } from './office-files.js';
import { judge, kuutio, timed, withRig, type Rig } from './rig.js';

/** Writes an office of some size and syncs it to a schema. */
export async function syncOffice(rig: Rig, schema: string, size: number) {
  const folder = path.join(rig.folder, schema);
  const tables = writeOffice(folder, size);
  async function sync(changes: number): Promise<{ seconds: number; megabytes: number }> {
    const { ms, result } = await timed(() =>
      kuutio('sync', folder, '--database-url', rig.url, '--schema', schema),
    );
    const told = result.output.split('\n').filter(Boolean).length;
    if (told !== changes) throw new Error(`The sync made ${told} changes, not ${changes}.`);
    return { seconds: ms / 1000, megabytes: result.megabytes };
  }
  return { tables, first: await sync(size), again: () => sync(0) };
}

/** Leaves the office in the schema, for more to be measured on it. */
export async function measureSync(rig: Rig, schema: string): Promise<OfficeTable[]> {
  const tenth = await syncOffice(rig, `${schema}_tenth`, Math.ceil(OFFICE_TABLES / 10));
  const { tables, first, again } = await syncOffice(rig, schema, OFFICE_TABLES);
  console.log(
    `The first sync of ${tables.length} tables: ${first.seconds.toFixed(0)} s, ` +
      `${(tables.length / first.seconds).toFixed(1)} a second, ${first.megabytes.toFixed(0)} MB. ` +
      `Of a tenth of them: ${tenth.first.megabytes.toFixed(0)} MB`,
  );
  judge('The first sync, for each file', (first.seconds * 1000) / tables.length, ' ms', 100);
  judge("Its peak memory against a tenth's", first.megabytes / tenth.first.megabytes, '×', 1.5);
  judge('A sync with nothing changed', (await again()).seconds, ' s', 10);
  return tables;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await withRig(async (rig) => void (await measureSync(rig, 'office')));
}
