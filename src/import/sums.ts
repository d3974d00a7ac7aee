// Which totals an import works out, and in what order.
import { fold } from '../model/language.js';
import { groupBy } from '../model/maps.js';
import type { SumStep } from '../sql/sum-facts.js';
import type { DraftCube, DraftNode } from './draft.js';
import { depthsOf } from './parsed/hierarchy.js';

const TOTAL =
  /^(all|i alt|sum|summa|(grand )?totale?|totalt|insgesamt|gesamt|yhteensa|kaikki( \w+)?|koko maa)$/;

/** A label is no proof of a total, so this must never be the reason to use one. */
export function looksLikeTotal(label: string): boolean {
  return TOTAL.test(fold(label).trim());
}

/** The steps that give every summed node its figures, in every combination with the others. */
export function sumSteps(tree: readonly DraftNode[], { dimensions }: DraftCube): SumStep[] {
  const rowsOf = groupBy(tree, (row) => row.dimension);
  const steps = dimensions.map((dimension) => stepsOf(dimension, rowsOf.get(dimension) ?? []));
  // A parent's gaps are filled first, or another dimension's totals would add up only its own rows.
  const fillsGaps = (own: readonly SumStep[]): number =>
    Number(own.some(({ totals }) => totals.some(({ isGiven }) => isGiven)));
  return steps.sort((a, b) => fillsGaps(b) - fillsGaps(a)).flat();
}

/** One step for each depth, from the bottom up. */
function stepsOf(dimension: string, rows: readonly DraftNode[]): SumStep[] {
  const summed = rows.filter((row) => row.summed);
  if (summed.length === 0) return [];
  const children = groupBy(rows, (row) => row.parentKey);
  const depths = depthsOf(
    rows.map((row) => ({ id: row.key, parentId: row.parentKey ?? undefined })),
  );
  return [...groupBy(summed, ({ key }) => depths.get(key) ?? 0)]
    .sort(([a], [b]) => b - a)
    .map(([, parents]) => ({
      dimension,
      totals: parents.map(({ key, summed: cells }) => ({
        key,
        parts: (children.get(key) ?? []).map((child) => child.key),
        isGiven: cells === 'gaps',
      })),
    }));
}
