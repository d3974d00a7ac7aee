// Which totals an import works out, and in what order.
import { fold } from '../model/language.js';
import { groupBy } from '../model/maps.js';
import type { SumStep } from '../sql/sum-facts.js';
import { factNodes, type Draft, type DraftCube, type DraftNode } from './draft.js';
import { depthsOf } from './parsed/hierarchy.js';

const TOTAL =
  /^(all|i alt|sum|summa|(grand )?totale?|totalt|insgesamt|gesamt|yhteensa|kaikki( (?!muut$)\w+)?|koko maa)$/;
const LEADS_TOTAL = /^(all|alla|alle|both|total)\b,? (?!others?\b|andra\b|ovriga\b|anderen?\b)/;

/** A label is no proof of a total, so this must never be the reason to use one. */
export function looksLikeTotal(label: string): boolean {
  return TOTAL.test(fold(label).trim());
}

/** Also true of `All ages`, and so of `All Saints`: a reason not to sum, but none to refuse a file. */
export function mayBeTotal(label: string): boolean {
  return looksLikeTotal(label) || LEADS_TOTAL.test(fold(label).trim());
}

/** The steps that give every summed node its figures, in every combination with the others. */
export function sumSteps(draft: Draft, { dimensions }: DraftCube): SumStep[] {
  const rowsOf = groupBy(factNodes(draft), (row) => row.dimension);
  const steps = dimensions.map((dimension) => {
    const rows = rowsOf.get(dimension) ?? [];
    return [...parentSteps(dimension, rows), ...groupSteps(dimension, rows)];
  });
  // A parent's gaps are filled first, or another dimension's totals would add up only its own rows.
  const fillsGaps = (own: readonly SumStep[]): number =>
    Number(own.some(({ totals }) => totals.some(({ isGiven }) => isGiven)));
  return steps.sort((a, b) => fillsGaps(b) - fillsGaps(a)).flat();
}

/** One step for each depth, from the bottom up. */
function parentSteps(dimension: string, rows: readonly DraftNode[]): SumStep[] {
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

/** A member that lies under another member of its group is in that one's figures already. */
function groupSteps(dimension: string, rows: readonly DraftNode[]): SumStep[] {
  const groups = rows.filter((row) => row.parts);
  if (groups.length === 0) return [];
  const parents = new Map(rows.map(({ key, parentKey }) => [key, parentKey]));
  const totals = groups.map(({ key, parts = [] }) => {
    const members = new Set(parts);
    const isCovered = (up?: string | null): boolean =>
      !!up && (members.has(up) || isCovered(parents.get(up)));
    return { key, parts: parts.filter((part) => !isCovered(parents.get(part))), isGiven: false };
  });
  return [{ dimension, totals }];
}
