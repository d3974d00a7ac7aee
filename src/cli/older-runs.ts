import { mastersOf, passwordsFor, successorsOf } from '../catalogue/access.js';
import type { Cube, Dataset } from '../model/dataset.js';
import { areComparable } from '../model/password.js';
import { quote } from '../model/suggest.js';
import { loadRun } from '../providers/hydra/provider.js';
import type { Database } from '../sql/database.js';

/** Warnings for one who has put an older run in the place of one that guarded more. */
export async function reopeningWarnings(
  database: Database,
  replacedId: string,
  servedId: string,
): Promise<string[]> {
  const [before, after] = await Promise.all(
    [replacedId, servedId].map(
      async (runId) => (await loadRun(database, runId).catch(() => undefined))?.dataset,
    ),
  );
  // A broken run serves nothing.
  if (!after) return [];
  if (!before) {
    return [`warning: run ${replacedId} is broken, so run ${servedId} may guard less than it did.`];
  }
  return after.cubes.flatMap((cube) => {
    const changes = successorsOf(cube, before).flatMap((old) =>
      openings([before, old], [after, cube]),
    );
    return [...new Set(changes)].map(
      (change) => `warning: in run ${servedId}, the cube ${quote(cube.key)} ${change}.`,
    );
  });
}

/** Warnings for one who puts a new run in the place of one that guarded more. New passwords are none. */
export function looseningWarnings(before: Dataset, after: Dataset): string[] {
  return after.cubes.flatMap((cube) => {
    const changes = successorsOf(cube, before).flatMap((old) => {
      const isLocked = passwordsFor(before, old).length > 0;
      const isOpen = passwordsFor(after, cube).length === 0;
      return [
        ...(old.denied && !cube.denied
          ? ['can now be read directly, not only through its summaries']
          : []),
        ...(isLocked && isOpen ? ['had a password, and is now open to anyone'] : []),
        ...(isLocked && !isOpen && guardsFewer(before, after)
          ? ['does not guard all the nodes that it did']
          : []),
      ];
    });
    return [...new Set(changes)].map((change) => `warning: the cube ${quote(cube.key)} ${change}.`);
  });
}

function guardsFewer(before: Dataset, after: Dataset): boolean {
  return [...(before.guardedRefs ?? [])].some((ref) => !after.guardedRefs?.has(ref));
}

type CubeIn = readonly [Dataset, Cube];

function openings(before: CubeIn, after: CubeIn): string[] {
  const undenied = before[1].denied && !after[1].denied;
  return [
    ...(undenied ? ['can be read directly again, not only through its summaries'] : []),
    ...(passwordsFor(...before).length > 0 ? unlockings(before, after) : []),
  ];
}

function unlockings(before: CubeIn, after: CubeIn): string[] {
  const [had, has] = [passwordsFor(...before), passwordsFor(...after)];
  if (has.length === 0) return ['has no password, and is open to anyone again'];
  if (guardsFewer(before[0], after[0])) {
    return ['does not guard all the nodes that the newer run did'];
  }
  const returned = [
    ...has.filter((password) => !had.includes(password)),
    ...mastersOf(...after).filter((password) => !mastersOf(...before).includes(password)),
  ];
  if (returned.length === 0) return [];
  return returned.some((password) => had.every((other) => areComparable(password, other)))
    ? ['opens again to a password that the newer run had taken away']
    : ["opens to the passwords that it was stored with, which may not be the newer run's"];
}
