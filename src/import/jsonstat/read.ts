import path from 'node:path';
import { parseLanguage } from '../../model/language.js';
import { quote } from '../../model/suggest.js';
import type { Draft, DraftFact, ReadOptions } from '../draft.js';
import { enforce, enforceSize } from '../limits.js';
import { cellCount, keysAt } from '../parsed/cube.js';
import type { NodeKeys, ParsedCube } from '../parsed/cube.js';
import { toDraft } from '../parsed/to-draft.js';
import { unreadable, type Report } from '../report.js';
import { openText, readText } from '../text/encoding.js';
import { valueTidier, type Tidy } from '../text/values.js';
import { cellsWithEntries, readEntries, type JsonStatCell } from './cells.js';
import { declaredLanguage, describeDataset, readCellNotes } from './describe.js';
import { JsonObject, objectAt, parseJson, textAt, type Json } from './json.js';
import { readJsonStatVariables } from './variables.js';

const BATCH_SIZE = 2000;

interface NamedDataset {
  readonly id: string;
  readonly dataset: JsonObject;
}

/** Reads a JSON-stat dataset, bundle or collection. */
export async function readJsonStat(
  source: string,
  options: ReadOptions,
  report: Report,
): Promise<Draft> {
  const file = path.basename(source);
  // The values may come before the dimensions, so the whole file is read into memory.
  await enforceSize(source, options, 'CSV and PX files may be of any size.');
  const text = await readText(await openText(source, report, options.encoding));
  const json = parseJson(text, file, options);
  const datasets = findDatasets(json, '', file, report);
  enforce(options, 'maxCubes', datasets.length, { file }, 'the file');
  if (datasets.length === 0) throw unreadable({ file }, whyEmpty(json));
  return toDraft(
    datasets.map((named) => readDataset(named, file, options, report)),
    options,
  );
}

function itemsOf(json: Json): Json[] | undefined {
  const items = objectAt(json, 'link')?.get('item');
  return Array.isArray(items) ? items : undefined;
}

function findDatasets(json: Json, id: string, file: string, report: Report): NamedDataset[] {
  if (Array.isArray(json)) return json.flatMap((item) => findDatasets(item, '', file, report));
  if (!(json instanceof JsonObject)) return [];
  if (objectAt(json, 'dimension')) return [{ id: id || nameOf(json), dataset: json }];
  const items = itemsOf(json);
  if (!items) return [...json].flatMap(([key, value]) => findDatasets(value, key, file, report));

  const found = items.map((item) => findDatasets(item, '', file, report));
  const links = found.filter((datasets) => datasets.length === 0).length;
  if (links > 0 && links < items.length) {
    report.warn(
      'link',
      { file, line: json.line },
      `${links} of the ${items.length} items of the collection are only links, and are left out.`,
    );
  }
  return found.flat();
}

/** An item of a collection has no id, so it is named by the end of its URL or by its label. */
function nameOf(dataset: JsonObject): string {
  const [href, label] = [dataset.get('href'), dataset.get('label')];
  if (typeof href === 'string') return path.posix.parse(href.split('?')[0] ?? '').name;
  return typeof label === 'string' ? label : '';
}

function whyEmpty(json: Json): string {
  const kind = json instanceof JsonObject ? json.get('class') : undefined;
  if (kind === 'collection' || itemsOf(json))
    return 'this collection holds only links, so there is nothing to import. Download the datasets that it links to, and import those.';
  if (kind === 'dimension') return 'this is one dimension, so there is nothing to import.';
  if (json instanceof JsonObject && json.has('error'))
    return "this is a server's error message, so there is nothing to import.";
  return 'this is JSON, but not JSON-stat: nothing in it has a "dimension", so there is nothing to import. Download the table as JSON-stat, PX or CSV.';
}

function readDataset(
  { id, dataset }: NamedDataset,
  file: string,
  options: ReadOptions,
  report: Report,
): ParsedCube {
  const spot = { file, line: dataset.line };
  const declared = parseLanguage(declaredLanguage(dataset) ?? '');
  const lang = options.language ?? declared ?? null;
  const variables = readJsonStatVariables(dataset, file, lang, options, report);
  const size = cellCount(variables);
  if (!Number.isSafeInteger(size))
    throw unreadable(spot, 'the sizes of the dimensions give more cells than can be numbered.');
  const values = readEntries(dataset, 'value', size, spot);
  const statuses = readEntries(dataset, 'status', size, spot);
  const extension = objectAt(dataset, 'extension') ?? new JsonObject(dataset.line);
  const remarks = readEntries(extension, 'cellRemarks', size, spot);
  const cells = (): Generator<JsonStatCell> => cellsWithEntries(values, statuses, remarks);
  if (cells().next().done) {
    report.warn(
      'no values',
      spot,
      `${quote(textAt(dataset, 'label') ?? id)} has no values, so there is nothing to import but its dimensions.`,
    );
  }

  const tidy = valueTidier(file, options.decimal, 'mixed', function* () {
    for (const batch of batches(cells())) yield batch.map(({ value }) => value ?? '');
  });
  return {
    ...spot,
    id,
    about: describeDataset(dataset, lang),
    cellNotes: readCellNotes(dataset, variables, lang, spot, report),
    variables,
    hasStatus: dataset.has('status'),
    hasNotes: extension.has('cellRemarks'),
    facts: (keys, factReport) => factsOf(cells(), keys, dataset.line, tidy(factReport)),
  };
}

function* batches(cells: Iterable<JsonStatCell>): Generator<JsonStatCell[]> {
  let batch: JsonStatCell[] = [];
  for (const cell of cells) {
    if (batch.push(cell) < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}

async function* factsOf(
  cells: Iterable<JsonStatCell>,
  keys: NodeKeys,
  line: number,
  tidy: Tidy,
): AsyncGenerator<DraftFact[]> {
  for (const batch of batches(cells)) {
    const facts = batch.map(({ position, value, status, note }) => ({
      keys: keysAt(keys, position),
      value,
      status,
      note,
      line,
    }));
    // A JSON number is never ambiguous, but a string may have grouped digits or a decimal comma.
    await tidy(facts.filter(({ value }) => !/^-?\d+(\.\d+)?$/.test(value ?? '')));
    yield facts;
  }
}
