// Runs the recipe of docs/clients.md as it is written there, against a gateway on a port of its own.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, expect, test } from 'vitest';
import { careWith } from '../support/care.js';
import { folderWith } from '../support/files.js';
import { serving } from '../support/gateway.js';

const odd = ['a', 'A', '80+', '2024', 'null', 'a_b', 'aB'];
const api = await serving({
  'demo/gapminder': 'examples/gapminder',
  'odd/keys': careWith({
    tree: odd.map((key) => `${key};north;area;town;urn:area:${key}`).join('\n'),
  }),
});
const server = createServer(api.gateway.handle).listen(0, '127.0.0.1');
await once(server, 'listening');
afterAll(() => void server.close());

const doc = readFileSync('docs/clients.md', 'utf8');
const shown = (file) => new RegExp(`\`\`\`ts\n(// ${file}\n[^]*?)\`\`\``).exec(doc)[1];

/** Each `@ts-expect-error` shows that a type is not `any`. */
const usingOwn = (cube, prefix, nodes, measure) => `
  import type { ResultOf, VariablesOf } from '@graphql-typed-document-node/core';
  import { graphql } from './gql';
  const Rows = graphql(\`query Rows($area: ${prefix}_Area_Selection, $omit: Omit, $lang: Locale) {
    rows: ${cube}(area: $area, omit: $omit, lang: $lang) { time { id period { start } } figure: ${measure} } }\`);
  export const right: VariablesOf<typeof Rows> = { area: { nodes: ${JSON.stringify(nodes)} }, omit: 'EMPTY', lang: 'fi' };
  // @ts-expect-error
  export const wrong: VariablesOf<typeof Rows> = { area: { nodes: ['nowhere'] } };
  declare const row: ResultOf<typeof Rows>['rows'][number];
  export const parts: [string | undefined, number | null | undefined] = [row.time.period?.start, row.figure];
  // @ts-expect-error
  export const day: number | undefined = row.time.period?.start;`;

test.each([
  [
    '/graphql',
    `${shown('src/figures.ts')}
    // @ts-expect-error
    export const wrong: VariablesOf<typeof Figures> = { by: [{ dimension: 'area', first: 'ten' }] };
    // @ts-expect-error
    export const updated = (data: ResultOf<typeof Figures>): number | null | undefined => data.cube?.updatedAt;`,
  ],
  ['/prod/en/demo/gapminder/graphql', usingOwn('people', 'People', ['FI'], 'population')],
  ['/prod/en/odd/keys/graphql', usingOwn('care', 'Care', ['a', 'A', '_n2024'], 'patients')],
])('the documented recipe gives types for %s that compile', async (endpoint, source) => {
  const url = `http://127.0.0.1:${(server.address() as any).port}${endpoint}`;
  const config = shown('codegen.ts').replace('http://127.0.0.1:8080/graphql', url);
  expect(config).toContain(url);
  const cwd = folderWith({ 'codegen.ts': config, 'src/figures.ts': source, 'package.json': '{}' });
  symlinkSync(path.resolve('node_modules'), path.join(cwd, 'node_modules'));
  await promisify(execFile)(path.resolve('node_modules/.bin/graphql-codegen'), { cwd });

  const program = ts.createProgram([path.join(cwd, 'src/figures.ts')], {
    strict: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Preserve,
    lib: ['lib.es2022.d.ts'],
    types: [],
  });
  const faults = ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  expect(faults).toEqual([]);
});
