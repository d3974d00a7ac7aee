// Writes a tree's names and order, sparing those that are not the tree's to change.
import type { Transaction } from '../../sql/database.js';
import { readHeadings, storeHeadings, storePlacements } from '../../sql/headings.js';
import type { StoredRun } from '../../sql/runs.js';
import { headingId, type TreeContents } from './contents.js';
import { pathOf, type KnownDataset, type Origin } from './origin.js';
import type { Plan } from './plan.js';

/** Gives which names of each dataset now come from the tree. */
export async function storeContents(
  tx: Transaction,
  plan: Plan,
  contents: TreeContents,
  known: ReadonlyMap<string, KnownDataset>,
): Promise<Map<string, Origin['named']>> {
  // Names and order are the same in all states, so a preview leaves those alone that prod shows.
  const isInProd = ({ states }: StoredRun): boolean => states.includes('prod');
  const shown =
    plan.state === 'prod' ? [] : [...known.values()].filter(({ runs }) => runs.some(isInProd));
  const [shownDatasets, shownSubjects] = [
    new Set(shown.map(pathOf)),
    new Set(shown.map((one) => one.subject)),
  ];
  const earlier = new Map((await readHeadings(tx)).map((heading) => [headingId(heading), heading]));
  const wereAliased = new Set(
    [...plan.known.values()]
      .filter(({ origin }) => origin?.named.subject)
      .map((one) => one.subject),
  );

  const headings = contents.headings.filter(
    (one) =>
      !shownSubjects.has(one.subject) || (one.topic.length > 0 && !earlier.has(headingId(one))),
  );
  await storeHeadings(
    tx,
    headings.map(({ isAliased, ...heading }) => {
      // A subject that was named on import keeps that name until its folder has an alias.
      const hasName = Boolean(earlier.get(headingId(heading))?.names.length);
      const isKept =
        heading.topic.length === 0 && hasName && !isAliased && !wereAliased.has(heading.subject);
      return isKept ? { ...heading, names: undefined } : heading;
    }),
  );
  const isAliased = new Map(
    headings.filter(({ topic }) => topic.length === 0).map((one) => [one.subject, one.isAliased]),
  );
  const named = new Map<string, Origin['named']>();
  const placements = contents.placements
    .filter((placement) => !shownDatasets.has(pathOf(placement)))
    .map((placement) => {
      const name = pathOf(placement);
      const isNamed = placement.names?.length !== 0;
      const subject = isAliased.get(placement.subject) ?? wereAliased.has(placement.subject);
      named.set(name, { subject, dataset: isNamed });
      const wasNamed = plan.known.get(name)?.origin?.named.dataset;
      return isNamed || wasNamed ? placement : { ...placement, names: undefined };
    });
  await storePlacements(tx, placements);
  return named;
}
