import path from 'node:path';
import { checkDraft } from '../../src/import/import.js';
import { readDraft } from '../../src/import/read.js';
import { Report } from '../../src/import/report.js';
import { folderWith } from '../support/files.js';
import { gatewayOn, load, newDatabase } from '../support/gateway.js';

export const fileWith = (content, name = 'data.txt') =>
  path.join(folderWith({ [name]: content }), name);

/** What `kuutio check` says of a path, and the facts as `key key… = value status`. */
export async function check(source, options = {}) {
  const report = new Report();
  const draft = await readDraft(source, { subject: 's', key: 'd', ...options }, report);
  if (draft) await checkDraft(draft, report);
  const facts = [];
  for (const cube of report.count('error') === 0 ? draft.cubes : []) {
    for await (const batch of cube.facts(new Report())) {
      for (const { keys, value, status } of batch) {
        const place = keys.slice(0, cube.dimensions.length).join(' ');
        facts.push(`${place} = ${[value, status].filter(Boolean).join(' ')}`);
      }
    }
  }
  const of = (severity) =>
    report
      .lines()
      .filter((line) => line.startsWith(severity))
      .map((line) => line.slice(severity.length + 2));
  return { facts, errors: of('error'), warnings: of('warning') };
}

export const checkText = (content, options?) => check(fileWith(content), options);

const database = newDatabase();
let count = 0;

/** Imports a path, and gives ways to ask GraphQL about it. */
export async function imported(source, options = {}, name = `s/d${++count}`) {
  await load(database, name, source, options);
  const api = gatewayOn(database);
  const cube = async (fields, key?, lang = 'en') => {
    const query = `{ cube(path: "${key ? `${name}/${key}` : name}") { ${fields} } }`;
    return (await api.data(query, { path: `/graphql?lang=${lang}` })).cube;
  };

  /** Every cell that holds something, with its nodes in the order of the dimensions. */
  async function cells(key?) {
    const { dimensions } = await cube('dimensions { key nodes { key measure { key } } }', key);
    const by = dimensions.map((dimension) => {
      const nodes = dimension.nodes.filter((node) => dimension.key !== 'measure' || node.measure);
      const keys = JSON.stringify(nodes.map((node) => node.key));
      return `{ dimension: "${dimension.key}", keys: ${keys} }`;
    });
    const fields = 'raw value status nodes { code name sid dimension { key } }';
    return (await cube(`slice(by: [${by.join()}]) { cells(omit: EMPTY) { ${fields} } }`, key)).slice
      .cells;
  }

  /** The cells by their nodes' names, each as its stored value and any flag beside it. */
  async function figures(key?) {
    const entries = (await cells(key)).map(({ nodes, raw, status }) => [
      nodes.map((node) => node.name).join('|'),
      [...new Set([raw, status])].filter(Boolean).join(' '),
    ]);
    return Object.fromEntries(entries);
  }
  return { name, api, cube, cells, figures };
}
