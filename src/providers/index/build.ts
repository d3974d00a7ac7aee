// Makes the index of a dataset from its model.
import { CARD_PREDICATES, ID_PREDICATES, openAbout } from '../../model/catalogue-index.js';
import type {
  CubeCard,
  DatasetIndex,
  Field,
  IndexCard,
  IndexedDimension,
  IndexItem,
} from '../../model/catalogue-index.js';
import { MEASURE } from '../../model/dataset.js';
import type { Cube, Dataset, DeclaredDimension, Dimension } from '../../model/dataset.js';
import { getOrCreate } from '../../model/maps.js';
import { timeDimensions } from '../../model/time/main-time.js';
import { Turns } from '../../model/turns.js';
import type { Work } from '../../model/work.js';
import { conceptSetsOf, conceptsOf } from './concepts.js';
import { itemOf, measuresIn, placeNodes, type IndexScope, type PlacedNode } from './nodes.js';
import { nodeSections, sectionsOf, type FilledSection } from './sections.js';

/** The predicates whose values find a cube that is open, beside its name. */
const TEXT_FIELDS: readonly [Field, ...predicates: string[]][] = [
  ['ID', ...ID_PREDICATES],
  ['DESCRIPTION', 'description'],
  ['TOPIC', 'subject'],
];

/** The index of a dataset whose cubes have all their nodes at hand. */
export async function indexWhole(dataset: Dataset, key: string): Promise<DatasetIndex> {
  const contents = await Promise.all(dataset.cubes.map((cube) => cube.contents()));
  return buildIndex(dataset, { key, dimensions: contents.map(({ dimensions }) => dimensions) });
}

export async function buildIndex(dataset: Dataset, scope: IndexScope): Promise<DatasetIndex> {
  return new Turns().run(building(dataset, scope));
}

function* building(dataset: Dataset, scope: IndexScope): Work<DatasetIndex> {
  const cubes = dataset.cubes.map((cube) => cardOf(cube, dataset));
  const sections = dataset.cubes.flatMap((cube, at) => ownSections(cube, at, dataset, scope));
  const users = new Map<Dimension, number[]>();
  for (const [at, dimensions] of scope.dimensions.entries())
    for (const dimension of dimensions)
      if ('hierarchies' in dimension) getOrCreate(users, dimension, () => []).push(at);

  const placed: PlacedNode[][] = [];
  for (const [dimension, cubesWithIt] of users) {
    const nodes = yield* placeNodes(dimension, cubesWithIt, scope);
    placed.push(nodes);
    for (const section of yield* nodeSections(nodes)) sections.push(section);
  }
  const nodes = placed.flat();
  const card: IndexCard = {
    languages: dataset.languages,
    nodePasswords: dataset.nodePasswords,
    isFromTiku: dataset.isFromTiku,
    documents: dataset.documents.filter(({ kind }) => kind === 'summary'),
    cubes,
    sections: sections.map(({ section }) => section),
    measures: measuresIn(nodes),
    dimensions: scope.dimensions.map(listDimensions),
    conceptSets: yield* conceptSetsOf(nodes),
  };
  const contents = sections.map(({ content }) => content);
  return { card, contents, concepts: yield* conceptsOf(nodes, dataset) };
}

function cardOf(cube: Cube, dataset: Dataset): CubeCard {
  const { key, features, passwords, nodePasswords, denied } = cube;
  const about = openAbout(cube, dataset)
    .filter(({ predicate }) => CARD_PREDICATES.includes(predicate))
    .map(({ predicate, lang, value }) => ({ ref: '', predicate, lang, value }));
  return { key, about, features, passwords, nodePasswords, denied };
}

function listDimensions(all: readonly DeclaredDimension[]): IndexedDimension[] {
  const times = new Set<DeclaredDimension>(
    timeDimensions(all.filter((one) => 'hierarchies' in one)),
  );
  return all
    .filter(({ key }) => key !== MEASURE)
    .map((one) => ({ ...itemOf(one), ...(times.has(one) && { isTime: true }) }));
}

/** The sections of what a cube says of itself and of its dimensions. */
function ownSections(cube: Cube, at: number, dataset: Dataset, scope: IndexScope): FilledSection[] {
  const [cubes, about] = [[at], openAbout(cube, dataset)];
  const texts = (predicates: readonly string[]): IndexItem[] =>
    predicates.map((key) => ({
      key,
      names: about.flatMap(({ predicate, lang, value }) =>
        predicate === key ? { lang, value } : [],
      ),
    }));
  // Every stored cube's key starts with `fact`, which therefore tells nothing.
  const keys = [...new Set([scope.key, cube.key.replace(/^fact(_|$)/, '')])].map((value) => ({
    key: 'key',
    names: [{ lang: null, value }],
  }));
  const dimensions = (scope.dimensions[at] ?? []).filter(({ key }) => key !== MEASURE);
  const hasUnreadPeriods =
    dimensions.some((one) => one.role === 'time' && !('hierarchies' in one)) || undefined;
  return [
    ...sectionsOf({ field: 'TITLE', cubes, isPublic: true }, texts(['name'])),
    ...sectionsOf({ field: 'ID', cubes, isPublic: true }, keys),
    ...TEXT_FIELDS.flatMap(([field, ...predicates]) =>
      sectionsOf({ field, cubes }, texts(predicates)),
    ),
    ...sectionsOf({ field: 'DIMENSION', cubes, hasUnreadPeriods }, dimensions.map(itemOf)),
  ];
}
