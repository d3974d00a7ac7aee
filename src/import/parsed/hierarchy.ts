import { groupBy } from '../../model/maps.js';
import { didYouMean, quote } from '../../model/suggest.js';
import type { Report, Spot } from '../report.js';
import type { Category } from './cube.js';

export interface ParentLink {
  readonly parentId: string | undefined;
  readonly id: string;
}

/** How far each category is from the top. One that is only reached through a cycle has no depth. */
export function depthsOf(links: readonly Partial<ParentLink>[]): Map<string | undefined, number> {
  const under = groupBy(links, (link) => link.parentId);
  const depths = new Map<string | undefined, number>([[undefined, -1]]);
  for (const [parentId, depth] of depths) {
    for (const { id } of under.get(parentId) ?? []) if (!depths.has(id)) depths.set(id, depth + 1);
  }
  return depths;
}

/** Gives categories the parents that a file declares. Of several, the lowest is kept. */
export function withParents(
  categories: readonly Category[],
  declared: readonly ParentLink[],
  spot: Spot,
  report: Report,
): Category[] {
  const ids = new Set(categories.map(({ id }) => id));
  const links = declared.filter(({ parentId = '', id }) => {
    const unknown = [parentId, id].find((one) => !ids.has(one));
    if (unknown === undefined) return parentId !== id;
    report.warn(
      'unknown category',
      spot,
      () =>
        `the hierarchy names ${quote(unknown)}, which is not a category.${didYouMean(unknown, ids)}`,
    );
    return false;
  });
  const linksTo = groupBy(links, ({ id }) => id);
  const depths = depthsOf([...categories.filter(({ id }) => !linksTo.has(id)), ...links]);
  return categories.map((category) => {
    const parents = new Set(linksTo.get(category.id)?.map(({ parentId }) => parentId));
    const [parentId, other] = [...parents].sort(
      (a, b) => (depths.get(b) ?? 0) - (depths.get(a) ?? 0),
    );
    if (parentId !== undefined && other !== undefined) {
      report.warn(
        'two parents',
        spot,
        `${quote(category.id)} is under both ${quote(parentId)} and ${quote(other)}. It is kept under ${quote(parentId)}.`,
      );
    }
    return { ...category, parentId };
  });
}
