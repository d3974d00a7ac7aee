import type { CubeContents } from '../../../model/dataset.js';
import { WINDOW_FUNCTIONS } from '../../../model/formula/parse.js';
import { propertyOf, type Language } from '../../../model/language.js';
import type {
  LogicalCube,
  SlicerCubeDescription,
  SlicerDescription,
} from '../../../model/slicer.js';
import type { SlicerDimension, SlicerObject, Texts, Untranslated } from '../../../model/slicer.js';
import { isBreakage, type StarModel } from '../../../model/star.js';
import { AGGREGATES } from '../cubes/expression.js';
import { labelFrom } from '../cubes/labels.js';
import { logicalOfBijoe } from './of-bijoe.js';
import { publicInfo } from './public-info.js';
import { DEFAULT_SETTINGS } from './settings.js';

const FEATURES = {
  actions: ['aggregate', 'fact', 'members', 'facts', 'cell'],
  aggregate_functions: [...AGGREGATES.keys()],
  post_aggregate_functions: WINDOW_FUNCTIONS,
};

/** What Slicer's `/info`, `/cubes` and `/model` tell of a model. */
export function describeForSlicer(
  { cubes, slicer }: StarModel,
  usualZone?: string,
): SlicerDescription {
  const settings = slicer ?? DEFAULT_SETTINGS;
  const described = (cubes ?? []).flatMap((cube): [string, SlicerCubeDescription][] => {
    if (isBreakage(cube)) return [];
    const logical = cube.logical ?? logicalOfBijoe(cube);
    const orOwn = ({ asked }: Language): Language => ({
      asked,
      server: logical.model.locale ?? asked,
    });
    const listing: SlicerCubeDescription['listing'] = (language) => {
      const {
        name,
        label = name,
        category = null,
        info,
      } = translated(logical.model, orOwn(language));
      return { name, label, category, info };
    };
    const describe: SlicerCubeDescription['describe'] = (contents, language) =>
      describeCube(logical, contents, orOwn(language));
    return [[cube.key, { listing, describe }]];
  });
  const { timeZone = usualZone } = settings;
  return { ...settings, timeZone, info: publicInfo(settings.info), cubes: new Map(described) };
}

function describeCube(
  { model, sources }: LogicalCube,
  { broken = [], backend, closedMeasures }: CubeContents,
  language: Language,
): ReturnType<SlicerCubeDescription['describe']> {
  const isWhole = (kind: string, key: string): boolean =>
    !broken.some((part) => part.kind === kind && part.key === key);
  const fields = new Set(backend.facts?.fields);
  const isField = ({ ref }: { ref: string }): boolean => fields.has(ref);
  const labelled = <Part extends SlicerObject<Untranslated>>(part: Part): Translated<Part> => {
    const result = translated(part, language);
    return { ...result, label: result.label ?? labelFrom(part.name) };
  };
  return {
    model: {
      ...labelled(model),
      key: model.key !== undefined && fields.has(model.key) ? model.key : undefined,
      aggregates: model.aggregates
        .filter(({ name }) => isWhole('measure', name) && !closedMeasures?.has(name))
        .map(labelled),
      measures: model.measures.filter(isField).map(labelled),
      details: model.details.filter(isField).map(labelled),
      dimensions: model.dimensions
        .filter(({ name }) => isWhole('dimension', name))
        .map((dimension) => translatedDimension(dimension, language)),
      features: FEATURES,
    },
    sources: sources
      .map((one) => (one.field === null || fields.has(one.field) ? one : { ...one, field: null }))
      .filter(({ node, field }) => (node ? isWhole('dimension', node.dimension) : field !== null)),
  };
}

function translatedDimension(
  dimension: SlicerDimension<Untranslated>,
  language: Language,
): SlicerDimension {
  return {
    ...translated(dimension, language),
    hierarchies: dimension.hierarchies.map((one) => translated(one, language)),
    levels: dimension.levels.map((level) => ({
      ...translated(level, language),
      attributes: level.attributes.map((one) => translated(one, language)),
    })),
  };
}

type Translated<Part> = Omit<Part, 'notes'> & Texts;

function translated<Part extends SlicerObject<Untranslated>>(
  part: Part,
  language: Language,
): Translated<Part> {
  const { notes, ...rest } = part;
  // As in Cubes, a translation falls back on the model's own language, and on no other.
  const primary = (tag: string): string | undefined => tag.split('-')[0];
  const wanted = [language.asked, language.server].map(primary);
  const about = notes
    .filter(({ lang }) => lang === null || wanted.includes(primary(lang)))
    .map((note) => ({ ref: '', ...note }));
  return {
    ...rest,
    label: propertyOf(about, 'name', language) ?? undefined,
    description: propertyOf(about, 'description', language) ?? undefined,
    info: publicInfo(part.info),
  };
}
