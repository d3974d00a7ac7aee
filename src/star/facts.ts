import Big from 'big.js';
import type { Position } from '../model/box.js';
import { codeOf, KuutioError, required } from '../model/errors.js';
import type { Fact, FactReader } from '../model/facts.js';
import { propertyOf, type Language } from '../model/language.js';
import { termsOf, type Attribute, type StarLevel, type Term } from '../model/star.js';
import { quote } from '../model/suggest.js';
import type { StarCut } from '../sql/star/conditions.js';
import { countFacts, selectFacts, type FactSelection } from '../sql/star/facts.js';
import { isRefusal } from '../sql/star/inspect.js';
import type { Star } from '../sql/star/terms.js';
import { cutsOf, starCut, type StarReader } from './positions.js';

/** PostgreSQL's own message may quote the model's SQL or the data, so it goes to the log alone. */
export function explaining<T>({ cube }: Star, work: Promise<T>): Promise<T> {
  return work.catch((cause: unknown) => {
    if (!isRefusal(cause)) throw cause;
    const message = `The database refuses the model of cube ${quote(cube.key)} (SQLSTATE ${cause.code}).`;
    throw new KuutioError('BAD_DATASET', message, { cause });
  });
}

export function factReader({ star, origins, confinement }: StarReader): FactReader {
  const { cube } = star;
  const factKey = cube.factKey && star.types.has(cube.factKey.terms[0]) ? [cube.factKey] : [];
  const all = [...factKey, ...[...origins.values()].flatMap((one) => one.fields), ...cube.fields];
  // A field with several values for one fact has no place in its row. Any statement may find that out.
  const isSingle = ({ terms }: Attribute): boolean =>
    terms.every(({ joins }) => !joins.some((one) => star.multiplying.has(one)));
  const open = withoutLevels(all, confinement.hiddenLevels());
  const fields = new Map(open.filter(isSingle).map((field) => [field.key, field]));
  const cutsIn = (where: readonly Position[]): StarCut[] =>
    [...cutsOf(where), ...confinement.openFacts()].map((cut) => starCut(origins, cut));
  const fieldOf = (key: string): Attribute => required(fields.get(key));

  async function read(
    shown: readonly Attribute[],
    language: Language,
    selection: Omit<FactSelection, 'terms'>,
    signal: AbortSignal | undefined,
  ): Promise<Fact[]> {
    const terms = shown.map((field) => termIn(field, language));
    const rows = await selectFacts(star, { ...selection, terms }, signal);
    const kept = [...shown.entries()].filter(([, field]) => isSingle(field));
    return rows.map((row) =>
      Object.fromEntries(kept.map(([at, { key, missing }]) => [key, parse(row[at]) ?? missing])),
    );
  }

  return {
    get fields() {
      return [...fields.values()].filter(isSingle).map(({ key }) => key);
    },
    isConfined: !confinement.hasClosedMeasure,
    count: (where, signal) => explaining(star, countFacts(star, cutsIn(where), signal)),
    async list(
      { where, fields: keys, orderBy, descending, thenBy = [], language, first, offset },
      signal,
    ) {
      const shown = keys.map(fieldOf);
      // Pages must not overlap, so ties are broken: without a key, by all that is shown.
      const order = [
        ...(orderBy === null ? [] : [fieldOf(orderBy)]),
        ...thenBy.map(({ field }) => fieldOf(field)),
        ...(factKey[0] ? factKey : shown),
      ];
      const selection = {
        cuts: cutsIn(where),
        order: order.map((field, at) => ({
          term: termIn(field, language),
          descending: at === 0 ? descending : (thenBy[at - 1]?.descending ?? false),
        })),
        limit: first ?? null,
        offset: offset ?? 0,
      };
      const rows = await explaining(star, read(shown, language, selection, signal));
      if (orderBy === null || isSingle(fieldOf(orderBy))) return rows;
      const message = `Facts cannot be ordered by ${quote(orderBy)}, as one fact may have several.`;
      throw new KuutioError('BAD_SELECTION', message);
    },
    async find(value, language, signal) {
      if (!factKey[0]) {
        const column = cube.factKey ? ` column ${quote(cube.factKey.key)}` : '';
        const message = `Cube ${quote(cube.key)} has no key${column}.`;
        throw new KuutioError('BAD_DATASET', message);
      }
      const match = { term: factKey[0].terms[0], value };
      const selection = {
        cuts: cutsIn([]),
        match,
        order: [],
        limit: 1,
        offset: 0,
      };
      const rows = read([...fields.values()], language, selection, signal).catch(
        (error: unknown) => (isNotOfType(error) ? [] : Promise.reject(error)),
      );
      return (await explaining(star, rows))[0] ?? null;
    },
  };
}

/** A level's key stays, since the keys of the members under it hold that too. */
function withoutLevels(fields: readonly Attribute[], levels: readonly StarLevel[]): Attribute[] {
  const hidden = new Set(
    levels.flatMap((level) =>
      termsOf(level).flatMap(({ sql }) => (sql === level.term.sql ? [] : sql)),
    ),
  );
  return fields.filter(({ terms }) => !terms.some(({ sql }) => hidden.has(sql)));
}

/** The SQLSTATEs of text that is no value of the column's type, such as `x` for an integer. */
function isNotOfType(error: unknown): boolean {
  return /^22(P02|003|007|008|021)$/.test(codeOf(error) ?? '');
}

function termIn({ terms }: Attribute, language: Language): Term {
  const choices = terms.map(({ lang }, at) => ({ ref: '', predicate: '', lang, value: `${at}` }));
  return required(terms[Number(propertyOf(choices, '', language))]);
}

/** A number that a double would change stays text. */
function parse(json: string | null | undefined): unknown {
  if (json == null) return null;
  const value: unknown = JSON.parse(json);
  if (typeof value !== 'number') return value;
  return Number.isFinite(value) && new Big(json).eq(value) ? value : json;
}
