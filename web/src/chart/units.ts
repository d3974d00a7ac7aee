// Which figures may share an axis.
import { MEASURE } from '../../../src/model/dataset.js';
import type { Head, Line } from '../table/table.js';

/** The usual keys and names of a dimension whose nodes are different things that are measured. */
const INDICATORS =
  /^(units?( of measure)?$|unit_measure$|uom$|indic|indikaattori|indikator|series$|measures?$|elements?$|variables?$|contents|tiedot$|mittari|(mitta)?yksikkö$|(mått)?enhet$|tabellinnehåll$|currency$|valuu?tt?a$)/i;

function statedUnit({ node }: Head): string | null {
  return node.unit ?? node.measure?.unit ?? null;
}

/** A line's unit. An indicator's goes before its measure's, as in the API. */
export function unitOf(line: Line): string | null {
  const isMeasure = ({ dimension }: Head): number => Number(dimension.key === MEASURE);
  const heads = line.toSorted((a, b) => isMeasure(a) - isMeasure(b));
  return heads.map(statedUnit).find(Boolean) ?? null;
}

/** The keys of the dimensions whose nodes may differ in unit. */
export function dimensionsWithUnits(lines: readonly Line[]): Set<string> {
  const heads = lines.flat();
  const dimensions = new Set(heads.map(({ dimension }) => dimension));
  return new Set([
    ...heads.filter(statedUnit).map(({ dimension }) => dimension.key),
    ...[...dimensions]
      .filter(({ key, name }) => key === MEASURE || INDICATORS.test(key) || INDICATORS.test(name))
      .map(({ key }) => key),
  ]);
}

/**
 * Equal for lines that are known to be in one unit. Two measures that state none may be euros and
 * per cent, so each of those has a key of its own.
 */
export function unitKey(line: Line, withUnits: ReadonlySet<string>): string {
  const heads = line.filter(({ dimension }) => withUnits.has(dimension.key));
  const keys = heads.map((head) => statedUnit(head)?.trim().toLowerCase() ?? [head.node.key]);
  return JSON.stringify(keys);
}
