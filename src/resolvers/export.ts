import type { GraphQLResolveInfo } from 'graphql';
import type { CubeView } from '../catalogue/view.js';
import { cellNotesOf } from '../export/cell-notes.js';
import { extractOf } from '../export/extract.js';
import type { Format } from '../export/formats.js';
import { jsonStatText } from '../export/json-stat.js';
import { JsonBuilder, JsonText } from '../export/json-text.js';
import { NO_LIMITS } from '../export/limits.js';
import { fingerprintOf, packLink } from '../export/link.js';
import type { Work } from '../model/work.js';
import type { Slice } from '../query/slice.js';
import type { Table } from '../query/table.js';
import { RequestContext } from '../request/context.js';
import { JSON_CHARACTERS_PER_OBJECT } from '../request/limits.js';
import { builder, type GraphQLContext } from './builder.js';
import { fieldPathOf, printSteps, type FieldStep } from './field-path.js';

builder.objectField('Slice', 'jsonStat', (t) =>
  t.field({
    type: 'JSON',
    description: 'A JSON-stat 2.0 dataset. The fixed dimensions come last, with one category each.',
    resolve: async (slice, _, { requestContext }) => {
      await slice.read();
      return requestContext.inTurns(jsonStatOf(slice, requestContext));
    },
  }),
);

function* jsonStatOf(slice: Slice, requestContext: RequestContext): Work<JsonText> {
  const json = new JsonBuilder((bytes) => {
    requestContext.spendBytes(bytes);
    requestContext.spendObjects(bytes / JSON_CHARACTERS_PER_OBJECT);
  });
  const extract = yield* extractOf(slice);
  for (const text of jsonStatText(extract, yield* cellNotesOf(extract), NO_LIMITS)) {
    const { length } = json.pieces;
    json.text += text;
    json.trim();
    if (json.pieces.length > length) yield;
  }
  return new JsonText(json.take());
}

const ExportFormat = builder.enumType('ExportFormat', {
  description: 'A kind of file to download.',
  values: {
    CSV: { value: 'csv', description: 'A line for each cell of a slice, or each row of a table.' },
    XLSX: {
      value: 'xlsx',
      description: 'The same as a workbook, with units, notes and confidence limits.',
    },
    JSON_STAT: { value: 'json', description: 'A JSON-stat 2.0 dataset.' },
    TURTLE: { value: 'ttl', description: 'Observations of the W3C Data Cube vocabulary.' },
    PARQUET: {
      value: 'parquet',
      description: 'A row for each cell, with typed columns and periods as dates.',
    },
    ANNOTATED_CSV: {
      value: 'annotated.csv',
      description:
        "The title, source and notes, an empty line, and then a line for each cell with its unit, its status's meaning, its confidence limits and its notes.",
    },
  } as const,
});

for (const type of ['Slice', 'Table'] as const) {
  builder.objectField(type, 'download', (t) =>
    t.string({
      nullable: true,
      description:
        "A link to these cells as a file, relative to this endpoint's URL: `new URL(download, endpoint)`. " +
        'It holds no credentials, so send the same `Authorization` with it.',
      args: {
        format: t.arg({ type: ExportFormat, required: true, description: 'The kind of file.' }),
      },
      resolve: (source, { format }, context, info) =>
        context.requestContext.inTurns(linkTo(source, format, context, info)),
    }),
  );
}

function* linkTo(
  source: Slice | Table,
  format: Format,
  { requestContext, onDownload }: GraphQLContext,
  info: GraphQLResolveInfo,
): Work<string | null> {
  const taken = fieldPathOf(info);
  if (onDownload) {
    onDownload(source, itemsOf(taken));
    return null;
  }
  const extract = yield* extractOf(source);
  const [view] = extract.views;
  const steps = view ? shorten(taken, view) : taken;
  const items = itemsOf(steps);
  const outline = items.length > 0 ? fingerprintOf(extract) : '';
  const lang =
    view?.language.asked ?? requestContext.caller.languages[0] ?? requestContext.service.lang;
  const q = packLink({
    state: requestContext.caller.state,
    query: printSteps(steps),
    items,
    outline,
  });
  return `download.${format}?${new URLSearchParams({ lang, q }).toString()}`;
}

function itemsOf(steps: readonly FieldStep[]): number[] {
  return steps.flatMap(({ items }) => items);
}

/** Goes straight to a cube that was found in a listing or a search, whose order may change. */
function shorten(steps: readonly FieldStep[], view: CubeView): readonly FieldStep[] {
  const at = steps.findLastIndex(({ type, field }) => type === 'Cube' && field === 'slice');
  const way = steps.slice(0, Math.max(at, 0));
  if (itemsOf(way).length === 0) return steps;
  const { catalogue, version } = view.owner.entry;
  const runId = JSON.stringify(version.runId);
  const args = {
    path: JSON.stringify(view.path),
    state: catalogue.state.toUpperCase(),
    // The way may lead from a run that was asked for to other datasets, or to the newest run.
    runId: way[0]?.field === 'node' || way[0]?.args['runId'] === runId ? runId : 'null',
  };
  return [{ type: 'Query', field: 'cube', args, items: [] }, ...steps.slice(at)];
}
