// What is asked of the stored datasets, of the release when recording and of today's code in tests.
import { fileURLToPath } from 'node:url';

const file = (name) => fileURLToPath(new URL(`files/${name}`, import.meta.url));
const SUMMED = ['--as', 'culture/loans', '--hierarchy', 'Region,Town', '--sum'];

/** The arguments of each `kuutio import`. */
export const IMPORTS = [
  [file('clinics'), '--as', 'health/clinics', '--state', 'prod'],
  [file('harvest.px'), '--as', 'farming/harvest', '--state', 'prod'],
  [file('loans.csv'), ...SUMMED, '--state', 'prod'],
  [file('loans-revised.csv'), ...SUMMED, '--state', 'test'],
];

const NODE = 'key sid ref code name level { key } parent { key }';
const SHAPE = `path dimensions { key name nodes { ${NODE} } } measures { key decimals unit }`;
const VISITS = `{ cube(path: "health/clinics") {
  slice(by: [{ dimension: "area", level: "town" }, { dimension: "time" }],
        where: [{ dimension: "measure", keys: ["visits"] }]) {
    cells { nodes { key } value text status } } } }`;
const loans = (version) => `{ cube(path: "culture/loans" ${version}) {
  cell { value drill(by: { dimension: "region" }) { nodes { name } value
    drill(by: { dimension: "year" }) { nodes { name } value } } } } }`;

export const UNLOCK =
  'mutation { unlock(path: "health/clinics", password: "east-only") { token } }';
export const LINK = `{ cube(path: "farming/harvest") {
  slice(by: [{ dimension: "crop", codes: ["01", "02"] }, { dimension: "year" }]) {
    download(format: CSV) } } }`;
export const SIDS = `{ cube(path: "health/clinics") {
  area: nodes(select: { dimension: "area", keys: ["land"] }) { sid }
  year: nodes(select: { dimension: "time", keys: ["y2022"] }) { sid }
  measure: nodes(select: { dimension: "measure", keys: ["visits"] }) { sid } } }`;

export const withPassword = (password) => ({ authorization: `Basic ${btoa(`:${password}`)}` });

/** `send` takes a path and what `fetch` takes. The rest is what the release gave its clients. */
export function questions(send, { token, link, sids }) {
  const graphql = (query, headers?) => async () => {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query }),
    };
    const { data, errors } = await (await send('/graphql', init)).json();
    return errors ? errors.map(({ extensions }) => extensions?.code) : data;
  };
  const get = (path, headers?) => async () => {
    const response = await send(path, { headers });
    if (!response.ok) return response.status;
    return path.includes('.json?') ? response.json() : (await response.text()).split(/\r?\n/);
  };
  const whole = withPassword('whole-cube');
  const tiku = '/prod/fi/health/clinics/fact_visits';
  const selectors = 'search=id&row=area-east&column=time-y2022.y2023&filter=measure-visits';

  return {
    'the runs and their states': graphql(
      '{ subjects { key datasets { path runId runs { runId states } cubes { key locked } } } }',
    ),
    "a hydra folder's names and ids": graphql(
      `{ cube(path: "health/clinics") { ${SHAPE} name fi: name(lang: "fi") property(predicate: "source") } }`,
      whole,
    ),
    "figures, markers and flags, by the cube's password": graphql(VISITS, whole),
    "only a region's towns, by its password": graphql(VISITS, withPassword('west-only')),
    "only a region's towns, by a token": graphql(VISITS, { authorization: `Bearer ${token}` }),
    'no figures without a password': graphql(VISITS),
    'a stored total, rounded': graphql(
      `
        {
          cube(path: "health/clinics") {
            cell(
              at: [{ dimension: "time", keys: ["y2023"] }, { dimension: "measure", keys: ["wait"] }]
            ) {
              value
              text
              formatted(lang: "fi")
            }
          }
        }
      `,
      whole,
    ),
    'a summary': graphql(
      `
        {
          summary(path: "health/clinics/regions") {
            view {
              title
              presentations {
                key
                ... on ChartPresentation {
                  kind
                  categories {
                    node {
                      name
                    }
                  }
                  series {
                    figures {
                      cell {
                        value
                      }
                    }
                  }
                }
              }
            }
          }
        }
      `,
      whole,
    ),
    "a PX file's names and ids, its years newest first": graphql(
      `{ cube(path: "farming/harvest") { ${SHAPE} name } }`,
    ),
    "a PX file's figures, its ELIMINATION value the default": graphql(`
      {
        cube(path: "farming/harvest") {
          all: slice(by: [{ dimension: "crop" }, { dimension: "year" }]) {
            texts
          }
          cell(at: [{ dimension: "year", codes: ["2023"] }]) {
            value
            nodes {
              name
            }
          }
        }
      }
    `),
    "a summed table's names and ids": graphql(`{ cube(path: "culture/loans") { ${SHAPE} } }`),
    'the sums of the run in prod': graphql(loans('')),
    'the sums of the run in test': graphql(loans('state: TEST')),
    'a download link': get(`/${link.replace(/^\.?\//, '')}`),
    "tiku's JSON": get(`${tiku}.json?${selectors}`, whole),
    "tiku's CSV": get(`${tiku}.csv?${selectors}`, whole),
    "tiku's CSV by a node's sid": get(
      `${tiku}.csv?row=area-${sids.area}&filter=measure-${sids.measure}&column=time-${sids.year}.`,
      whole,
    ),
    "tiku's URLs without a password": get(`${tiku}.csv?${selectors}`),
  };
}
