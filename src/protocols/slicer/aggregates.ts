// Which aggregates a request names, of one cube or of several.
import { cubesOf, isReadable } from '../../catalogue/access.js';
import { KuutioError, required } from '../../model/errors.js';
import { WINDOW_FUNCTIONS } from '../../model/formula/parse.js';
import type { SlicerAggregate } from '../../model/slicer.js';
import { quote } from '../../model/suggest.js';
import { openServedCube, refuseBroken, type ServedCube, type ServedModel } from './cube.js';
import { badQuery, unknownName } from './errors.js';

export interface NamedAggregate {
  /** What the answer calls it. */
  readonly ref: string;
  readonly cube: ServedCube;
  readonly aggregate: SlicerAggregate;
}

function qualified({ model }: ServedCube, name: string): string {
  return `${model.name}.${name}`;
}

/** By default all, with the first cube's under their own names and the others' as `cube.aggregate`. */
export function findAggregates(
  cubes: readonly ServedCube[],
  names: readonly string[],
): NamedAggregate[] {
  const all = cubes.flatMap((cube, at) =>
    cube.model.aggregates.map((aggregate) => {
      return { ref: at === 0 ? aggregate.ref : qualified(cube, aggregate.ref), cube, aggregate };
    }),
  );
  if (names.length === 0) return all;
  const named = [...new Set(names)].map((ref) => {
    const found =
      all.find((one) => one.ref === ref) ??
      all.find(({ cube, aggregate }) => qualified(cube, aggregate.ref) === ref);
    if (found) return { ...found, ref };
    for (const cube of cubes) {
      const start = qualified(cube, '');
      refuseBroken(cube, 'measure', ref.startsWith(start) ? ref.slice(start.length) : ref);
    }
    const known = all.map((one) =>
      ref.includes('.') ? qualified(one.cube, one.aggregate.ref) : one.ref,
    );
    throw unknownName('There is no aggregate', ref, known);
  });
  for (const one of named) {
    const source = sourceOf(one, all);
    if (!source || named.some(({ aggregate }) => aggregate === source.aggregate)) continue;
    const { ref } = source.aggregate;
    named.push({ ...source, ref: one.ref === one.aggregate.ref ? ref : qualified(one.cube, ref) });
  }
  return named;
}

/** The aggregate that a moving one moves over. */
export function sourceOf(
  { cube, aggregate }: NamedAggregate,
  among: readonly NamedAggregate[],
): NamedAggregate | undefined {
  if (!WINDOW_FUNCTIONS.some((name) => name === aggregate.function)) return undefined;
  return among.find(
    (one) =>
      one.cube === cube && one.aggregate !== aggregate && one.aggregate.ref === aggregate.measure,
  );
}

/** The cubes that some names of the form `cube.aggregate` start with. */
export function cubesNamedIn({ owner }: ServedModel, names: readonly string[]): string[] {
  const example = 'such as "sales.amount". They are listed at /aggregates.';
  if (names.length === 0) throw badQuery(`"aggregates" should name some, ${example}`);
  const keys = cubesOf(owner)
    .map(({ cube }) => cube.key)
    .sort((a, b) => b.length - a.length);
  return names.map((name) => {
    if (!name.includes('.'))
      throw badQuery(`The aggregate ${quote(name)} should start with its cube, ${example}`);
    return keys.find((key) => name.startsWith(`${key}.`)) ?? required(name.split('.')[0]);
  });
}

/** The answer of `/aggregates`. A cube that is locked or broken has none. */
export async function listAggregates(served: ServedModel): Promise<object[]> {
  const listed: object[] = [];
  for (const entry of cubesOf(served.owner).filter(isReadable)) {
    const cube = await openServedCube(served, entry.cube.key).catch((error: unknown) => {
      if (error instanceof KuutioError && error.extensions.code === 'BAD_DATASET') return undefined;
      throw error;
    });
    if (!cube) continue;
    const { name, aggregates, dimensions } = cube.model;
    const own = { cube: name, dimensions: dimensions.map((one) => one.name) };
    listed.push(...aggregates.map((one) => ({ ...one, ref: qualified(cube, one.ref), ...own })));
  }
  return listed;
}
