import { Command } from 'commander';
import { withReadingOptions } from '../../src/cli/reading.js';
import { checkDraft } from '../../src/import/import.js';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { summarize } from '../../src/import/summary.js';

/** The options that the words of a command line give. */
export const parsed = (words) =>
  withReadingOptions(new Command().exitOverride()).parse(words, { from: 'user' }).opts();

/**
 * How a table is read. `shape` is like `town:2 year:3* | births deaths`, with the size of each
 * dimension and a star on time. `cells` has `value status` by the names of the cell's nodes.
 */
export async function readingOf(file, options = {}) {
  const report = new Report();
  const draft = await readDraft(file, { subject: 's', key: 'd', ...options }, report);
  const counts = draft ? (await checkDraft(draft, report)).facts : [];
  const found = { warnings: report.messages('warning'), errors: report.messages('error') };
  if (found.errors.length > 0) return { ...found, shape: '', cells: {}, options: [], advice: [] };

  const [{ dimensions, measures }] = summarize(draft, counts);
  const sizes = dimensions.map(
    ({ key, size, role }) => `${key}:${size}${role === 'time' ? '*' : ''}`,
  );
  const keys = measures.map(({ key }) => key.replace('measure/', ''));
  const names = new Map(
    draft.triples.filter((one) => one.predicate === 'name').map(({ ref, value }) => [ref, value]),
  );
  const byKey = new Map(draft.tree.map(({ key, ref }) => [key, names.get(ref)]));
  const cells: Record<string, string> = {};
  for await (const batch of draft.cubes[0].facts(new Report())) {
    for (const fact of batch)
      cells[fact.keys.map((key) => byKey.get(key)).join('|')] = [fact.value, fact.status]
        .filter(Boolean)
        .join(' ');
  }
  draft.close?.();
  const shape = `${sizes.join(' ')} | ${keys.join(' ')}`;
  return { ...found, shape, cells, options: draft.table.options, advice: draft.table.advice };
}
