import { MEASURE } from '../model/dataset.js';
import { columnOfChoice, tableOfForm, type Form } from '../sql/wcs-form.js';

export interface FormModelOptions {
  readonly name: string;
  readonly label: string;
  readonly schema: string;
  /** Without one, the model is of the database that Kuutio is served with. */
  readonly pgDsn?: string;
}

const RESERVED = ['formdef', 'receipt_time', 'channel', 'status', MEASURE];

// A right join shows the days and the forms that have no submissions.
const JOINS = [
  { name: 'dates', table: 'dates', master: 'receipt_time', detail: 'date', kind: 'right' },
  { name: 'channel', table: 'channel', master: 'channel_id', detail: 'id', kind: 'left' },
  { name: 'status', table: 'status', master: 'status_id', detail: 'id', kind: 'left' },
];

const DIMENSIONS = [
  {
    name: 'receipt_time',
    label: 'Date of receipt',
    type: 'date',
    join: ['dates'],
    value: 'dates.date',
  },
  { name: 'channel', label: 'Channel', type: 'string', join: ['channel'], value: 'channel.label' },
  {
    name: 'status',
    label: 'Status',
    type: 'string',
    join: ['status'],
    value: 'status.label',
    order_by: 'status.id',
  },
];

const MEASURES = [
  { name: 'count', label: 'Submissions', type: 'integer', expression: 'count({fact_table}.id)' },
  {
    name: 'avg_endpoint_delay',
    label: 'Mean time to a final status',
    type: 'duration',
    expression: 'avg({fact_table}.endpoint_delay)',
  },
];

const ALL_FORMS = {
  name: 'all_formdata',
  label: 'All forms',
  fact_table: 'formdata',
  key: 'id',
  joins: [
    { name: 'formdef', table: 'formdef', master: 'formdef_id', detail: 'id', kind: 'right' },
    ...JOINS,
  ],
  dimensions: [
    {
      name: 'formdef',
      label: 'Form',
      type: 'string',
      join: ['formdef'],
      value: 'formdef.slug',
      value_label: 'formdef.label',
      order_by: 'formdef.label',
    },
    ...DIMENSIONS,
  ],
  measures: MEASURES,
};

/** A Bi-Joe model of the tables that `replaceFormTables` makes. Its SQL holds no text from the site. */
export function modelOf(
  forms: readonly Form[],
  { name, label, schema, pgDsn }: FormModelOptions,
): object {
  return {
    name,
    label,
    pg_dsn: pgDsn,
    search_path: [schema],
    cubes: [ALL_FORMS, ...forms.map(cubeOf)],
  };
}

function cubeOf(form: Form): object {
  const table = tableOfForm(form);
  const taken = [...RESERVED, ...form.choices.map(({ varname }) => varname)];
  const free = (name: string): string => (taken.includes(name) ? free(`field_${name}`) : name);
  const fields = form.choices.map((choice) => ({
    name: RESERVED.includes(choice.varname) ? free(choice.varname) : choice.varname,
    label: choice.label,
    type: choice.type === 'bool' ? 'bool' : 'string',
    value: `${table}.${columnOfChoice(choice)}`,
  }));
  return {
    name: table,
    label: form.label,
    fact_table: table,
    key: 'id',
    joins: JOINS,
    dimensions: [...DIMENSIONS, ...fields],
    measures: MEASURES,
  };
}
