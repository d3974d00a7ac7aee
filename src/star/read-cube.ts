// What a cube is without its members: the parts of its model that fit the database.
import type { Dimension } from '../model/dataset.js';
import { KuutioError } from '../model/errors.js';
import type { Log } from '../model/log.js';
import type { Breakage, StarCube } from '../model/star.js';
import { quote } from '../model/suggest.js';
import type { Queryable } from '../sql/database.js';
import { Sql } from '../sql/sql.js';
import { inspect, Misfit } from '../sql/star/inspect.js';
import { Stores } from '../sql/star/stores.js';
import type { Star } from '../sql/star/terms.js';
import { describeCube, type DimensionBuilder } from './dimensions.js';
import type { DimensionGuard } from './guards.js';
import type { ModelMetadata } from './metadata.js';

export interface ModelContext {
  readonly model: string;
  readonly languages: readonly string[];
  readonly metadata: ModelMetadata;
  /** By the keys of the dimensions that have passwords. */
  readonly guards: ReadonlyMap<string, DimensionGuard>;
  readonly stores: Stores;
  readonly log: Log;
  /** Seconds for each statement. */
  readonly statementTimeout: number;
}

export interface InspectedCube {
  readonly star: Star;
  /** The same, with a database whose statements no one request can stop. */
  readonly shared: Star;
  readonly builder: DimensionBuilder;
  readonly measures: Dimension;
}

export function brokenError(cube: string, { kind, key, reason }: Breakage): KuutioError {
  const part = kind === 'cube' ? 'Cube' : `The ${kind} ${quote(key)} of cube`;
  return new KuutioError('BAD_DATASET', `${part} ${quote(cube)} is broken: ${reason}.`);
}

export function tellMisfit({ model, log }: ModelContext, { origin, message }: Misfit): void {
  log.warn({ model, at: origin.at, cause: message }, 'A part of a model is left out');
}

/** What is broken is left out, with the reason. */
export async function inspectCube(cube: StarCube, context: ModelContext): Promise<InspectedCube> {
  const fail = (reason: string): never => {
    throw brokenError(cube.key, { kind: 'cube', key: cube.key, reason });
  };
  const db = context.stores.open(cube.store) ?? fail('its model names no database');
  const shared = await inspect(impatient(db, cube, context.statementTimeout), cube, (misfit) =>
    tellMisfit(context, misfit),
  );
  const { broken, measures } = shared.cube;
  const whole = broken.find(({ kind }) => kind === 'cube');
  if (whole) fail(whole.reason);
  if (measures.length === 0) {
    fail(broken.find(({ kind }) => kind === 'measure')?.reason ?? 'it has no measure');
  }
  return { star: { ...shared, db }, shared, ...(await describeCube(shared, context)) };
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
