import pg from 'pg';

/** Values of PostgreSQL's run-time parameters, by name. */
export type Settings = Readonly<Record<string, string>>;

/** It gives no rows, so that the driver takes all that come for those of the statement after it. */
const SET_LOCALLY = 'SELECT FROM json_each_text($1) WHERE set_config(key, value, true) IS NULL';

type Callback<Row extends pg.QueryResultRow> = (
  error: Error | null | undefined,
  result: pg.QueryResult<Row>,
) => void;

/**
 * A statement with settings that end with it. Both are sent before one Sync message, which makes
 * them one transaction and one round trip. A setting of the session would be left, behind a pooler,
 * to whichever client got that session next.
 */
export function withLocalSettings<Row extends pg.QueryResultRow>(
  config: pg.QueryConfig,
  settings: Settings,
  callback: Callback<Row>,
): pg.Submittable {
  const extended = { ...config, queryMode: 'extended' };
  const query = new pg.Query<Row>(extended, (error, results) =>
    callback(error, [results].flat().at(-1) ?? results),
  );
  const submit = query.submit.bind(query);
  query.submit = (connection) => {
    connection.stream.cork();
    try {
      connection.parse({ name: '', text: SET_LOCALLY, types: [] }, true);
      connection.bind({ values: [JSON.stringify(settings)] }, true);
      connection.execute({}, true);
      return submit(connection);
    } finally {
      connection.stream.uncork();
    }
  };
  return query;
}
