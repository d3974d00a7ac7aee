import { copyInto, copyLines } from './copy.js';
import type { Transaction } from './database.js';
import { identifier, join, sql, type Sql } from './sql.js';
import { columnOfChoice, tableOfForm, type Form, type Submission } from './wcs-form.js';

/** Matches the name of every table that is made here. */
export const FORM_TABLES = /^(formdata|formdata_.*|formdef|dates|channel|status)$/;

const FACT_COLUMNS = sql`id integer NOT NULL, formdef_id integer NOT NULL, receipt_time date NOT NULL,
  channel_id integer NOT NULL, status_id integer, endpoint_delay interval`;

type Row = readonly (string | null)[];

/** Makes the star schema of some forms in a schema that is empty. */
export async function createFormTables(
  tx: Transaction,
  schema: string,
  forms: readonly Form[],
): Promise<void> {
  const create = async (name: string, columns: Sql, rows: Iterable<Row>): Promise<void> => {
    const table = identifier(schema, name);
    await tx.query(sql`CREATE TABLE ${table} (${columns})`);
    await copyInto(tx, table, copyLines(rows));
    await tx.query(sql`ANALYZE ${table}`);
  };
  const submissions = forms.flatMap((form) => form.submissions);
  const channels = numbered(submissions.map(({ channel }) => channel));
  const statuses = numbered([
    ...forms.flatMap((form) => form.statuses),
    ...submissions.flatMap(({ status }) => status ?? []),
  ]);

  const formdefs = forms.map(({ slug, label }, at) => [String(at + 1), slug, label]);
  await create(
    'formdef',
    sql`id integer PRIMARY KEY, slug text NOT NULL, label text NOT NULL`,
    formdefs,
  );
  await create('channel', sql`label text NOT NULL, id integer PRIMARY KEY`, channels);
  await create('status', sql`label text NOT NULL, id integer PRIMARY KEY`, statuses);
  await create('dates', sql`date date PRIMARY KEY`, daysOf(submissions));

  const ids = new Map(submissions.map((submission, at) => [submission, String(at + 1)]));
  function* factsOf(
    chosen: readonly Form[],
    more: (submission: Submission) => Row,
  ): Generator<Row> {
    for (const form of chosen) {
      const formdef = String(forms.indexOf(form) + 1);
      for (const submission of form.submissions) {
        const { date, channel, status, delaySeconds } = submission;
        const keys = [
          ids.get(submission),
          formdef,
          date,
          channels.get(channel),
          status && statuses.get(status),
        ];
        yield [
          ...keys.map((key) => key ?? null),
          delaySeconds === null ? null : `${delaySeconds} seconds`,
          ...more(submission),
        ];
      }
    }
  }
  await create(
    'formdata',
    FACT_COLUMNS,
    factsOf(forms, () => []),
  );
  for (const form of forms) {
    const fields = form.choices.map(
      (choice) =>
        sql`${identifier(columnOfChoice(choice))} ${choice.type === 'bool' ? sql`boolean` : sql`text`}`,
    );
    await create(
      tableOfForm(form),
      join([FACT_COLUMNS, ...fields]),
      factsOf([form], ({ values }) => values),
    );
  }
}

function numbered(labels: readonly string[]): Map<string, string> {
  return new Map([...new Set(labels)].map((label, at) => [label, String(at + 1)]));
}

/** Every day from the first receipt to the last. */
function* daysOf(submissions: readonly Submission[]): Generator<Row> {
  const dates = [...new Set(submissions.map(({ date }) => date))].sort();
  const last = new Date(dates.at(-1) ?? NaN);
  for (const day = new Date(dates[0] ?? NaN); day <= last; day.setUTCDate(day.getUTCDate() + 1)) {
    yield [day.toISOString().slice(0, 10)];
  }
}
