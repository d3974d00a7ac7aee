import type { Backend } from '../../model/box.js';
import { treeFaults, type TreeRow } from '../../model/check-tree.js';
import { MEASURE } from '../../model/dataset.js';
import type { Cube, CubeContents, Dataset, Dimension, Triple } from '../../model/dataset.js';
import { KuutioError, required } from '../../model/errors.js';
import { plainValue } from '../../model/language.js';
import { getOrCreate, groupBy } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import { nextTurn } from '../../model/turns.js';
import { loadMetadata, type Metadata } from '../../rdf/metadata.js';
import { readDimension } from '../../rdf/read-dimension.js';
import { cellNoteOf, CELLS, OMITS_ZEROS } from '../../rdf/vocabulary.js';
import type { FactTable, RunContents } from '../../sql/read-run.js';
import { hierarchiesOf, ownerOf } from './hierarchies.js';
import { withOmittedZeros } from './omitted-zeros.js';

const REFS_PER_TURN = 1000;

/** Builds the model of a run. Its errors reach any caller, so they name no node. */
export async function readDataset(
  run: RunContents,
  backendFor: (facts: FactTable) => Backend,
): Promise<Dataset> {
  const metadata = await loadMetadata(run.triples, run.tree);
  await nextTurn();
  const nodeRefs = new Set(run.tree.map((row) => row.ref));
  const described = new Set(nodeRefs);

  const refsOf = (what: string): string[] => {
    const refs = metadata.typed(what).filter((ref) => !nodeRefs.has(ref));
    for (const ref of refs) described.add(ref);
    return refs;
  };
  const describe = (what: string): Triple[] => refsOf(what).flatMap((ref) => metadata.about(ref));
  const build = (key: string, rows: RunContents['tree']): Promise<Dimension> =>
    readDimension(key, hierarchiesOf(key, rows, metadata, describe), metadata, describe);

  const shared = new Map<string, Promise<Dimension>>();
  const cubes: Cube[] = [];
  const spelled = [...new Set(run.tree.map((row) => row.dimension))];
  const used = run.facts.map((facts) => arrangeColumns(facts, spelled));
  const columns = new Set(used.flatMap((f) => f.keyColumns.map((c) => c.dimension)));
  const rowsOf = groupBy(run.tree, (row) => ownerOf(row, columns));
  for (const key of columns) {
    await nextTurn();
    checkTrees(key, required(rowsOf.get(key)));
  }
  for (const facts of used) {
    const about = describe(facts.key);
    const measures = about.filter(({ predicate }) => predicate === MEASURE).map((t) => t.value);
    const dimensions: Dimension[] = [];
    for (const { dimension: key } of facts.keyColumns) {
      const rows = required(rowsOf.get(key));
      dimensions.push(
        await (key === MEASURE && measures.length > 0
          ? build(key, branchesOf(rows, new Set(measures)))
          : getOrCreate(shared, key, () => build(key, rows))),
      );
    }

    const backend = backendFor(facts);
    const omitsZeros = plainValue(about, OMITS_ZEROS) === '1';
    // A cube's restrictions hold even where the ref that carries them is also a node's.
    const refs = metadata.typed(facts.key);
    cubes.push({
      key: facts.key,
      about,
      features: ['PRECALCULATED'],
      passwords: inStoredOrder(refs, metadata, run.triples),
      nodePasswords: passwordsIn(dimensions),
      viewPasswords: about.flatMap(({ ref, predicate: view }) =>
        metadata.passwords(ref, `${view}_bind_to_password`).map((password) => ({ view, password })),
      ),
      denied: refs.some((ref) => metadata.about(ref).some(isDenial)),
      cellNotes: refsOf(facts.key + CELLS).map((ref) => cellNoteOf(metadata.about(ref))),
      contents: resolved({ dimensions, backend: omitsZeros ? withOmittedZeros(backend) : backend }),
    });
  }

  const otherRefs = new Map<string, readonly Triple[]>();
  for (const ref of metadata.refs().filter((one) => !described.has(one))) {
    if (otherRefs.set(ref, metadata.about(ref)).size % REFS_PER_TURN === 0) await nextTurn();
  }
  return {
    languages: metadata.languages,
    cubes,
    nodePasswords: [...new Set([...nodeRefs].flatMap((ref) => metadata.passwords(ref)))],
    guardedRefs: metadata.guardedRefs((ref) => nodeRefs.has(ref)),
    isFromTiku: run.isFromTiku,
    otherRefs,
    documents: run.documents,
  };
}

/** A closure made in `readDataset` would keep its scope, and so the graph, alive with the cube. */
function resolved(contents: CubeContents): Cube['contents'] {
  const promise = Promise.resolve(contents);
  return () => promise;
}

/** The passwords of some refs. The graph knows their order only within each ref. */
function inStoredOrder(refs: string[], metadata: Metadata, triples: readonly Triple[]): string[] {
  const passwords = refs.flatMap((ref) => metadata.passwords(ref));
  if (refs.length < 2) return passwords;
  const stored = triples
    .filter(
      ({ ref, predicate }) => refs.includes(ref.trim()) && /^\s*password\s*$/i.test(predicate),
    )
    .map(({ value }) => value);
  return passwords.sort((a, b) => stored.lastIndexOf(a) - stored.lastIndexOf(b));
}

function passwordsIn(dimensions: readonly Dimension[]): string[] {
  const nodes = dimensions.flatMap(({ hierarchies }) =>
    hierarchies.flatMap((one) => [...one.nodes.values()]),
  );
  return [...new Set(nodes.flatMap((node) => node.locks?.flat() ?? node.passwords))];
}

function isDenial({ predicate, value }: Triple): boolean {
  return predicate === 'deny' && value === '1';
}

function broken(reason: string): KuutioError {
  return new KuutioError('BAD_DATASET', reason);
}

/** Names each key column's dimension as the tree spells it, and puts the measure's last. */
function arrangeColumns(facts: FactTable, dimensions: readonly string[]): FactTable {
  const columns = facts.keyColumns.map((column) => {
    const dimension =
      dimensions.find((key) => key === column.dimension) ??
      dimensions.find((key) => key.toLowerCase() === column.dimension.toLowerCase());
    if (dimension !== undefined) return { ...column, dimension };
    throw broken(`column ${quote(column.name)} of ${facts.key} has no dimension in the tree`);
  });
  const measure = columns.find(({ dimension }) => dimension === MEASURE);
  if (!measure) throw broken(`${facts.key} has no column measure_key`);
  return { ...facts, keyColumns: [...columns.filter((column) => column !== measure), measure] };
}

function checkTrees(dimension: string, rows: readonly TreeRow[]): void {
  const [fault] = treeFaults(rows);
  if (fault) throw broken(`dimension ${quote(dimension)} is not a tree (${fault.kind})`);
}

/** The root, the rows with the given refs, and all that is above or under those. */
export function branchesOf<Row extends TreeRow>(
  rows: readonly Row[],
  refs: ReadonlySet<string>,
): Row[] {
  const byKey = new Map<string | null, Row>(rows.map((row) => [row.key, row]));
  const kept = new Set(rows.filter((row) => row.parentKey === null));
  for (const row of rows) {
    const line: Row[] = [];
    for (let up: Row | undefined = row; up; up = byKey.get(up.parentKey)) line.push(up);
    if (line.some(({ ref }) => refs.has(ref))) for (const one of line) kept.add(one);
  }
  return [...kept];
}
