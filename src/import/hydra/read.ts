import { MEASURE, type Triple } from '../../model/dataset.js';
import { quote } from '../../model/suggest.js';
import { shortPredicate } from '../../rdf/terms.js';
import { isSecret } from '../../rdf/vocabulary.js';
import type { Draft, ReadOptions } from '../draft.js';
import { enforce } from '../limits.js';
import { unreadable, type Report, type Spot } from '../report.js';
import { bodyRows } from '../text/table.js';
import { TURTLE_FILE } from '../turtle.js';
import { readDocuments } from './documents.js';
import { readCube } from './facts.js';
import { findFiles, locateColumns, type HydraTable, type TableKind } from './files.js';
import { readTurtleFiles } from './turtle.js';

const MAX_SID = 2 ** 31 - 1;

/** Reads a folder of `tree.csv`, `meta.csv` and `fact_*.csv`, by whatever names they go. */
export async function readHydraFolder(
  folder: string,
  options: ReadOptions,
  report: Report,
): Promise<Draft> {
  const { tables, others } = await findFiles(folder, options, report);
  const turtleFiles = others.filter((file) => TURTLE_FILE.test(file));
  const rest = others.filter((file) => !turtleFiles.includes(file));
  const documents = await readDocuments(rest, report, options);
  const of = (kind: TableKind): HydraTable[] => tables.filter((table) => table.kind === kind);
  for (const [kind, header] of [
    ['tree', 'key;parent_key;dim;stage;ref'],
    ['meta', 'ref;tag;lang;data'],
    ['fact', '<dimension>_key;…;measure_key;val'],
  ] as const) {
    if (of(kind).length > 0 || (kind === 'meta' && turtleFiles.length > 0)) continue;
    const name = kind === 'fact' ? 'fact_<name>' : kind;
    throw unreadable(
      { file: folder },
      `there is no ${name}.csv here: no file has the header ${header}.`,
    );
  }

  enforce(options, 'maxCubes', of('fact').length, { file: folder }, 'the folder');

  const treeColumns = ['key', 'dim|dimension', 'stage', 'ref', 'parent_key'];
  const tree = (await records(of('tree'), treeColumns, 4, report)).map(
    ({ spot, fields: [key = '', dimension = '', level = '', ref = '', parent = ''] }) => ({
      ...spot,
      key,
      parentKey: /^(|\\N|NULL)$/.test(parent) ? null : parent,
      dimension: dimension.toLowerCase() === MEASURE ? MEASURE : dimension,
      level,
      ref,
    }),
  );
  enforce(options, 'maxNodes', tree.length, tree.at(-1) ?? { file: folder }, 'the tree');
  const rows = await readMetaRows(of('meta'), report);
  const stated = await readTurtleFiles(turtleFiles, [...tree, ...rows], options, report);
  const triples = [...rows, ...stated];
  const ids = (await records(of('ids'), ['map_id', 'ref'], 2, report)).flatMap(
    ({ spot, fields: [id = '', ref = ''] }) => {
      if (/^\d+$/.test(id) && Number(id) <= MAX_SID) return [{ ...spot, sid: Number(id), ref }];
      report.error(
        'bad id',
        spot,
        `map_id should be a whole number up to ${MAX_SID}, not ${quote(id)}.`,
      );
      return [];
    },
  );

  const spellings = {
    dimensions: [...new Set(tree.map((row) => row.dimension))],
    cubes: triples
      .filter((t) => t.predicate.toLowerCase() === 'is' && t.value.startsWith('fact'))
      .map((t) => t.value),
  };
  const cubes = of('fact').flatMap((table) => readCube(table, spellings, options, report) ?? []);
  return { tree, triples, cubes, ids, documents };
}

export async function readMetaRows(
  tables: readonly HydraTable[],
  report: Report,
): Promise<(Triple & Spot)[]> {
  return (await records(tables, ['ref', 'tag', 'lang', 'data'], 2, report)).map(
    ({ spot, fields: [ref = '', predicate = '', lang = '', value = ''] }) => ({
      ...spot,
      ref,
      // The storing of passwords must know one by the same spelling as the serving does.
      predicate: isSecret(shortPredicate(predicate)) ? shortPredicate(predicate) : predicate,
      lang: /^(|\\N|NULL)$/.test(lang) ? null : lang,
      value,
    }),
  );
}

interface Fields {
  readonly spot: Spot;
  readonly fields: readonly string[];
}

/** The wanted columns of each row. The first `required` of them must not be empty. */
async function records(
  tables: readonly HydraTable[],
  wanted: readonly string[],
  required: number,
  report: Report,
): Promise<Fields[]> {
  const [table, second] = tables;
  if (!table) return [];
  if (second) {
    throw unreadable(
      { file: second.file.name },
      `it has the same header as ${table.file.name}, and a folder has one such table. Remove one.`,
    );
  }
  const columns = locateColumns(table, wanted, report);
  if (!columns)
    throw unreadable({ file: table.file.name }, 'it cannot be read without those columns.');
  const found: Fields[] = [];
  for await (const rows of bodyRows(table, report)) {
    for (const { line, cells } of rows) {
      const spot = { file: table.file.name, line };
      const fields = columns.map((at) => cells[at] ?? '');
      const empty = fields.slice(0, required).indexOf('');
      if (empty < 0) found.push({ spot, fields });
      else report.error('empty field', spot, `${table.columns[columns[empty] ?? 0]} is empty.`);
    }
  }
  return found;
}
