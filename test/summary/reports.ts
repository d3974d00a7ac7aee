import { careWith } from '../support/care.js';
import { serving } from '../support/gateway.js';

/** A summary over the small dataset, naming nodes in English. */
export const summary = (body, attributes = '') =>
  `<summary ${attributes}><lang define="yes">en</lang><title>Report</title><fact>fact_care</fact>${body}</summary>`;

export const show = (kind, body = '', { type = '', own = '' } = {}) =>
  `<presentation ${own}><type ${type}>${kind}</type>${body}</presentation>`;

export const info = (content, rule?) =>
  show('info', `<content>${content}</content>${rule ? `<rule>${rule}</rule>` : ''}`);

export const select = (id, dimension, body = '', attributes = '') =>
  `<select id="${id}" ${attributes}><dim>${dimension}</dim>${body}</select>`;

export const YEAR = select('year', 'time', '<stage>year</stage><default>:last:</default>');
export const IN_YEAR = '<filterref>year</filterref>';
export const REGIONS = '<dim>area</dim><stage>region</stage>';
export const TOWNS = '<dim>area</dim><stage>town</stage>';

/** All that a page needs. */
export const EVERYTHING = `title subject note link
  filters { key hidden multiple searchable selected { key }
    steps { name parameter options { key name } selected { key } } }
  drills { parameter nodes { key } trail { key } }
  presentations { key __typename
    ... on BrokenPresentation { message }
    ... on TextPresentation { textKind content }
    ... on ChartPresentation { kind slice { texts axes { nodes { key } } } categories { node { key } }
      series { name figures { cell { text } lower { text } upper { text } sampleSize { text } width { text } } }
      map { shapes classes { from to label keys } } }
    ... on TablePresentation { table { columns { key } rows { nodes { key } cells { text } } } } }`;

const keys = (nodes) => nodes.map(({ key }) => key).join(' ');

/** A presentation as a few short lines: its headings, and then each row's figures. */
export function sketch({ message, content, table, categories, series }: any) {
  const line = (name, cells) => `${name}: ${cells.map(({ text }) => text ?? '-').join(' ')}`;
  if (table) {
    const rows = table.rows.map(({ nodes, cells }) => line(keys(nodes), cells));
    return [table.columns.map(keys).join(' | '), ...rows];
  }
  if (!series) return message ?? content;
  return [
    keys(categories.map(({ node }) => node)),
    ...series.map(({ name, figures }) =>
      line(
        name,
        figures.map(({ cell }) => cell),
      ),
    ),
  ];
}

/** A gateway over the small dataset with summaries, given as key to XML, and any other files. */
export async function reports(summaries, { files, options, ...lines }: any = {}) {
  const xml = Object.entries(summaries).map(([key, text]) => [`${key}.xml`, text]);
  const api = await serving(
    { 'health/care': { ...careWith(lines), ...Object.fromEntries(xml), ...files } },
    options,
  );
  const query = (key, args?, fields = EVERYTHING) =>
    `{ summary(path: "health/care/${key}") { view${args ? `(${args})` : ''} { ${fields} } } }`;
  const view = async (key, args?, fields?, options?) =>
    (await api.data(query(key, args, fields), options)).summary.view;
  return {
    ...api,
    query,
    view,
    sketches: async (key, args?, options?) =>
      (await view(key, args, undefined, options)).presentations.map(sketch),
    refusal: (key, args?, fields?, options?) => api.error(query(key, args, fields), options),
  };
}
