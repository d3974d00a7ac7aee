// The rows of a table of codes, as one entry for each code and for each group that has no row.
import { required } from '../../model/errors.js';
import { quote } from '../../model/suggest.js';
import { unreadable, type Spot } from '../report.js';
import type { Column } from '../table/columns.js';
import type { Row } from '../text/csv.js';
import type { CodeColumns, CodesAndNames } from './code-columns.js';
import type { Label } from './scheme.js';

export interface Entry extends Spot {
  readonly code: string;
  readonly names: readonly Label[];
  readonly aliases: readonly string[];
  /** The parent's code or name. Empty at the top. */
  readonly parent: string;
  readonly iri: string;
}

/** What databases and spreadsheets write for no parent. */
const NO_PARENT = /^(NULL|NA|\\N|-|0)$/;

function cell({ cells }: Row, column: Column | undefined): string {
  return (column && cells[column.at]) ?? '';
}

function namesIn(row: Row, { names }: CodesAndNames): Label[] {
  const labels = names.map((column) => ({ lang: column.lang, value: cell(row, column) }));
  return labels.filter(({ value }) => value);
}

/** A group comes once for each of its rows. */
export function entriesOf(rows: readonly Row[], columns: CodeColumns, file: string): Entry[] {
  const { above, level } = columns;
  const codes = new Set(rows.map((row) => cell(row, columns.code)));
  const path: { depth: number; code: string }[] = [];
  const entries = rows.map((row): Entry => {
    const [code, depth] = [cell(row, columns.code), Number(cell(row, level))];
    const spot = { file, line: row.line };
    if (code === '') throw unreadable(spot, `${quote(columns.code.name)} is empty.`);
    while ((path.at(-1)?.depth ?? -1) >= depth) path.pop();
    const parent = above[0] ? cell(row, above[0].code) : (path.at(-1)?.code ?? '');
    path.push({ depth, code });
    return {
      ...spot,
      code,
      names: namesIn(row, columns),
      aliases: columns.aliases.flatMap((column) => cell(row, column).split('|')),
      parent: NO_PARENT.test(parent) && !codes.has(parent) ? '' : parent,
      iri: cell(row, columns.iri),
    };
  });

  // Either parents have rows of their own, or the rows are the lowest level, beside their groups.
  const tops = entries.filter(
    ({ code, parent }) => parent === '' || (columns.hasParent && parent === code),
  );
  const listed = new Set(
    tops.flatMap(({ code, names }) => [code, ...names.map(({ value }) => value)]),
  );
  const leadsTo = (known: ReadonlySet<string>): boolean =>
    entries.some(({ parent }) => known.has(parent));
  if (above.length === 0 || leadsTo(listed) || (columns.hasParent && leadsTo(codes)))
    return entries.map((entry) => (entry.parent === entry.code ? { ...entry, parent: '' } : entry));

  // Each level may number its codes from 1, so a group's code is told apart by its column.
  const taken = new Set(codes);
  const spelled = above.map(({ code }) => {
    const own = new Set(rows.map((row) => cell(row, code)).filter(Boolean));
    const prefix = [...own].some((one) => taken.has(one)) ? `${code.name} ` : '';
    for (const one of own) taken.add(prefix + one);
    return (row: Row): string => cell(row, code) && prefix + cell(row, code);
  });
  return rows.flatMap((row, at) => {
    const groups = above.map((group, step): Entry => {
      const names = namesIn(row, group);
      return {
        file,
        line: row.line,
        code: spelled[step]?.(row) ?? '',
        names: names.length > 0 ? names : [{ lang: null, value: cell(row, group.code) }],
        aliases: [],
        parent: spelled[step + 1]?.(row) ?? '',
        iri: '',
      };
    });
    const entry = required(entries[at]);
    if (entry.parent === '') return entry;
    return [
      ...groups.filter(({ code }) => code).reverse(),
      { ...entry, parent: spelled[0]?.(row) ?? '' },
    ];
  });
}
