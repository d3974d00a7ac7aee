import { existsSync, readFileSync } from 'node:fs';
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  isSpecifiedScalarType,
} from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../src/resolvers/schema.js';
import { realData, realFile } from './support/files.js';

test('every type, field, argument and enum value has a description', () => {
  const types = Object.values<any>(schema.getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const parts = types.flatMap((type) => [
    [type.name, type],
    ...[...Object.values<any>(type.getFields?.() ?? {}), ...(type.getValues?.() ?? [])].flatMap(
      (field) => [
        [`${type.name}.${field.name}`, field],
        ...(field.args ?? []).map((arg) => [`${type.name}.${field.name}(${arg.name})`, arg]),
      ],
    ),
  ]);
  expect(parts.length).toBeGreaterThan(200);
  expect(parts.filter(([, part]) => !part.description).map(([name]) => name)).toEqual([]);
});

function breaksOf(file) {
  const earlier = buildSchema(readFileSync(file, 'utf8'));
  const changedDefaults = findDangerousChanges(earlier, schema).filter(({ type }) =>
    type.includes('DEFAULT'),
  );
  return [...findBreakingChanges(earlier, schema), ...changedDefaults];
}

test('nothing of the released schema is broken', () => {
  expect(breaksOf('schema/released.graphql')).toEqual([]);
});

const promise = realData && realFile('../api.graphql');

test.skipIf(!promise || !existsSync(promise))(
  'the schema holds all that clients were promised',
  () => {
    expect(breaksOf(promise)).toEqual([]);
  },
);
