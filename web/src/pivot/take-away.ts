// A view as a file or as a query. In both, `Slice.table` does the layout that the page does itself.
import { DownloadDocument } from '../api/operations.generated.js';
import type { Direction, ExportFormat, Omit } from '../api/operations.generated.js';
import type { Cube } from './cube.js';
import type { Pivot } from './load.js';
import type { View } from './view.js';

interface TableArguments {
  readonly columns: string[];
  readonly omit: Omit;
  readonly sortByColumn: number | null;
  readonly order: Direction;
}

function tableArguments({ rows, columns, omitEmpty, omitZero, sort }: View): TableArguments {
  const across = [...new Set(columns.map(({ dimension }) => dimension))];
  const omits = omitEmpty ? (['EMPTY', 'EMPTY_AND_ZERO'] as const) : (['NONE', 'ZERO'] as const);
  // The API lists a dimension that is nested in itself once, so its columns are counted otherwise.
  const isSorted = sort?.by === 'column' && across.length === columns.length && rows.length > 0;
  return {
    columns: across,
    omit: omits[omitZero ? 1 : 0],
    sortByColumn: isSorted ? sort.index : null,
    order: sort?.order ?? 'DESC',
  };
}

/**
 * A spreadsheet is laid out as the page is. The other formats are for programs, and have every
 * cell.
 */
export async function downloadLink(
  cube: Cube,
  { view, plan: { by, where, compute } }: Pivot,
  format: ExportFormat,
): Promise<string | null | undefined> {
  const isLaidOut = format === 'CSV' || format === 'XLSX';
  const variables = {
    ...cube.at,
    by,
    where,
    compute,
    decimals: view.decimals,
    format,
    isLaidOut,
    ...tableArguments(view),
  };
  const slice = (await cube.api.ask(DownloadDocument, variables)).cube?.slice;
  return (slice?.table ?? slice)?.download;
}

export function graphiqlQuery(cube: Cube, { plan, ...pivot }: Pivot): string {
  const view = pivot.calculated?.view ?? pivot.view;
  const { columns, omit, sortByColumn, order } = tableArguments(view);
  const table = [
    argumentsOf({ columns }),
    omit !== 'NONE' && `omit: ${omit}`,
    sortByColumn !== null && `sortByColumn: ${sortByColumn}, order: ${order}`,
  ];
  const cell = [
    'value formatted status',
    view.showLimits && 'lower { formatted } upper { formatted }',
    view.showSampleSize && 'sampleSize { formatted }',
  ];
  const node = view.showCodes ? '{ code name }' : '{ name }';
  const logIn = cube.api.headers['authorization']
    ? '# If this needs a password, get a token from `unlock` and add it under Headers.\n'
    : '';
  const slice = [
    `by: ${listOf(plan.by)}`,
    `where: ${listOf(plan.where)}`,
    plan.compute && `compute: ${listOf(plan.compute)}`,
    view.decimals !== null && `decimals: ${view.decimals}`,
  ];
  return `${logIn}{
  cube(${argumentsOf(cube.at)}) {
    slice(
      ${slice.filter(Boolean).join('\n      ')}
    ) {
      fixed ${node}
      table(${table.filter(Boolean).join(', ')}) {
        columns ${node}
        rows {
          nodes ${node}
          cells { ${cell.filter(Boolean).join(' ')} }
        }
      }
    }
  }
}
`;
}

/** JSON's strings, numbers and lists are also GraphQL's. */
function argumentsOf(values: object): string {
  return Object.entries(values)
    .filter(([, value]) => value != null)
    .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
    .join(', ');
}

function listOf(inputs: readonly object[]): string {
  const lines = inputs.map((input) => `        { ${argumentsOf(input)} }\n`);
  return lines.length === 0 ? '[]' : `[\n${lines.join('')}      ]`;
}
