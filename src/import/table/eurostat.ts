import type { RowSource, SourceRow } from './row-source.js';

/** Such as `freq,unit,geo\TIME_PERIOD`. */
const CORNER = /^([\w,]+)\\TIME(_PERIOD)?$/i;

/** Eurostat's TSV has all codes in its first column, and each flag in its value's cell. */
export function asEurostat(source: RowSource): RowSource | undefined {
  if (source.separator !== '\t' || !CORNER.test(source.head[0]?.cells[0] ?? '')) return undefined;
  const split = (row: SourceRow): SourceRow => {
    const [codes = '', ...values] = row.cells;
    return { ...row, cells: [...codes.replace(CORNER, '$1').split(','), ...values] };
  };
  return {
    ...source,
    head: source.head.map(split),
    hasFlags: true,
    async *rows() {
      for await (const rows of source.rows()) yield rows.map(split);
    },
  };
}

/** The two parts of `12.5 p`. A colon stands for a missing value, and `: c` says why. */
export function splitFlag(text: string): [value: string, flag: string] {
  const [, value = text, flag = ''] = /^(\S+) +([a-z@|]+)$/i.exec(text.trim()) ?? [];
  return [value === ':' && flag ? '' : value, flag];
}
