import { Report } from '../../../import/report.js';
import { parseLanguage } from '../../../model/language.js';
import type { SlicerSettings } from '../../../model/slicer.js';
import { property, type StarModel } from '../../../model/star.js';
import {
  byName,
  child,
  jsonItems,
  ModelFault,
  orReport,
  parse,
  readEach,
  unknown,
} from '../json.js';
import type { ModelJson } from '../json.js';
import { readCubesCube } from './cube.js';
import { expandCube, isDefinition, linksOf, readPhysical, writtenCube } from './expand-cube.js';
import { Dimensions } from './expand-dimension.js';
import { Labels } from './labels.js';
import { MODEL, type Options } from './shapes.js';

/** A model's own file, and the other files of its bundle. */
export interface Bundle {
  readonly model: ModelJson;
  readonly cubes: readonly ModelJson[];
  readonly dimensions: readonly ModelJson[];
}

export interface SlicerStore {
  /** Null for Kuutio's own database, and undefined for one that is not PostgreSQL. */
  readonly url: string | null | undefined;
  readonly options: Options;
}

/** What a slicer.ini adds to a model. */
export interface Workspace {
  /** Left out for a model that is read by itself, whose cubes all use Kuutio's own database. */
  readonly stores?: ReadonlyMap<string, SlicerStore>;
  readonly settings?: SlicerSettings;
  readonly translations: ReadonlyMap<string, unknown>;
  /** The other models, whose dimensions this one may use. */
  readonly others: readonly Bundle[];
}

const OWN_STORE: SlicerStore = { url: null, options: {} };

function cubesIn({ model, cubes }: Bundle): ModelJson[] {
  return [...jsonItems(model, 'cubes'), ...cubes];
}

/** All dimension definitions, those inside cubes too. A cube's faults are reported when it is read. */
function dimensionsIn(bundle: Bundle): ModelJson[] {
  const inCubes = cubesIn(bundle).flatMap((cube) => {
    const links = orReport(new Report(), () => linksOf(cube));
    return links instanceof ModelFault ? [] : links.filter(isDefinition);
  });
  // Several cubes may each hold the same definition.
  const distinct = new Map(inCubes.map((json) => [JSON.stringify(json.value), json]));
  return [...jsonItems(bundle.model, 'dimensions'), ...bundle.dimensions, ...distinct.values()];
}

export function readCubes(
  bundle: Bundle,
  { stores, settings, translations, others }: Workspace,
  report: Report,
): { cubes: NonNullable<StarModel['cubes']>; expanded: Record<string, unknown> } {
  const { name, label, description, locale, timezone } = parse(bundle.model, MODEL, report);
  const physical = readPhysical(bundle.model, undefined, report);
  const dimensions = new Dimensions(dimensionsIn(bundle), others.flatMap(dimensionsIn), report);
  const labels = new Labels((locale && parseLanguage(locale)) || null, translations);

  const { parts, broken } = readEach('cube', cubesIn(bundle), byName, report, (json) => {
    const own = expandCube(json, physical, report);
    const { url, options } = stores ? storeOf(own.store, stores, child(json, 'store')) : OWN_STORE;
    if (url === undefined) throw new ModelFault(json, 'its store is not a PostgreSQL database');
    const spec = { ...own, options: { ...options, ...own.options } };
    const store = { url, searchPath: [], timeZone: timezone ?? settings?.timeZone };
    const cube = readCubesCube(spec, store, { dimensions, labels, report });
    return {
      spec,
      cube: { ...cube, notes: [...cube.notes, ...(label ? [property('model', label)] : [])] },
    };
  });
  return {
    cubes: [...parts.map(({ cube }) => cube), ...broken],
    expanded: {
      name,
      label,
      description,
      info: child(bundle.model, 'info').value,
      locale,
      timezone: timezone ?? settings?.timeZone,
      translations: translations.size > 0 ? Object.fromEntries(translations) : undefined,
      cubes: parts.map(({ spec }) => writtenCube(spec)),
      dimensions: dimensions.all(),
    },
  };
}

function storeOf(
  name = 'default',
  stores: ReadonlyMap<string, SlicerStore>,
  user: ModelJson,
): SlicerStore {
  const store = stores.get(name);
  if (store) return store;
  if (name === 'default') return (stores.size === 1 && [...stores.values()][0]) || OWN_STORE;
  throw unknown(user, 'the configuration has no store', name, stores.keys());
}
