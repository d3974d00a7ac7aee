import type { Cube, Dataset, Triple } from '../model/dataset.js';
import { KuutioError, required } from '../model/errors.js';
import type { Log } from '../model/log.js';
import { isBreakage, type Breakage, type StarCube, type StarModel } from '../model/star.js';
import { STATES } from '../model/state.js';
import { quote } from '../model/suggest.js';
import type { DatasetVersion, Provider } from '../providers/provider.js';
import { loadMetadata } from '../rdf/metadata.js';
import { Stores, type StoreOptions } from '../sql/star/stores.js';
import { cubeAccess, datasetAccess } from './access.js';
import { cubeContents } from './contents.js';
import { declaredDimensionsOf } from './declared.js';
import { modelRef, triplesAbout } from './describe.js';
import { guardsOf } from './guards.js';
import { loadModelMetadata, type ModelMetadata } from './metadata.js';
import { describeForSlicer } from './models/slicer/describe.js';
import { brokenError } from './read-cube.js';

export interface StarOptions extends StoreOptions {
  /** How long members are kept before they are read again. By default a minute. */
  readonly refreshMs?: number;
  /** Seconds for a statement that reads members. By default 30. Cells have the gateway's limit. */
  readonly statementTimeout?: number;
}

export const MODELS_SUBJECT = 'models';

/**
 * Serves Bi-Joe and Cubes models. It has no `ping`: one model's database being down is no reason
 * to take the gateway out of service.
 */
export function starProvider(
  models: readonly StarModel[],
  log: Log,
  { refreshMs = 60_000, statementTimeout = 30, ...defaults }: StarOptions = {},
): Provider {
  const stores = new Stores(defaults);

  async function readDataset(model: StarModel): Promise<Dataset> {
    const { key, cubes, documents } = model;
    const path = `${MODELS_SUBJECT}/${key}`;
    if (!cubes) {
      const message = `Dataset ${quote(path)} is broken: its model cannot be read.`;
      throw new KuutioError('BAD_DATASET', message);
    }
    const metadata = await loadModelMetadata(model);
    const own = languagesOf(cubes.flatMap((cube) => (isBreakage(cube) ? [] : [cube])));
    const languages = [...new Set([...own, ...metadata.languages])].sort();
    const guards = guardsOf(metadata);
    const context = { model: key, languages, metadata, guards, stores, log, statementTimeout };
    const abouts = await describeCubes(key, cubes, metadata);
    const served = cubes.map((cube, at): Cube => ({
      key: cube.key,
      about: required(abouts[at]),
      features: ['SET_FILTERS', 'FACTS'],
      ...cubeAccess(cube, required(abouts[at]), context),
      contents: isBreakage(cube)
        ? () => Promise.reject(brokenError(cube.key, cube))
        : cubeContents(cube, context, refreshMs),
      declaredDimensions: declaredDimensionsOf(cube, context, refreshMs),
    }));
    return {
      languages,
      cubes: served,
      documents,
      slicer: describeForSlicer(model, defaults.timeZone),
      otherRefs: metadata.otherRefs,
      ...datasetAccess(context),
    };
  }

  const versions = models.map((model): DatasetVersion => {
    let dataset: Promise<Dataset> | undefined;
    return {
      subject: MODELS_SUBJECT,
      key: model.key,
      runId: null,
      states: STATES,
      addedAt: null,
      load: () => (dataset ??= readDataset(model)),
    };
  });
  return { list: () => Promise.resolve(versions), close: () => stores.close() };
}

async function describeCubes(
  model: string,
  cubes: readonly (StarCube | Breakage)[],
  stated: ModelMetadata,
): Promise<(readonly Triple[])[]> {
  const refOf = ({ key }: { key: string }): string => modelRef(model, 'cube', key);
  const metadata = await loadMetadata(
    cubes.flatMap((cube) => (isBreakage(cube) ? [] : triplesAbout(refOf(cube), cube.notes))),
  );
  return cubes.map((cube) => stated.about(refOf(cube), metadata.about(refOf(cube))));
}

function languagesOf(cubes: readonly StarCube[]): string[] {
  const localized = cubes.flatMap((cube) => {
    const hierarchies = cube.dimensions.flatMap((dimension) => dimension.hierarchies);
    const levels = hierarchies.flatMap((hierarchy) => hierarchy.levels);
    const parts = [cube, ...cube.measures, ...cube.dimensions, ...hierarchies, ...levels];
    return [...parts.flatMap((part) => part.notes), ...levels.flatMap((one) => one.label.terms)];
  });
  return [...new Set(localized.flatMap(({ lang }) => lang ?? []))].sort();
}
