// Takes a measure's SQL apart into calls of aggregate functions, and finds the rows that each counts.
import { joinsOf, type AggregateCall, type Join } from '../../model/star.js';
import { findOutermost, textBetween, tokensOf, type Token } from './tokens.js';

/** A joined table, or null for the fact table. */
export type Table = Join | null;

/** The tables that some SQL can name, with the names of their columns. */
export type ColumnsByTable = ReadonlyMap<Table, ReadonlySet<string>>;

export interface ColumnUse extends Token {
  readonly table: Table;
}

export interface Call extends AggregateCall {
  readonly type: string;
  readonly columns: readonly ColumnUse[];
  readonly joins: readonly Join[];
  /**
   * It counts each combination of these tables' rows once. They are the tables that its value comes
   * from, and those that link them.
   */
  readonly counts: readonly Table[];
  /** The SQL that only decides which value a row gives, such as the test of a CASE. */
  readonly conditions: readonly string[];
  /** Set where it is no more than `name(argument)`. */
  readonly simple?: { readonly name: string; readonly argument: string };
}

const AGGREGATE =
  /^(sum|count|avg|min|max|every|mode|corr|variance|stddev|(stddev|var|covar)_(pop|samp)|(bool|bit)_(and|or)|percentile_(cont|disc)|regr_\w+|(array|string)_agg)$/;

/** SQL as its calls and the text between them. What cannot be taken apart safely is one call. */
export function splitCalls(sql: string, tables: ColumnsByTable): (string | AggregateCall)[] {
  const tokens = tokensOf(sql);
  const whole = [{ sql, nonadditive: [] }];
  const pieces: (string | AggregateCall)[] = [];
  if (tokens.some(({ word }) => word === 'select' || word === 'over')) return whole;
  const closing = (open: number): number => findOutermost(tokens, open + 1, [')']);
  let done = 0;
  for (let at = 0; at < tokens.length; at++) {
    const [token, next] = [tokens[at], tokens[at + 1]];
    if (!token || !AGGREGATE.test(token.word) || next?.word !== '(') {
      // A column outside the known aggregates is inside one of the database's own.
      if (columnAt(tokens, at, tables) || (token?.word === '(' && next?.word === '*')) return whole;
      continue;
    }
    at = closing(at + 1);
    if (tokens[at + 1]?.word === 'within') at = closing(at + 3);
    if (tokens[at + 1]?.word === 'filter') at = closing(at + 2);
    const end = tokens[at]?.end ?? sql.length;
    pieces.push(sql.slice(done, token.start), {
      sql: sql.slice(token.start, end),
      nonadditive: [],
    });
    done = end;
  }
  return pieces.length > 0 ? [...pieces, sql.slice(done)] : whole;
}

export function analyseCall(call: AggregateCall, tables: ColumnsByTable): Omit<Call, 'type'> {
  const tokens = tokensOf(call.sql);
  const hasSubquery = tokens.some(({ word }) => word === 'select');
  const columns = hasSubquery ? [] : tokens.flatMap((_, at) => columnAt(tokens, at, tables) ?? []);
  const routes = (uses: readonly ColumnUse[]): Join[][] =>
    uses.map(({ table }) => (table ? [...table.after, table] : []));
  const joins = joinsOf(routes(columns).map((route) => ({ joins: route })));

  const tests = conditionsIn(tokens);
  const isValue = ({ start }: Token): boolean =>
    !tests.some(([from, to]) => tokens.slice(from, to).some((one) => one.start === start));
  const sources = routes(columns.filter(isValue));
  const shared = (sources[0] ?? []).filter((one) => sources.every((route) => route.includes(one)));
  const below = sources.length > 0 ? sources.flat().filter((one) => !shared.includes(one)) : joins;

  const isSimple =
    tokens[1]?.word === '(' &&
    findOutermost(tokens, 2, [')', ',', 'order', 'distinct', 'all']) === tokens.length - 1;
  const argument = textBetween(call.sql, tokens, 2, tokens.length - 1);
  return {
    ...call,
    columns,
    joins,
    counts: [shared.at(-1) ?? null, ...new Set(below)],
    conditions: tests.map(([from, to]) => textBetween(call.sql, tokens, from, to)),
    simple: isSimple && !hasSubquery ? { name: tokens[0]?.word ?? '', argument } : undefined,
  };
}

function columnAt(
  tokens: readonly Token[],
  at: number,
  tables: ColumnsByTable,
): ColumnUse | undefined {
  const [token, before, after] = [tokens[at], tokens[at - 1]?.word, tokens[at + 1]?.word];
  const [column, owner] = token?.names.toReversed() ?? [];
  if (!token || column === undefined || after === '(') return undefined;
  const isType = before === '::' || before === 'as' || after?.startsWith("'");
  if (isType || tokens[at - 2]?.word === 'extract') return undefined;
  const table = [...tables].find(([one, columns]) =>
    owner === undefined ? columns.has(column) : one && tokensOf(one.alias)[0]?.names[0] === owner,
  )?.[0];
  return table === undefined && owner === undefined
    ? undefined
    : { ...token, table: table ?? null };
}

/** The tests of each CASE and FILTER, each as its first token and the one after its last. */
function conditionsIn(tokens: readonly Token[]): [number, number][] {
  const found: [number, number][] = [];
  const isInside = (at: number): boolean => found.some(([from, to]) => from <= at && at < to);
  tokens.forEach(({ word }, at) => {
    const next = tokens[at + 1]?.word;
    const ends = word === 'where' ? [')'] : word === 'when' ? ['then'] : ['when'];
    const starts = word === 'where' || word === 'when' || (word === 'case' && next !== 'when');
    if (starts && !isInside(at)) found.push([at + 1, findOutermost(tokens, at + 1, ends)]);
  });
  return found;
}
