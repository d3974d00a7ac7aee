import { MEASURE, type CubeContents, type Dimension, type Triple } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { keyOfPath, property, ROOT_KEY } from '../model/star.js';
import type { Breakage, WithProperties, StarCube, StarDimension } from '../model/star.js';
import { quote } from '../model/suggest.js';
import { readDimension, type HierarchyRows } from '../rdf/read-dimension.js';
import type { Queryable } from '../sql/database.js';
import type { Sql } from '../sql/sql.js';
import { blaming, inspect, Misfit } from '../sql/star/inspect.js';
import type { Stores } from '../sql/star/stores.js';
import type { Star } from '../sql/star/terms.js';
import { freeId } from '../sql/surrogate-ids.js';
import { starBackend } from './backend.js';
import { describe, namesFor, modelRef } from './describe.js';
import { listStarMembers, type StarMember } from './members.js';

export interface ModelContext {
  readonly model: string;
  readonly languages: readonly string[];
  readonly stores: Stores;
  readonly log: Log;
  /** Seconds for each statement. */
  readonly statementTimeout: number;
}

/** A hierarchy before it is built. The root is its first member. */
interface Listing extends WithProperties {
  readonly levels: readonly WithProperties[];
  readonly members: readonly StarMember[];
}

export function brokenError(cube: string, { kind, key, reason }: Breakage): KuutioError {
  const part = kind === 'cube' ? 'Cube' : `The ${kind} ${quote(key)} of cube`;
  return new KuutioError('BAD_DATASET', `${part} ${quote(cube)} is broken: ${reason}.`);
}

/** Reads the members of a cube's dimensions. What is broken is left out, with the reason. */
export async function readContents(cube: StarCube, context: ModelContext): Promise<CubeContents> {
  const { model, stores, log } = context;
  const tell = ({ origin, message }: Misfit): void =>
    log.warn({ model, at: origin.at, cause: message }, 'A part of a model is left out');
  const fail = (reason: string): never => {
    throw brokenError(cube.key, { kind: 'cube', key: cube.key, reason });
  };
  const db = stores.open(cube.store) ?? fail('its model names no database');
  const star = await inspect(impatient(db, cube, context.statementTimeout), cube, tell);
  const broken = [...star.cube.broken];
  const whole = broken.find(({ kind }) => kind === 'cube');
  if (whole) fail(whole.reason);
  if (star.cube.measures.length === 0) {
    fail(broken.find(({ kind }) => kind === 'measure')?.reason ?? 'it has no measure');
  }

  const sids = new Set<number>();
  const measures = await buildMeasures(star, context, sids);
  const dimensions = new Map<Dimension, StarDimension>();
  for (const one of star.cube.dimensions) {
    try {
      const listings = await blaming(one, listMembers(star, one, context, tell));
      const notes = [...one.notes, ...(one.role === null ? [] : [property('role', one.role)])];
      dimensions.set(await build({ key: one.key, notes }, listings, model, sids), one);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      tell(error);
      broken.push({ kind: 'dimension', key: one.key, reason: error.reason });
    }
  }
  return {
    dimensions: [...dimensions.keys(), measures],
    backend: starBackend({ ...star, db }, dimensions),
    broken: broken.map((part) => ({ ...part, error: brokenError(cube.key, part) })),
  };
}

/** Many requests may wait for the same members, so no one request's signal may stop their reading. */
function impatient(db: Queryable, { key }: StarCube, seconds: number): Queryable {
  return {
    schema: db.schema,
    query<Row extends object>(statement: Sql) {
      const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
      return db.query<Row>(statement, signal).catch((error: unknown) => {
        if (error !== signal.reason) throw error;
        const message = `The members of cube ${quote(key)} could not be read in ${seconds} s.`;
        throw new KuutioError('UNAVAILABLE', message);
      });
    },
  };
}

async function listMembers(
  star: Star,
  { key, hierarchies }: StarDimension,
  { model, languages }: ModelContext,
  tell: (misfit: Misfit) => void,
): Promise<Listing[]> {
  const listings: Listing[] = [];
  for (const hierarchy of hierarchies) {
    const prefix = modelRef(model, 'node', key, hierarchy.key);
    const below = await listStarMembers(
      star,
      hierarchy,
      { dimension: key, languages, prefix },
      tell,
    );
    const isTaken = hierarchy.levels.some((level) => level.key === 'root');
    const root = await rootOf(prefix, isTaken ? ROOT_KEY : 'root', namesFor('Total', languages));
    listings.push({ ...hierarchy, members: [root, ...below] });
  }
  return listings;
}

async function rootOf(
  ref: string,
  level: string,
  notes: WithProperties['notes'],
): Promise<StarMember> {
  return { key: ROOT_KEY, parentKey: null, level, ref, about: await describe(ref, notes) };
}

async function buildMeasures(
  { cube }: Star,
  { model }: ModelContext,
  sids: Set<number>,
): Promise<Dimension> {
  const prefix = modelRef(model, MEASURE, cube.key);
  const members = [
    await rootOf(prefix, 'root', [property('name', 'Measures'), property('total', '0')]),
  ];
  for (const { key, notes } of cube.measures) {
    const ref = `${prefix}:${encodeURIComponent(key)}`;
    const own = [property('code', key), property('sort', String(members.length))];
    const about = await describe(ref, [...notes, ...own]);
    members.push({ key: keyOfPath([key]), parentKey: ROOT_KEY, level: MEASURE, ref, about });
  }
  const measure = { key: MEASURE, notes: [property('name', 'Measure')] };
  return build(measure, [{ ...measure, levels: [], members }], model, sids);
}

async function build(
  { key, notes }: WithProperties,
  listings: readonly Listing[],
  model: string,
  sids: Set<number>,
): Promise<Dimension> {
  const about = new Map<string, readonly Triple[]>();
  const described = new Map([[key, await describe(modelRef(model, 'dimension', key), notes)]]);
  const hierarchies: HierarchyRows[] = [];
  for (const listing of listings) {
    for (const level of listing.levels) {
      const ref = modelRef(model, 'level', key, level.key);
      described.set(`${key}/${level.key}`, await describe(ref, level.notes));
    }
    for (const member of listing.members) about.set(member.ref, member.about);
    hierarchies.push({
      key: listing.key,
      about: await describe(modelRef(model, 'hierarchy', key, listing.key), listing.notes),
      rows: listing.members.map((one) => ({ ...one, dimension: key, sid: freeId(one.ref, sids) })),
    });
  }
  // Members' triples need no checking, and an N3.Store of them would take ten times as long to fill.
  const metadata = { about: (ref: string) => [...required(about.get(ref))], passwords: () => [] };
  const [first, ...others] = hierarchies;
  return readDimension(
    key,
    [required(first), ...others],
    metadata,
    (what) => described.get(what) ?? [],
  );
}
