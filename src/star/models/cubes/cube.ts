import type { Report } from '../../../import/report.js';
import { STATUS_PREFIX } from '../../../model/notes.js';
import { NOT_ADDITIVE, property, type StarCube, type Store } from '../../../model/star.js';
import { fieldOf, jsonLocation, readEach, SOURCE, type ModelJson, type Sourced } from '../json.js';
import { logicalOfCubes } from '../slicer/of-cubes.js';
import { readAggregate } from './aggregates.js';
import { Attributes } from './attributes.js';
import { declareAttributes, looksLikeTime, readCubesDimension, type Linked } from './dimension.js';
import type { ExpandedCube, LinkSpec } from './expand-cube.js';
import type { Dimensions } from './expand-dimension.js';
import type { Labels } from './labels.js';
import { Tables } from './tables.js';

export interface ModelScope {
  readonly dimensions: Dimensions;
  readonly labels: Labels;
  readonly report: Report;
}

const NOT_ADDITIVE_MEANING =
  'Cannot be added up: the cell holds several periods or members, and the measure is a stock';

const byName = (part: Sourced & { name: string }): [string, ModelJson] => [part.name, part[SOURCE]];
const keyOf = (link: LinkSpec): string => link.alias ?? link.name;

/** Resolves the names of an expanded cube to SQL. */
export function readCubesCube(cube: ExpandedCube, store: Store, model: ModelScope): StarCube {
  const { labels, report } = model;
  const { head } = cube;
  const tables = new Tables(cube, report);
  const attributes = new Attributes(tables);
  const links = readEach(
    'dimension',
    cube.dimensions,
    (link) => [keyOf(link), link[SOURCE]],
    report,
    (link): Linked => ({
      key: keyOf(link),
      link,
      spec: model.dimensions.get(link.name, link[SOURCE]),
    }),
  );
  const key = head.key !== false && { name: head.key ?? 'id', [SOURCE]: fieldOf(head, 'key') };
  const own = [...cube.details, ...cube.measures];
  for (const spec of own) attributes.declare(spec.name, { spec });
  for (const linked of links.parts) declareAttributes(linked, attributes);
  if (key) attributes.declare(key.name, { spec: key });

  const hasTime = links.parts.some(({ spec }) => spec.role?.toLowerCase() === 'time');
  const roleOf = (linked: Linked): string | null =>
    linked.spec.role?.toLowerCase() ?? (!hasTime && looksLikeTime(linked) ? 'time' : null);
  const dimensions = readEach(
    'dimension',
    links.parts,
    (linked) => [linked.key, linked.link[SOURCE]],
    report,
    (linked) => readCubesDimension(linked, roleOf(linked), attributes, labels),
  );

  const isAll = (kind: string | undefined): boolean => kind === 'all' || kind === 'any';
  const barredBy = (kind: string | undefined): string[] => {
    const barred = links.parts.filter((linked) => {
      const its = linked.link.nonadditive ?? linked.spec.nonadditive;
      return (
        isAll(kind) ||
        isAll(its) ||
        its === 'time' ||
        (kind === 'time' && roleOf(linked) === 'time')
      );
    });
    // Nothing is known of a dimension that could not be read, so it may be one of them.
    const unread = kind === undefined || kind === 'none' ? [] : links.broken;
    return [...barred, ...unread].map((one) => one.key);
  };
  const time = dimensions.parts.find(({ role }) => role === 'time')?.key;
  const measures = readEach('measure', cube.aggregates, byName, report, (spec) =>
    readAggregate(spec, { cube, attributes, labels, barredBy, time }),
  );
  const fields = readEach('field', own, byName, report, (spec) =>
    attributes.get(spec.name, spec[SOURCE]),
  );
  const factKey = key ? attributes.get(key.name, key[SOURCE]) : null;
  const broken = [cube, links, dimensions, measures, fields].flatMap((one) => one.broken);
  // A broken part may have stopped before using its mappings, which would then seem unused.
  if (broken.length === 0) tables.warnOfUnused();

  const hasStocks = measures.parts
    .flatMap((measure) => [measure, ...measure.hidden])
    .some(({ pieces }) => pieces?.some((one) => typeof one !== 'string' && one.nonadditive.length));
  const legend = hasStocks ? [property(STATUS_PREFIX + NOT_ADDITIVE, NOT_ADDITIVE_MEANING)] : [];
  const category = head.category ? [property('category', head.category)] : [];
  const read: StarCube = {
    key: head.name,
    notes: [...labels.notes(head, ['cubes', head.name]), ...category, ...legend],
    store,
    table: {
      ...tables.fact,
      joins: [],
      at: jsonLocation(head.fact ? fieldOf(head, 'fact') : head[SOURCE]),
      what: 'its fact table',
    },
    factKey,
    dimensions: dimensions.parts,
    measures: [...measures.parts, ...measures.parts.flatMap(({ hidden }) => hidden)],
    fields: fields.parts,
    broken,
  };
  return { ...read, logical: logicalOfCubes(read, cube, links.parts, labels) };
}
