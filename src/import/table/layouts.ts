import { quote } from '../../model/suggest.js';
import type { Column } from './columns.js';
import { isNumeral, type SourceRow } from './row-source.js';

export interface CodeNameColumns {
  readonly codes: Column;
  readonly names: Column;
}

/** The columns' roles in a layout that is recognized from its header. Options override them. */
export interface KnownLayout {
  readonly value?: Column;
  readonly statuses?: readonly Column[];
  readonly ignored?: readonly Column[];
  readonly pairs?: readonly CodeNameColumns[];
  /** Those of the statuses and the ignored columns. */
  readonly otherPairs?: readonly CodeNameColumns[];
  readonly measure?: Column;
  /** The unit of each row's measure. */
  readonly unit?: Column;
  /** A warning that tells the user what was assumed. */
  readonly remark?: string;
}

/** Recognizes SDMX-CSV, PxStat and any other long table that has a column named `value`. */
export function recognizeLayout(
  columns: readonly Column[],
  sample: readonly SourceRow[],
): KnownLayout {
  return sdmx(columns) ?? pxStat(columns) ?? namedValue(columns, sample) ?? {};
}

function inPairs(columns: readonly Column[]): CodeNameColumns[] {
  return columns.flatMap((codes, at) => {
    const names = columns[at + 1];
    return at % 2 === 0 && names ? [{ codes, names }] : [];
  });
}

/** A test for the id of an SDMX column, which may have a colon and a label after it. */
const hasId =
  (ids: string) =>
  ({ name }: Column): boolean =>
    new RegExp(`^(${ids})(:|\\[|$)`, 'i').test(name);

export const isStructure = hasId(
  'DATAFLOW|STRUCTURE(_ID|_NAME)?|ACTION|LAST UPDATE|(SERIES_|OBS_)?KEY',
);
const isFlag = hasId('OBS_FLAG|OBS_STATUS|CONF_STATUS|OBS_CONF');
/** Without these attributes a figure would be misread, so they are kept as dimensions. */
const isScale = hasId('UNIT(_MEASURE|_MULT)?|CURRENCY|BASE_PER');

/** SDMX-CSV, as from Eurostat, the OECD and the ECB: dimensions, the value, and then attributes. */
export function sdmx(columns: readonly Column[]): KnownLayout | undefined {
  const value = columns.find(hasId('OBS_VALUE'));
  if (!value) return undefined;
  const own = columns.filter((column) => !isStructure(column));
  // SDMX-CSV may have a column of labels after each column of codes.
  const hasLabels =
    columns.some(hasId('STRUCTURE_NAME')) && /[a-z]/.test(columns[value.at + 1]?.name ?? '');
  const pairs = hasLabels ? inPairs(own) : [];
  const ids = hasLabels ? pairs.map(({ codes }) => codes) : own;
  const statuses = ids.filter(isFlag);
  const others = ids.filter((column) => column !== value && !isFlag(column));
  const kept = others.filter((column) => column.at < value.at || isScale(column));
  const keptPairs = pairs.filter(({ codes }) => kept.includes(codes));
  const used = new Set([value, ...statuses, ...kept, ...keptPairs.map(({ names }) => names)]);
  const dropped = others.filter((column) => !used.has(column)).map(({ name }) => quote(name));
  return {
    value,
    statuses,
    ignored: columns.filter((column) => !used.has(column)),
    pairs: keptPairs,
    otherPairs: pairs.filter((pair) => !keptPairs.includes(pair) && pair.codes !== value),
    measure: kept.find(hasId('MEASURE')),
    remark:
      dropped.length > 0
        ? `this is read as SDMX-CSV, without its attributes ${dropped.join(', ')}. To keep one as a dimension, name it with --hierarchy.`
        : undefined,
  };
}

/** PxStat, as from Ireland's CSO: a code and a label for each variable, the unit, and the value. */
export function pxStat(columns: readonly Column[]): KnownLayout | undefined {
  const [value, unit] = columns.toReversed();
  const pairs = inPairs(columns.slice(0, -2));
  const [measure, time] = [/^STATISTIC$/, /^TLIST\(/].map(
    (pattern) => pairs.find(({ codes }) => pattern.test(codes.name))?.codes,
  );
  const fits = value?.name === 'VALUE' && unit?.name === 'UNIT' && columns.length % 2 === 0;
  return fits && measure && time ? { value, unit, pairs, measure } : undefined;
}

function namedValue(
  columns: readonly Column[],
  sample: readonly SourceRow[],
): KnownLayout | undefined {
  const value = columns.findLast(({ name }) => /^val(ue)?$/i.test(name));
  if (!value) return undefined;
  const [next, ...rest] = columns.slice(value.at + 1);
  const statuses = next && /^(status|flags?( codes?)?)$/i.test(next.name) ? [next] : [];
  if (!next || (statuses.length > 0 && rest.length === 0)) return { value, statuses };
  if (!sample.some(({ cells }) => isNumeral(cells[value.at] ?? ''))) return undefined;
  const remark = `the values are taken from ${quote(value.name)}, although it is not the last column. To choose others, give --value.`;
  return { value, statuses, remark };
}

/** The World Bank's wide tables, which have a name and a code for the country and the indicator. */
export function worldBank(columns: readonly Column[]): KnownLayout {
  const pairOf = (thing: string): CodeNameColumns | undefined => {
    const [codes, names] = ['Code', 'Name'].map((part) =>
      columns.find(({ name }) => name === `${thing} ${part}`),
    );
    return codes && names && { codes, names };
  };
  const [country, indicator] = [pairOf('Country'), pairOf('Indicator') ?? pairOf('Series')];
  return { pairs: [country, indicator].flatMap((pair) => pair ?? []), measure: indicator?.codes };
}

/** Kuutio's own downloads have `Area (id)` or `Area (code)` before `Area`. */
export function markedPairs(columns: readonly Column[]): CodeNameColumns[] {
  return columns.flatMap((codes, at) => {
    const names = columns[at + 1];
    const marked = /^(.+) \((?:id|code)\)( \d+)?$/.exec(codes.name);
    return names && marked?.slice(1).join('') === names.name ? [{ codes, names }] : [];
  });
}

/** The column that SDMX-CSV or PxStat declares to be time. */
export function declaredTime(columns: readonly Column[]): Column | undefined {
  if (sdmx(columns)) return columns.find(hasId('TIME_PERIOD'));
  return pxStat(columns) && columns.find(({ name }) => name.startsWith('TLIST('));
}
