import JSON5 from 'json5';
import { z } from 'zod';
import { unreadable, type Report } from '../../import/report.js';
import { InputError, messageOf } from '../../model/errors.js';
import type { Breakage } from '../../model/star.js';
import { didYouMean, quote } from '../../model/suggest.js';
import { isTimeZone, TIME_ZONE_EXAMPLE } from '../../model/time/zone.js';

/** A value in a model file, and where it stands. */
export interface ModelJson {
  readonly value: unknown;
  readonly file: string;
  readonly path: string;
}

/** Holds where a parsed object was written. As a symbol, it is not written back. */
export const SOURCE = Symbol('source');

export interface Sourced {
  readonly [SOURCE]: ModelJson;
}

/** Something wrong in a model. Callers may see the message, so it holds names but never SQL. */
export class ModelFault extends InputError {
  constructor(
    readonly json: ModelJson,
    readonly reason: string,
  ) {
    super(`${jsonLocation(json)}: ${reason}.`);
  }
}

export function jsonLocation({ file, path }: ModelJson): string {
  return `${file} ${path}`;
}

export function parseModelJson(text: string, file: string): ModelJson {
  try {
    return { value: JSON5.parse<unknown>(text), file, path: '$' };
  } catch (error) {
    const [, problem, line] = /^JSON5: (.*) at (\d+):/.exec(messageOf(error)) ?? [];
    throw unreadable({ file, line: Number(line ?? 1) }, `this is not JSON: ${problem}.`);
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function child({ value, file, path }: ModelJson, key: string | number): ModelJson {
  if (typeof key === 'number') {
    return { value: Array.isArray(value) ? value[key] : undefined, file, path: `${path}[${key}]` };
  }
  const step = /^[a-z_]\w*$/i.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  const found = isRecord(value) && Object.hasOwn(value, key) ? value[key] : undefined;
  return { value: found ?? undefined, file, path: path + step };
}

/** A field of a parsed object with its location, for an error to name. */
export function fieldOf(part: Sourced, key: string): ModelJson {
  return child(part[SOURCE], key);
}

/**
 * The objects of the list under the first of the keys that is there. A string stands for an object
 * of that name, and older files write a list as an object keyed by name.
 */
export function jsonItems(parent: ModelJson, ...keys: string[]): ModelJson[] {
  const list = keys.map((key) => child(parent, key)).find(({ value }) => value !== undefined);
  if (!list) return [];
  const named = (item: ModelJson, name?: string): ModelJson => {
    if (typeof item.value === 'string') return { ...item, value: { name: name ?? item.value } };
    return name !== undefined && isRecord(item.value)
      ? { ...item, value: { name, ...item.value } }
      : item;
  };
  if (Array.isArray(list.value)) return list.value.map((_, index) => named(child(list, index)));
  if (isRecord(list.value))
    return Object.keys(list.value).map((key) => named(child(list, key), key));
  throw new ModelFault(list, 'this should be a list');
}

export function declaredName(json: ModelJson): string | undefined {
  const { value } = child(json, 'name');
  return typeof value === 'string' && value !== '' ? value : undefined;
}

export const requiredName = z.string().min(1);
export const timeZoneName = z
  .string()
  .refine(isTimeZone, `expected ${TIME_ZONE_EXAMPLE}`)
  .optional();
export const optionalText = z.string().optional();
/** A key that `parse` accepts unchecked, because `jsonItems` reads it. */
export const list = z.unknown().optional();

/** One of some words, in any letter case. */
export function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  return z.string().trim().toLowerCase().pipe(z.enum(words));
}

/** Parses an object, in which a null counts as left out, and warns of the keys that it ignores. */
export function parse<Shape extends z.ZodRawShape>(
  json: ModelJson,
  shape: Shape,
  report: Report,
): z.infer<z.ZodObject<Shape>> & Sourced {
  if (!isRecord(json.value)) throw new ModelFault(json, 'this should be an object');
  const entries = Object.entries(json.value).filter(([, value]) => value !== null);
  for (const [key] of entries.filter(([one]) => !Object.hasOwn(shape, one))) {
    const near = Object.keys(shape).filter(
      (known) => known.slice(0, 3) === key.slice(0, 3).toLowerCase(),
    );
    ignore(child(json, key), report, `Kuutio does not act on this key.${didYouMean(key, near)}`);
  }
  const result = z.object(shape).safeParse(Object.fromEntries(entries));
  if (result.success) return { ...result.data, [SOURCE]: json };
  const [issue] = result.error.issues;
  const steps = (issue?.path ?? []).filter((step) => typeof step !== 'symbol');
  const spot = steps.reduce(child, json);
  const problem = issue?.message.replace(/^Invalid \w+: /, '');
  const field = quote(steps.join('.'));
  throw new ModelFault(
    spot,
    spot.value === undefined ? `${field} is missing` : `${field} is not valid: ${problem}`,
  );
}

export function ignore(json: ModelJson, report: Report, message: string): void {
  // The location serves as the kind, so that the report's limit for each kind hides none.
  report.warn(jsonLocation(json), { file: jsonLocation(json) }, message);
}

/** The fault for an unknown name, suggesting the nearest known one. */
export function unknown(
  json: ModelJson,
  lead: string,
  given: string,
  known: Iterable<string>,
): ModelFault {
  const hint = didYouMean(given, known)
    .replace(' Did you mean', ' (the nearest is')
    .replace(/\?$/, ')');
  return new ModelFault(json, `${lead} ${quote(given)}${hint}`);
}

/** What `read` gives, or the fault that it has met, which is reported once. */
export function orReport<T>(report: Report, read: () => T): T | ModelFault {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ModelFault)) throw error;
    if (!report.has('error', error.message))
      report.error(error.message, { file: jsonLocation(error.json) }, `${error.reason}.`);
    return error;
  }
}

export function orThrow<T>(outcome: T | ModelFault): T {
  if (outcome instanceof ModelFault) throw outcome;
  return outcome;
}

/** Reads each item separately, so that a fault or a repeated name breaks only that item. */
export function readEach<Item, Part>(
  kind: Breakage['kind'],
  items: readonly Item[],
  identify: (item: Item) => readonly [key: string | undefined, json: ModelJson],
  report: Report,
  read: (item: Item) => Part,
): { parts: Part[]; broken: Breakage[] } {
  const parts: Part[] = [];
  const broken: Breakage[] = [];
  const seen = new Set<string | undefined>();
  for (const item of items) {
    const [key, json] = identify(item);
    const isRepeated = key !== undefined && seen.has(key);
    const part = orReport(report, () => {
      if (isRepeated) throw new ModelFault(json, `there is already a ${kind} named ${quote(key)}`);
      return read(item);
    });
    seen.add(key);
    if (!(part instanceof ModelFault)) parts.push(part);
    else if (key !== undefined && !isRepeated) broken.push({ kind, key, reason: part.reason });
  }
  return { parts, broken };
}

export function byName(json: ModelJson): [string | undefined, ModelJson] {
  return [declaredName(json), json];
}
