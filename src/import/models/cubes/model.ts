import { parseLanguage } from '../../../model/language.js';
import { note, type StarModel } from '../../../model/star.js';
import type { Report } from '../../report.js';
import { byName, child, Fault, itemsOf, parse, readEach, unknown, type Json } from '../json.js';
import { readCubesCube } from './cube.js';
import { expandCube, readPhysical, writtenCube } from './expand-cube.js';
import { Dimensions } from './expand-dimension.js';
import { Labels } from './labels.js';
import { MODEL, type Options } from './shapes.js';

/** A model's own file, and the other files of its bundle. */
export interface Bundle {
  readonly model: Json;
  readonly cubes: readonly Json[];
  readonly dimensions: readonly Json[];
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
  readonly translations: ReadonlyMap<string, unknown>;
  /** The other models, whose dimensions this one may use. */
  readonly others: readonly Bundle[];
}

const OWN_STORE: SlicerStore = { url: null, options: {} };

function dimensionsIn({ model, dimensions }: Bundle): Json[] {
  return [...itemsOf(model, 'dimensions'), ...dimensions];
}

export function readCubes(
  bundle: Bundle,
  { stores, translations, others }: Workspace,
  report: Report,
): { cubes: NonNullable<StarModel['cubes']>; expanded: Record<string, unknown> } {
  const { name, label, locale } = parse(bundle.model, MODEL, report);
  const physical = readPhysical(bundle.model, undefined, report);
  const dimensions = new Dimensions(dimensionsIn(bundle), others.flatMap(dimensionsIn), report);
  const labels = new Labels((locale && parseLanguage(locale)) || null, translations);

  const listed = [...itemsOf(bundle.model, 'cubes'), ...bundle.cubes];
  const { parts, broken } = readEach('cube', listed, byName, report, (json) => {
    const own = expandCube(json, physical, report);
    const { url, options } = stores ? storeOf(own.store, stores, child(json, 'store')) : OWN_STORE;
    if (url === undefined) throw new Fault(json, 'its store is not a PostgreSQL database');
    const spec = { ...own, options: { ...options, ...own.options } };
    const cube = readCubesCube(spec, { url, searchPath: [] }, { dimensions, labels, report });
    return {
      spec,
      cube: { ...cube, notes: [...cube.notes, ...(label ? [note('model', label)] : [])] },
    };
  });
  return {
    cubes: [...parts.map(({ cube }) => cube), ...broken],
    expanded: {
      name,
      label,
      locale,
      translations: translations.size > 0 ? Object.fromEntries(translations) : undefined,
      cubes: parts.map(({ spec }) => writtenCube(spec)),
      dimensions: dimensions.all(),
    },
  };
}

function storeOf(
  name = 'default',
  stores: ReadonlyMap<string, SlicerStore>,
  user: Json,
): SlicerStore {
  const store = stores.get(name);
  if (store) return store;
  if (name === 'default') return (stores.size === 1 && [...stores.values()][0]) || OWN_STORE;
  throw unknown(user, 'the configuration has no store', name, stores.keys());
}
