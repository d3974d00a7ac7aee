import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { readTableOfContents } from '../../../src/sql/headings.js';
import { listRuns } from '../../../src/sql/runs.js';
import { kuutio, onSchema, start } from '../../support/cli.js';
import { folderWith } from '../../support/files.js';
import { gatewayOn, newDatabase } from '../../support/gateway.js';

/** A table whose figure for the town `a` tells it from the others. */
export const px = (figure, more = '') => `CHARSET="ANSI";LANGUAGE="en";TITLE="Visits";
STUB="town";VALUES("town")="Eastby","Westby";CODES("town")="a","b";${more}
DATA=${figure} 1000;`;

export const csv = (figure) => `Town,Visits\nEastby,${figure}\nWestby,1000\n`;

export const config = (isProtected) =>
  `\uFEFF<?xml version="1.0"?>\r\n<settings><protection><isProtected>${isProtected}</isProtected></protection></settings>`;

export const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

/** A tree of files, and a schema of its own to sync it to. */
export function office(files, database = newDatabase()) {
  const folder = folderWith(files);
  const at = (name) => path.join(folder, name);
  const place = (name) => (mkdirSync(path.dirname(at(name)), { recursive: true }), at(name));
  const run = (...args) => kuutio([...args, ...onSchema(database.schema)]);
  /** Asks a new gateway, which cannot be behind. */
  async function data(query, options?) {
    const gateway = gatewayOn(database, { states: ['prod', 'deve'] });
    return gateway.data(query, options).finally(gateway.close);
  }
  async function attempt(...args) {
    const result = await run('sync', folder, ...args);
    const lines = result.stdout.split('\n').filter(Boolean);
    return { ...result, changes: lines.map((line) => line.split('\t').slice(0, 2).join(' ')) };
  }
  return {
    folder,
    database,
    at,
    run,
    data,
    attempt,
    begin: (...args) => start(['sync', folder, ...args, ...onSchema(database.schema)]),
    async sync(...args) {
      const result = await attempt(...args);
      expect(result).toMatchObject({ status: 0 });
      return result;
    },
    write: (name, content) => writeFileSync(place(name), content),
    move: (from, to) => renameSync(at(from), place(to)),
    remove: (name) => rmSync(at(name), { recursive: true }),
    runs: () => listRuns(database),
    contents: () => readTableOfContents(database),
    /** Eastby's figure in each dataset that a state serves. */
    async served(state = 'prod') {
      const { subjects } = await data(
        `{ subjects { key datasets { key cubes {
          slice(by: [{ dimension: "town" }]) { cells { value } } } } } }`,
        { path: `/${state}/en/graphql` },
      );
      return Object.fromEntries(
        subjects.flatMap((subject) =>
          subject.datasets.map(({ key, cubes }) => [
            `${subject.key}/${key}`,
            cubes[0].slice.cells.find(({ value }) => value !== null).value,
          ]),
        ),
      );
    },
  };
}
