import path from 'node:path';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { isAbsoluteIri } from '../../rdf/terms.js';
import type { ReadOptions } from '../draft.js';
import { enforce, enforceSize } from '../limits.js';
import { refOf } from '../parsed/keys.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { findHeader, readBody } from '../table/body.js';
import { columnsOf, type Column } from '../table/columns.js';
import { openDelimited } from '../table/delimited.js';
import { openWorksheet } from '../xlsx/open.js';
import { findCodeColumns } from './code-columns.js';
import type { Label, Scheme, SchemeConcept } from './scheme.js';

interface Entry extends Spot {
  readonly code: string;
  readonly names: readonly Label[];
  readonly aliases: readonly string[];
  readonly parent: string;
  readonly iri: string;
}

/** Reads a classification from a table that has a row for each code. */
export async function readCodeTable(
  source: string,
  kind: 'xlsx' | 'delimited',
  given: ReadOptions,
  report: Report,
): Promise<Scheme> {
  // These options tell of the file of figures.
  const options = {
    ...given,
    separator: undefined,
    encoding: undefined,
    sheet: undefined,
    headerLine: undefined,
  };
  await enforceSize(source, options);
  const table = await (kind === 'xlsx' ? openWorksheet : openDelimited)(source, options, report);
  const header = await findHeader(table, undefined);
  const spot = { file: table.file, line: header.line };
  const rows: { line: number; cells: string[] }[] = [];
  for await (const batch of readBody(table, header, undefined, report)) {
    for (const { line, cells } of batch)
      rows.push({ line, cells: cells.map((cell) => cell.trim().normalize()) });
    enforce(options, 'maxNodes', rows.length, spot, 'the classification');
  }
  const [first, ...rest] = columnsOf(header, spot, report).filter(
    ({ at, header: text }) => text || rows.some(({ cells }) => cells[at]),
  );
  if (!first || rows.length === 0) throw unreadable(spot, 'there are no codes under the header.');
  const columns = findCodeColumns(
    [first, ...rest],
    rows.map(({ cells }) => cells),
    spot,
    report,
  );

  const above: { depth: number; code: string }[] = [];
  const entries = rows.map(({ line, cells }): Entry => {
    const cell = (column: Column | undefined): string => (column && cells[column.at]) ?? '';
    const [code, depth] = [cell(columns.code), Number(cell(columns.level))];
    if (code === '') throw unreadable({ ...spot, line }, `${quote(columns.code.name)} is empty.`);
    while ((above.at(-1)?.depth ?? -1) >= depth) above.pop();
    const parent = columns.parent ? cell(columns.parent) : (above.at(-1)?.code ?? '');
    above.push({ depth, code });
    return {
      ...spot,
      line,
      code,
      names: columns.names
        .map((one) => ({ lang: one.lang, value: cell(one) }))
        .filter(({ value }) => value),
      aliases: columns.aliases.flatMap((one) => cell(one).split('|')),
      parent:
        parent === code ||
        (/^(NULL|NA|\\N|-)$/.test(parent) &&
          !rows.some((row) => row.cells[columns.code.at] === parent))
          ? ''
          : parent,
      iri: cell(columns.iri),
    };
  });
  return toScheme(withUnlistedParents(entries), path.parse(source).name, table.file);
}

/** A table may list only the lowest level, and name each row's group beside it. */
function withUnlistedParents(entries: readonly Entry[]): readonly Entry[] {
  const listed = new Set(
    entries.flatMap(({ code, names }) => [code, ...names.map(({ value }) => value)]),
  );
  const groups = groupBy(
    entries.filter(({ parent }) => parent),
    ({ parent }) => parent,
  );
  const codes = new Set(entries.map(({ code }) => code));
  const hasTops = entries.some(({ parent }) => !parent);
  if ([...groups.keys()].some((parent) => (hasTops ? listed : codes).has(parent))) return entries;
  const added = [...groups].map(([code, [first]]) => ({
    ...required(first),
    code,
    names: [],
    aliases: [],
    parent: '',
    iri: '',
  }));
  return [...added, ...entries];
}

function toScheme(entries: readonly Entry[], stem: string, file: string): Scheme {
  const name = stem.normalize().toLowerCase();
  const rank = ({ lang }: Label): string => (lang === 'en' ? '' : `~${lang ?? ''}`);
  const mainName = (names: readonly Label[]): Label[] =>
    names.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, 1);
  // With a name in the IRI, a code stays apart from the same code in another `codes.csv`.
  const iriOf = ({ iri, code, names }: Entry): string =>
    iri || refOf('concept', name, code, ...mainName(names).map(({ value }) => value));
  const byCode = groupBy(entries, ({ code }) => code);
  const byName = groupBy(
    entries.flatMap((entry) =>
      [...new Set(entry.names.map(({ value }) => value))].map((value) => ({ value, entry })),
    ),
    ({ value }) => value,
  );
  const distinct = [...byCode].map(([code, [entry, ...others]]) => {
    const content = (one: Entry): string => JSON.stringify({ ...one, line: 0 });
    const other = others.find((one) => content(one) !== content(required(entry)));
    if (other) throw unreadable(other, `the code ${quote(code)} is also on line ${entry?.line}.`);
    return required(entry);
  });

  function parentOf(entry: Entry): Entry {
    const named = byName.get(entry.parent)?.filter((one) => one.entry !== entry) ?? [];
    const parent =
      byCode.get(entry.parent)?.[0] ?? (named.length === 1 ? named[0]?.entry : undefined);
    if (parent) return parent;
    throw unreadable(
      entry,
      `the parent ${quote(entry.parent)} is not a code of this table.${didYouMean(entry.parent, byCode.keys())}`,
    );
  }
  const concepts = distinct.map((entry): SchemeConcept => {
    if (entry.iri && !isAbsoluteIri(entry.iri))
      throw unreadable(
        entry,
        `${quote(entry.iri)} is not an IRI such as https://example.org/towns/010.`,
      );
    const broader = entry.parent ? [iriOf(parentOf(entry))] : [];
    return {
      iri: iriOf(entry),
      codes: [entry.code],
      names: entry.names,
      aliases: [entry.aliases],
      broader,
    };
  });
  const names = [{ lang: null, value: stem }];
  return { file, iri: refOf('scheme', name), names, concepts, isOrdered: true };
}
