import { cubesOf, isReadable } from '../../catalogue/access.js';
import { currentDatasets, openCatalogue } from '../../catalogue/listing.js';
import { openCube, openDataset, readRoles, type CubeView } from '../../catalogue/view.js';
import { MEASURE } from '../../model/dataset.js';
import { KuutioError } from '../../model/errors.js';
import { defaultPosition } from '../../query/coordinate.js';
import { RequestContext } from '../../request/context.js';
import { exampleCalculation, type ExampleCalculation } from './example-calculation.js';

const CATALOGUE = `# What is published here. Run a query with Ctrl-Enter, and complete with Ctrl-Space.
query Catalogue {
  subjects {
    datasets {
      updatedAt
      cubes {
        path
        name
        locked
      }
    }
  }
}
`;

/** How many datasets are tried for a cube to show. */
const TRIES = 5;

/** Queries that run on whatever this gateway serves, written for its first open cube. */
export async function exampleQueries(requestContext: RequestContext): Promise<string[]> {
  const catalogue = await openCatalogue(requestContext).catch(passOver);
  for (const entry of catalogue ? currentDatasets(catalogue).slice(0, TRIES) : []) {
    const owner = await openDataset(entry).catch(passOver);
    const cube = owner && cubesOf(owner).find(isReadable);
    const view = cube && (await openCube(cube).catch(passOver));
    if (view) return [...queriesFor(view), CATALOGUE];
  }
  return [CATALOGUE];
}

function passOver(error: unknown): undefined {
  if (error instanceof KuutioError) return undefined;
  throw error;
}

function calculate(cube: string, calculation: ExampleCalculation, where: string): string {
  const { title, comment, key, measure, dimension, narrowing, computed } = calculation;
  const text = JSON.stringify;
  const down =
    dimension === undefined ? '' : `{ dimension: ${text(dimension)}, ${narrowing} }\n        `;
  return `# ${comment} Formulas also have change, share, cumulative, moving_mean and at.
query ${title} {
  ${cube} {
    slice(
      by: [
        ${down}{ dimension: "${MEASURE}", keys: [${text(measure)}, "${key}"] }
      ]${where && `\n      ${where}`}
      compute: [${computed}]
    ) {
      table(columns: ["${MEASURE}"]) {
        columns { name }
        rows {
          nodes { name }
          cells { formatted }
        }
      }
    }
  }
}
`;
}

function queriesFor(view: CubeView): string[] {
  const text = JSON.stringify;
  const cube = `cube(path: ${text(view.path)})`;
  readRoles(view);
  const others = view.dimensions.filter(({ key }) => key !== MEASURE);
  const time = others.find(({ role, key }) => role === 'time' || key === 'time');
  const rows = others.find((dimension) => dimension !== time)?.key ?? MEASURE;
  const columns = time?.key ?? view.dimensions.find(({ key }) => key !== rows)?.key;
  /** Holds still the dimensions that have no total, other than those named. */
  const held = (argument: string, ...free: (string | undefined)[]): string => {
    const list = others
      .filter((dimension) => !free.includes(dimension.key) && !defaultPosition(view, dimension))
      .map(
        ({ key, role }) => `{ dimension: ${text(key)}, ${role === 'time' ? 'last' : 'first'}: 1 }`,
      );
    return list.length > 0 ? `${argument}: [${list.join(', ')}]` : '';
  };
  const down = `{ dimension: ${text(rows)}, first: 20 }`;
  const across = columns === undefined ? '' : `, { dimension: ${text(columns)}, last: 5 }`;
  const [where, at] = [held('where', rows, columns), held('at', rows)];
  const calculation = exampleCalculation(view);

  return [
    `# A pivot table. Run it with Ctrl-Enter; the other tabs have more examples.
# Add ?lang=fi to the address for names and numbers in another language.
query Table {
  ${cube} {
    name
    slice(
      by: [${down}${across}]${where && `\n      ${where}`}
    ) {
      fixed { name }
      table(columns: [${columns === undefined ? '' : text(columns)}]) {
        columns { name }
        rows {
          nodes { name }
          cells { formatted }
        }
      }
    }
  }
}
`,
    ...(calculation ? [calculate(cube, calculation, held('where', calculation.dimension))] : []),
    `# Drill down as deep as you like. It is still one SQL statement.
query Drill {
  ${cube} {
    cell${at && `(${at})`} {
      measure { name unit }
      drill(by: ${down}) {
        node(dimension: ${text(rows)}) { name }
        value
        share(dimension: ${text(rows)})
        drill(by: { dimension: ${text(rows)}, first: 3 }) {
          node(dimension: ${text(rows)}) { name }
          value
        }
      }
    }
  }
}
`,
    `# What a cube can be broken down by. This reads no facts.
query Metadata {
  ${cube} {
    name
    measures { key name unit decimals }
    dimensions {
      key
      name
      levels { key name size }
      nodes(first: 5) { key code name }
    }
  }
}
`,
  ];
}
