import { treeFaults, type TreeFault } from '../model/check-tree.js';
import { MEASURE } from '../model/dataset.js';
import { groupBy } from '../model/maps.js';
import { didYouMean, quote } from '../model/suggest.js';
import { MAX_NAME_BYTES } from '../sql/write-run.js';
import { MAX_DIMENSIONS, type Draft, type DraftCube } from './draft.js';
import { checkKeyLengths } from './key-length.js';
import { enforce, type FileLimits } from './limits.js';
import { depthsOf } from './parsed/hierarchy.js';
import { describeSpot, type Report, type Spot } from './report.js';

/** Checks that the nodes form trees, and that the cubes and ids fit them. */
export function checkStructure(draft: Draft, limits: FileLimits, report: Report): void {
  const depths = depthsOf(
    draft.tree.map((row) => ({ id: row.key, parentId: row.parentKey ?? undefined })),
  );
  for (const row of draft.tree) {
    const depth = depths.get(row.key) ?? 0;
    enforce(limits, 'maxNesting', depth, row, `the hierarchy of ${quote(row.dimension)}`);
  }
  for (const fault of treeFaults(draft.tree)) {
    report.error(fault.kind, fault.row, () => describeFault(fault, draft));
  }
  checkKeyLengths(draft, report);
  const dimensions = new Set(draft.tree.map((row) => row.dimension));
  for (const cube of draft.cubes) checkCube(cube, dimensions, report);

  const repeats = <T extends Spot>(
    items: readonly T[],
    kind: string,
    what: (item: T) => string,
  ): void => {
    for (const [name, [first, ...rest]] of groupBy(items, what)) {
      for (const item of rest)
        report.error(kind, item, `${name} is also in ${describeSpot(first ?? item)}.`);
    }
  };
  repeats(draft.cubes, 'repeated cube', ({ key }) => `the cube ${quote(key)}`);
  repeats(draft.documents, 'repeated document', ({ kind, key }) => `the ${kind} ${quote(key)}`);
  const ids = [...groupBy(draft.ids, ({ sid, ref }) => `${sid} ${ref}`).values()].flatMap((same) =>
    same.slice(0, 1),
  );
  repeats(ids, 'repeated id', ({ sid }) => `map_id ${sid}`);
  repeats(ids, 'repeated id', ({ ref }) => `the ref ${quote(ref)}`);
}

function describeFault(
  { kind, row, other = row }: TreeFault<Draft['tree'][number]>,
  { tree }: Draft,
): string {
  const [key, parent] = [quote(row.key), quote(row.parentKey ?? '')];
  const there = other.line === undefined ? other.file : `line ${other.line}`;
  switch (kind) {
    case 'repeated key':
      return `the key ${key} is repeated: it is also on ${there}.`;
    case 'two roots':
      return `${key} has no parent, which gives ${quote(row.dimension)} two roots. The other is ${quote(other.key)} on ${there}.`;
    case 'orphan': {
      const keys = tree
        .filter((one) => one !== row && one.dimension === row.dimension)
        .map((one) => one.key);
      return `${key} is an orphan: its parent_key ${parent} is not a key.${didYouMean(row.parentKey ?? '', keys)}`;
    }
    case 'foreign parent':
      return `${key} is in ${quote(row.dimension)}, but its parent ${parent} is in ${quote(other.dimension)}.`;
    case 'cycle':
      return `${key} is in a cycle: its parent ${parent} leads back to it, and never to a root.`;
  }
}

function checkCube(cube: DraftCube, dimensions: ReadonlySet<string>, report: Report): void {
  for (const dimension of cube.dimensions) {
    const column = `${dimension}_key`;
    if (!dimensions.has(dimension)) {
      const known = [...dimensions].map((one) => `${one}_key`);
      report.error(
        'unknown dimension',
        cube,
        `the column ${column} has no dimension in the tree.${didYouMean(column, known)}`,
      );
    } else if (Buffer.byteLength(column) > MAX_NAME_BYTES) {
      report.error(
        'long name',
        cube,
        `the column ${column} is longer than the ${MAX_NAME_BYTES} bytes that PostgreSQL allows.`,
      );
    }
  }
  if (!cube.dimensions.includes(MEASURE))
    report.error('missing column', cube, 'the header has no column measure_key.');
  if (cube.dimensions.length > MAX_DIMENSIONS) {
    report.error(
      'too many dimensions',
      cube,
      `the cube has ${cube.dimensions.length} dimensions, and ${MAX_DIMENSIONS} is the most.`,
    );
  }
}
