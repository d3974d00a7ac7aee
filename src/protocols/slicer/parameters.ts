// What a request asks for, whether it comes as a URL's parameters or as a query of a report.
import { quote } from '../../model/suggest.js';
import { parseCuts, type WrittenCut } from './cut-string.js';
import { badQuery, badRequest } from './errors.js';

export interface Sort {
  readonly ref: string;
  readonly descending: boolean;
}

export interface Query {
  readonly cuts: readonly WrittenCut[];
  readonly split: readonly WrittenCut[];
  readonly drilldown: readonly string[];
  readonly aggregates: readonly string[];
  readonly fields: readonly string[];
  readonly order: readonly Sort[];
  readonly page: Page | undefined;
  /** Of `members`. */
  readonly hierarchy?: string | null | undefined;
  readonly level?: string | null | undefined;
  readonly depth?: number | null | undefined;
}

export interface Page {
  readonly first: number;
  readonly offset: number;
}

/** A parameter may repeat, and each value may hold several items. */
export function listIn(params: URLSearchParams, name: string, separator: RegExp): string[] {
  return params
    .getAll(name)
    .flatMap((value) => value.split(separator))
    .map((item) => item.trim())
    .filter((item) => item !== '');
}

export function queryOf(params: URLSearchParams): Query {
  const cutsIn = (name: string): WrittenCut[] => params.getAll(name).flatMap(parseCuts);
  const countIn = (name: string): number | undefined => {
    const text = params.get(name)?.trim();
    if (!text) return undefined;
    if (/^\d{1,15}$/.test(text)) return Number(text);
    throw badRequest(`${quote(name)} should be a whole number from 0, not ${quote(text)}.`);
  };
  return {
    cuts: cutsIn('cut'),
    split: cutsIn('split'),
    drilldown: listIn(params, 'drilldown', /\|/),
    aggregates: listIn(params, 'aggregates', /[|,]/),
    fields: listIn(params, 'fields', /,/),
    order: listIn(params, 'order', /,/).map((item) => sortOf(item.split(':'))),
    page: pageOf(countIn('page'), countIn('pagesize')),
    hierarchy: params.get('hierarchy'),
    level: params.get('level') || undefined,
    depth: countIn('depth'),
  };
}

export function sortOf([ref = '', direction]: readonly (string | null)[]): Sort {
  if (direction && !/^(asc|desc)/i.test(direction))
    throw badQuery(
      `The order of ${quote(ref ?? '')} should be "asc" or "desc", not ${quote(direction)}.`,
    );
  return { ref: ref ?? '', descending: /^desc/i.test(direction ?? '') };
}

/** The two work only together. */
export function pageOf(page?: number | null, size?: number | null): Page | undefined {
  if (page == null || !size) return undefined;
  return { first: size, offset: Math.min(page * size, Number.MAX_SAFE_INTEGER) };
}

/** The first choice is the default. */
export function choiceIn<const T extends string>(
  params: URLSearchParams,
  name: string,
  choices: readonly [T, ...T[]],
): T {
  const text = params.get(name) || choices[0];
  const choice = choices.find((one) => one === text.toLowerCase());
  if (choice) return choice;
  throw badRequest(`${quote(name)} should be one of ${choices.join(', ')}, not ${quote(text)}.`);
}
