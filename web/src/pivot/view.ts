import { HIERARCHY, parsePivotParams, printPivotParams } from '../../../src/model/pivot-params.js';
import type { PivotParams, Selector } from '../../../src/model/pivot-params.js';
import type { RefFragment } from '../api/operations.generated.js';
import {
  parseChartSettings,
  writeChartSettings,
  type ChartSettings,
} from '../chart/pivot/settings.js';

export const ZONES = ['rows', 'columns', 'filters'] as const;
export type Zone = (typeof ZONES)[number];

/** Nodes of one dimension, as a selector of the URL names them. */
export interface Choice {
  readonly dimension: string;
  /** Null for the default one. */
  readonly hierarchy: string | null;
  readonly kind: Selector['kind'];
  readonly picked: readonly RefFragment[];
  /** Set on a filter at its dimension's default node, which the URL need not name. */
  readonly isImplied?: boolean;
}

const CALCULATIONS = [
  'change',
  'change-year',
  'growth',
  'growth-year',
  'index',
  'cumulative',
  'cumulative-year',
  'share',
  'share-parent',
] as const;

export interface Calculation {
  readonly kind: (typeof CALCULATIONS)[number];
  /** An index's period, a share's dimension, or how many years a change is over. */
  readonly base: string | null;
}

/** What a reader may round to. */
export const DECIMALS = [0, 1, 2, 3, 4];

export interface Settings extends Omit<PivotParams, Zone | 'byKey'>, ChartSettings {
  readonly calculation: Calculation | null;
  readonly decimals: number | null;
}

/** All that the pivot page shows. Its URL holds the same. */
export type View<C extends Choice = Choice> = Settings & Readonly<Record<Zone, readonly C[]>>;

/** What a URL says besides its nodes, which the API looks up. */
export function parseSettings(query: string): Settings {
  const params = new URLSearchParams(query);
  const kind = CALCULATIONS.find((one) => one === params.get('calculate'));
  return {
    ...parsePivotParams(query),
    calculation: kind ? { kind, base: params.get('base') } : null,
    decimals: DECIMALS.find((one) => String(one) === params.get('decimals')) ?? null,
    ...parseChartSettings(query),
  };
}

export const BLANK: View = { ...parseSettings(''), rows: [], columns: [], filters: [] };

/** Names nodes by surrogate id, or by key in a cube that has none. */
export function queryOf(view: View): string {
  const choices = ZONES.flatMap((zone) => view[zone]);
  const byKey = choices.some(({ picked }) => picked.some(({ sid }) => sid === null));
  const selectors = (zone: Zone): Selector[] =>
    view[zone]
      .filter(({ isImplied }) => !isImplied)
      .map(({ dimension, kind, picked }) => {
        return { dimension, kind, ids: picked.map(({ key, sid }) => (byKey ? key : String(sid))) };
      });
  const params = new URLSearchParams(
    printPivotParams({
      ...view,
      byKey,
      rows: selectors('rows'),
      columns: selectors('columns'),
      filters: selectors('filters'),
    }),
  );
  for (const { dimension, hierarchy } of choices) {
    if (hierarchy !== null) params.set(HIERARCHY + dimension, hierarchy);
  }
  if (view.calculation) params.set('calculate', view.calculation.kind);
  if (view.calculation?.base) params.set('base', view.calculation.base);
  if (view.decimals !== null) params.set('decimals', String(view.decimals));
  writeChartSettings(view, params);
  return params.toString();
}

export function choiceAt(dimension: string, node: RefFragment): Choice {
  return { dimension, hierarchy: null, kind: 'node', picked: [node] };
}
