// The answer of `/report`: several queries on one cell.
import { z } from 'zod';
import { allTogether } from '../../model/restart.js';
import { aggregate } from './aggregate.js';
import type { ServedCube } from './cube.js';
import { parseCuts, type WrittenCut } from './cut-string.js';
import { badRequest } from './errors.js';
import { fact, facts } from './facts.js';
import { cell, members } from './members.js';
import { pageOf, sortOf, type Query } from './parameters.js';

/** Each takes a statement or more. */
const MAX_QUERIES = 100;

const key = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const path = z
  .array(key.nullable())
  .nullish()
  .transform((keys) => keys ?? []);
const head = {
  dimension: z.string(),
  hierarchy: z.string().nullish(),
  invert: z.boolean().optional(),
};
const CUTS = z.array(
  z.discriminatedUnion('type', [
    z.object({ ...head, type: z.literal('point'), path }),
    z.object({ ...head, type: z.literal('set'), paths: z.array(path) }),
    z.object({ ...head, type: z.literal('range'), from: path, to: path }),
  ]),
);
const names = z.union([z.array(z.string()), z.string().transform((name) => [name])]).nullish();
const count = z.int().min(0).nullish();
const common = {
  drilldown: names,
  aggregates: names,
  fields: names,
  split: z.union([z.string(), CUTS]).nullish(),
  order: z.array(z.union([z.string(), z.array(z.string().nullable()).min(1).max(2)])).nullish(),
  page: count,
  page_size: count,
  hierarchy: z.string().nullish(),
  level: z.string().nullish(),
  depth: count,
};
const QUERY = z.discriminatedUnion('query', [
  z.object({ ...common, query: z.enum(['aggregate', 'facts', 'details', 'cell']) }),
  z.object({ ...common, query: z.enum(['members', 'values']), dimension: z.string() }),
  z.object({ ...common, query: z.literal('fact'), key: key.optional(), id: key.optional() }),
]);
const REPORT = z.object({ queries: z.record(z.string(), QUERY), cell: CUTS.nullish() });

/** The body's `cell` replaces `cuts`, which are the URL's. */
export async function report(
  cube: ServedCube,
  body: string,
  cuts: readonly WrittenCut[],
): Promise<object> {
  const { queries, cell: own } = parseReport(body);
  const entries = Object.entries(queries);
  if (entries.length > MAX_QUERIES) throw badRequest(`A report may have ${MAX_QUERIES} queries.`);
  const results = await allTogether(entries.map(([, one]) => answer(cube, one, own ?? cuts)));
  return Object.fromEntries(entries.map(([name], at) => [name, results[at]]));
}

function parseReport(body: string): z.infer<typeof REPORT> {
  let json: unknown;
  try {
    json = JSON.parse(body);
  } catch {
    throw badRequest('The body of a report should be JSON, such as {"queries": {…}}.');
  }
  const { data, error } = REPORT.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw badRequest(
    `The report is wrong at ${['$', ...(issue?.path ?? [])].join('.')}. ${issue?.message}.`,
  );
}

async function answer(
  cube: ServedCube,
  given: z.infer<typeof QUERY>,
  cuts: readonly WrittenCut[],
): Promise<unknown> {
  const query: Query = {
    ...given,
    cuts,
    split: typeof given.split === 'string' ? parseCuts(given.split) : (given.split ?? []),
    drilldown: given.drilldown ?? [],
    aggregates: given.aggregates ?? [],
    fields: given.fields ?? [],
    order: (given.order ?? []).map((one) => sortOf(typeof one === 'string' ? one.split(':') : one)),
    page: pageOf(given.page, given.page_size),
  };
  const limit = cube.slicer.jsonRecordLimit;
  switch (given.query) {
    case 'aggregate':
      return aggregate([cube], query, limit);
    case 'members':
    case 'values':
      return members(cube, given.dimension, query, limit).data;
    case 'facts':
      return facts(cube, query, limit);
    case 'details':
      return cell(cube, query).cuts.map(({ details }) => details);
    case 'cell':
      return cell(cube, query);
    default: {
      const id = given.key ?? given.id;
      if (id === undefined) throw badRequest('A query for a fact needs its "key".');
      return fact(cube, id);
    }
  }
}
