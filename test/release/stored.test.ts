import { readFileSync } from 'node:fs';
import pg from 'pg';
import { beforeAll, describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { kuutio, onSchema } from '../support/cli.js';
import { gatewayOn, newDatabase, newSchema } from '../support/gateway.js';
import { IMPORTS, questions } from './questions.js';

const recorded = (name) => readFileSync(new URL(`recorded/${name}`, import.meta.url), 'utf8');
const { given, answers, runs, usage } = JSON.parse(recorded('answers.json'));

const schema = newSchema();
const printed = async (...args) =>
  JSON.parse((await kuutio([...args, '--json', ...onSchema(schema)])).stdout);

beforeAll(async () => {
  const client = new pg.Client(inject('databaseUrl'));
  await client.connect();
  await client.query(recorded('tables.sql').replaceAll('amor_prod', schema));
  await client.end();
});

function answersAsTheReleaseDid() {
  let asking;
  beforeAll(() => {
    const options = { states: ['prod', 'test'], usageLog: 'off' };
    asking = questions(gatewayOn(newDatabase(schema), options).fetch, given);
  });

  test.each(Object.keys(answers))('give %s', async (name) => {
    // The token has expired since.
    vi.useFakeTimers({ toFake: ['Date'], now: new Date(given.at), shouldAdvanceTime: true });
    onTestFinished(() => void vi.useRealTimers());
    expect(await asking[name]()).toEqual(answers[name]);
  });
}

describe('the tables that the release wrote', () => {
  answersAsTheReleaseDid();

  test('list their runs and their usage', async () => {
    expect(await printed('runs')).toMatchObject(runs);
    expect(await printed('usage', '--days', '36500')).toMatchObject(usage);
  });
});

describe('the same tables, once today’s code has imported into them,', () => {
  beforeAll(async () => {
    const outcome = await kuutio(['import', ...IMPORTS[2], '--state', 'deve', ...onSchema(schema)]);
    if (outcome.status !== 0) throw new Error(outcome.stderr);
  });

  answersAsTheReleaseDid();

  test('have a new run with the names and ids of the old', async () => {
    const api = gatewayOn(newDatabase(schema), { states: ['deve'] });
    const inDeve = questions((_, init) => api.fetch('/deve/en/graphql', init), given);
    const name = "a summed table's names and ids";
    expect(await inDeve[name]()).toEqual(answers[name]);
  });
});
