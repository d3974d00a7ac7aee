import { MEASURE } from '../model/dataset.js';
import type { CubeContents, Dimension, Property, Triple } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { keyOfPath, property, ROOT_KEY } from '../model/star.js';
import type { Breakage, StarCube, StarDimension, WithProperties } from '../model/star.js';
import { quote } from '../model/suggest.js';
import { loadMetadata, type Metadata } from '../rdf/metadata.js';
import { readDimension, type Describe, type HierarchyRows } from '../rdf/read-dimension.js';
import type { Queryable } from '../sql/database.js';
import type { Sql } from '../sql/sql.js';
import { blaming, inspect, Misfit } from '../sql/star/inspect.js';
import type { Stores } from '../sql/star/stores.js';
import type { Star } from '../sql/star/terms.js';
import { freeId } from '../sql/surrogate-ids.js';
import { starBackend } from './backend.js';
import { modelRef, namesFor, triplesAbout } from './describe.js';
import { listStarMembers, type StarMember } from './members.js';

export interface ModelContext {
  readonly model: string;
  readonly languages: readonly string[];
  readonly stores: Stores;
  readonly log: Log;
  /** Seconds for each statement. */
  readonly statementTimeout: number;
}

/** A hierarchy before it is built. */
interface Listing extends WithProperties {
  readonly levels: readonly WithProperties[];
  /** The nodes that the model itself describes: the root, and measures. */
  readonly declared: readonly DeclaredNode[];
  /** The nodes that are rows of the warehouse. There may be too many for a graph to hold. */
  readonly members: readonly StarMember[];
}

type DeclaredNode = Omit<StarMember, 'about'> & Pick<WithProperties, 'notes'>;

interface ListedDimension extends WithProperties {
  readonly listings: readonly Listing[];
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

  const listed = new Map<ListedDimension, StarDimension>();
  for (const one of star.cube.dimensions) {
    try {
      const listings = await blaming(one, listMembers(star, one, context, tell));
      const notes = [...one.notes, ...(one.role === null ? [] : [property('role', one.role)])];
      listed.set({ key: one.key, notes, listings }, one);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      tell(error);
      broken.push({ kind: 'dimension', key: one.key, reason: error.reason });
    }
  }
  const listedMeasures = listMeasures(star, model);
  const triples = [listedMeasures, ...listed.keys()].flatMap((one) => modelTriples(one, model));
  const metadata = { ...(await loadMetadata(triples)), languages: context.languages };
  const sids = new Set<number>();
  const measures = await build(listedMeasures, metadata, model, sids);
  const dimensions = new Map<Dimension, StarDimension>();
  for (const [one, origin] of listed)
    dimensions.set(await build(one, metadata, model, sids), origin);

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
    const root = rootOf(prefix, isTaken ? ROOT_KEY : 'root', namesFor('Total', languages));
    listings.push({ ...hierarchy, declared: [root], members: below });
  }
  return listings;
}

function rootOf(ref: string, level: string, notes: readonly Property[]): DeclaredNode {
  return { key: ROOT_KEY, parentKey: null, level, ref, notes };
}

function listMeasures({ cube }: Star, model: string): ListedDimension {
  const prefix = modelRef(model, MEASURE, cube.key);
  const root = rootOf(prefix, 'root', [property('name', 'Measures'), property('total', '0')]);
  const measures = cube.measures.map(({ key, notes }, at) => ({
    key: keyOfPath([key]),
    parentKey: ROOT_KEY,
    level: MEASURE,
    ref: `${prefix}:${encodeURIComponent(key)}`,
    notes: [...notes, property('code', key), property('sort', String(at + 1))],
  }));
  const named = { key: MEASURE, notes: [property('name', 'Measure')] };
  return {
    ...named,
    listings: [{ ...named, levels: [], declared: [root, ...measures], members: [] }],
  };
}

/** All that the model says of a dimension, its hierarchies, levels and declared nodes. */
function modelTriples({ key, notes, listings }: ListedDimension, model: string): Triple[] {
  return [
    ...triplesAbout(modelRef(model, 'dimension', key), notes),
    ...listings.flatMap((listing) => [
      ...triplesAbout(modelRef(model, 'hierarchy', key, listing.key), listing.notes),
      ...listing.levels.flatMap((level) =>
        triplesAbout(modelRef(model, 'level', key, level.key), level.notes),
      ),
      ...listing.declared.flatMap((node) => triplesAbout(node.ref, node.notes)),
    ]),
  ];
}

function build(
  { key, listings }: ListedDimension,
  metadata: Metadata,
  model: string,
  sids: Set<number>,
): Promise<Dimension> {
  const [first, ...others] = listings.map((listing): HierarchyRows => ({
    key: listing.key,
    about: metadata.about(modelRef(model, 'hierarchy', key, listing.key)),
    rows: [...listing.declared, ...listing.members].map((one) => ({
      ...one,
      dimension: key,
      sid: freeId(one.ref, sids),
    })),
  }));
  const describe: Describe = (what) =>
    metadata.about(
      what === key
        ? modelRef(model, 'dimension', key)
        : modelRef(model, 'level', key, what.slice(key.length + 1)),
    );
  return readDimension(key, [required(first), ...others], metadata, describe);
}
