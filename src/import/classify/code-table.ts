import path from 'node:path';
import { required } from '../../model/errors.js';
import { groupBy } from '../../model/maps.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { isAbsoluteIri } from '../../rdf/terms.js';
import type { ReadOptions } from '../draft.js';
import { enforce, enforceSize } from '../limits.js';
import { refOf } from '../parsed/keys.js';
import { unreadable, type Report } from '../report.js';
import { readBody } from '../table/body.js';
import { columnsOf } from '../table/columns.js';
import { openDelimited } from '../table/delimited.js';
import { locateHeader } from '../table/header.js';
import { openWorksheet } from '../xlsx/open.js';
import { findCodeColumns } from './code-columns.js';
import { entriesOf, type Entry } from './code-rows.js';
import type { Label, Scheme, SchemeConcept } from './scheme.js';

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
    plain: true,
    headerLine: undefined,
  };
  await enforceSize(source, options);
  const table = await (kind === 'xlsx' ? openWorksheet : openDelimited)(source, options, report);
  const header = await locateHeader(table, { plain: true });
  const spot = { file: table.file, line: header.rows[0]?.line };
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

  return toScheme(entriesOf(rows, columns, table.file), path.parse(source).name, table.file);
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
    if (other)
      throw unreadable(
        other,
        `the code ${quote(code)} is also on line ${entry?.line}, with another name or parent.`,
      );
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
