import { required } from '../../model/errors.js';
import type { CubeShape, DimensionShape } from '../../resolvers/typed/shape.js';

const MAX_TABS = 4;
const MAX_MEASURES = 4;

/** Queries that run on a dataset's own schema: a table of each cube, and a ranking of the first. */
export function datasetExamples(cubes: readonly CubeShape[]): string[] {
  return [...cubes.slice(0, MAX_TABS).map(tableOf), rankingOf(required(cubes[0]))];
}

function tableOf(cube: CubeShape): string {
  const time = cube.dimensions.find(({ isTime }) => isTime);
  const rows = cube.dimensions.find((dimension) => dimension !== time);
  const selections = selectionsOf(cube, [rows, '{ first: 10 }'], [time, '{ last: 3 }']);
  const measures = cube.measures.slice(0, MAX_MEASURES).map(({ name }) => name);
  return `# Run it with Ctrl-Enter. Ctrl-Space completes dimensions, levels, nodes and measures.
${operation(cube.typeName, cube, selections, [], measures)}`;
}

function rankingOf(cube: CubeShape): string {
  const rows = cube.dimensions.find(({ isTime }) => !isTime) ?? cube.dimensions[0];
  const level = rows?.levels[0];
  const { name } = required(cube.measures[0]);
  const selections = selectionsOf(cube, [rows, level ? `{ level: ${level.name} }` : '{}']);
  return `# The five largest, with numbers written as in the language of the address.
${operation('Largest', cube, selections, [`orderBy: ${name}`, 'first: 5'], [`cells { ${name} { formatted } }`])}`;
}

/** The chosen selections, and one node of each other dimension that has no default. */
function selectionsOf(
  cube: CubeShape,
  ...chosen: [DimensionShape | undefined, string][]
): [string, string][] {
  const byDimension = new Map(chosen);
  return cube.dimensions.flatMap((dimension): [string, string][] => {
    const held = dimension.defaultLabel === null && `{ ${dimension.isTime ? 'last' : 'first'}: 1 }`;
    const selection = byDimension.get(dimension) ?? held;
    return selection ? [[dimension.name, selection]] : [];
  });
}

function operation(
  title: string,
  cube: CubeShape,
  selections: readonly [string, string][],
  options: readonly string[],
  values: readonly string[],
): string {
  const args = [...selections.map((pair) => pair.join(': ')), ...options].join(', ');
  const fields = [...selections.map(([name]) => `${name} { name }`), ...values];
  return `query ${title} {
  ${cube.name}${args && `(${args})`} {
    ${fields.join('\n    ')}
  }
}
`;
}
