// Further hierarchies of a variable, from the aggregations that its DOMAIN leads to.
import path from 'node:path';
import { MEASURE } from '../../model/dataset.js';
import { required } from '../../model/errors.js';
import { getOrCreate } from '../../model/maps.js';
import { quote } from '../../model/suggest.js';
import type { ReadOptions } from '../draft.js';
import { limitOf } from '../limits.js';
import { properties, type Grouping, type Variable } from '../parsed/cube.js';
import type { Report } from '../report.js';
import { allowsSums } from './elimination.js';
import { createGroupingFinder } from './grouping-finder.js';
import type { Aggregation } from './value-sets.js';
import { positionsOf, type Listing } from './values.js';

/** A grouping in one of the table's languages, with members as positions among the values. */
interface Wording {
  readonly lang: string | null;
  readonly aggregation: Aggregation;
  readonly groups: readonly { code: string; text: string; members: readonly number[] }[];
}

export async function withGroupings(
  variables: readonly Variable[],
  listings: readonly Listing[],
  source: string,
  options: ReadOptions,
  report: Report,
): Promise<Variable[]> {
  const find = aggregationFinder(source, options, report);
  const sizeOf = ({ categories, isSummed }: Variable): number =>
    categories.length + Number(isSummed ?? false);
  let cells = variables.reduce((product, one) => product * sizeOf(one), 1);
  let nodes = variables.reduce((sum, { categories }) => sum + categories.length + 1, 0);
  const result = [...variables];
  for (const [at, listing] of listings.entries()) {
    const variable = required(variables[at]);
    if (variable.role === MEASURE) continue;
    // Each language has files of its own, which are told to be one grouping by their content.
    const same = new Map<string, Wording[]>();
    for (const { edition, name, values } of listing.wordings) {
      const domain = edition.text('DOMAIN', name);
      for (const aggregation of domain === undefined ? [] : await find(domain)) {
        const groups = groupsIn(aggregation, listing, values);
        const content = JSON.stringify(
          groups.map(({ code, members }) => `${code}=${members.join()}`).sort(),
        );
        if (groups.length > 0)
          getOrCreate(same, content, () => []).push({ lang: edition.lang, aggregation, groups });
      }
    }
    const groupings = [...same.values()].map((wordings) => toGrouping(wordings, listing, report));
    if (groupings.length === 0) continue;
    const added = groupings.reduce((sum, one) => sum + addedNodes(one, variable), 0);
    const grown = allowsSums(listing.edition) ? cells * (1 + added / sizeOf(variable)) : cells;
    const leaveOut = (excess: string, flag: string): void => {
      const message = `the groupings of ${quote(listing.name)} are left out: the cube would have too many ${excess}. To allow more, give ${flag}.`;
      report.warn('no sum', listing, message);
    };
    if (grown > cells && grown > limitOf(options, 'maxSumCells'))
      leaveOut('cells', '--max-sum-cells');
    else if (nodes + added + groupings.length > limitOf(options, 'maxNodes'))
      leaveOut('nodes', '--max-nodes');
    else {
      cells = grown;
      nodes += added + groupings.length;
      result[at] = { ...variable, groupings };
    }
  }
  return result;
}

function aggregationFinder(
  table: string,
  options: ReadOptions,
  report: Report,
): (domain: string) => Promise<readonly Aggregation[]> {
  const find = options.findGroupings ?? createGroupingFinder();
  const told = new Set<string>();
  return async (domain) => {
    const { aggregations, faults } = await find(table, domain, options);
    for (const fault of faults.filter((one) => !told.has(one) && told.add(one))) {
      const spot = { file: path.basename(table) };
      report.warn('bad grouping', spot, `groupings are left out, because of ${fault}`);
    }
    return aggregations;
  };
}

/** The groups, and a copy of each member that already has a place in the hierarchy. */
function addedNodes({ groups }: Grouping, { defaultId }: Variable): number {
  const members = groups.flatMap(({ memberIds }) => memberIds);
  return groups.length + members.length - new Set(members.filter((id) => id !== defaultId)).size;
}

function groupsIn(
  { groups, texts }: Aggregation,
  listing: Listing,
  values: readonly string[],
): Wording['groups'] {
  const byCode = positionsOf(listing, 'codes');
  // A table without CODES has only the texts of the value set.
  const byText = new Map<string | undefined, number>(
    listing.edition.find('CODES', listing.name) ? [] : values.map((value, at) => [value, at]),
  );
  return groups
    .map(({ code, text, members }) => {
      const found = members.flatMap(
        (member) => byCode.get(member) ?? byText.get(texts.get(member)) ?? [],
      );
      return { code, text, members: [...new Set(found)].sort((a, b) => a - b) };
    })
    .filter(({ members }) => members.length > 0);
}

function toGrouping(wordings: readonly Wording[], listing: Listing, report: Report): Grouping {
  const { aggregation, groups } = required(wordings[0]);
  const isSummed = allowsSums(listing.edition);
  const sizes = new Map(aggregation.groups.map(({ code, members }) => [code, members.length]));
  const partial = groups.filter(({ code, members }) => members.length < (sizes.get(code) ?? 0));
  if (isSummed && partial[0]) {
    const others = partial.length > 1 ? ` and ${partial.length - 1} more groups` : '';
    report.warn(
      'partial group',
      aggregation,
      `the table lacks some members of ${quote(partial[0].text)}${others}. A group's figure is the sum of those that it has.`,
    );
  }
  const distinct = wordings.filter(
    ({ lang }, at) => wordings.findIndex((one) => one.lang === lang) === at,
  );
  // Files in only one of the table's languages are no translation, and serve them all.
  const tag = (lang: string | null): string | null =>
    distinct.length === 1 && listing.wordings.length > 1 ? null : lang;
  const texts = distinct.map(({ lang, groups: own }) => ({
    lang: tag(lang),
    byCode: new Map(own.map(({ code, text }) => [code, text])),
  }));
  return {
    id: aggregation.name,
    about: distinct.flatMap(({ lang, aggregation: { name } }) => properties(tag(lang), { name })),
    isSummed,
    groups: groups.map(({ code, members }) => ({
      id: code,
      about: [
        ...texts.flatMap(({ lang, byCode }) =>
          properties(lang, { name: byCode.get(code) || code }),
        ),
        ...properties(null, { code }),
      ],
      memberIds: members.map((at) => required(listing.ids[at])),
    })),
  };
}
