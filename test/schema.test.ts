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

const promise = realData && realFile('../api.graphql');

test.skipIf(!promise || !existsSync(promise))(
  'the schema holds all that clients were promised',
  () => {
    const promised = buildSchema(readFileSync(promise, 'utf8'));
    const changedDefaults = findDangerousChanges(promised, schema).filter(({ type }) =>
      type.includes('DEFAULT'),
    );
    expect([...findBreakingChanges(promised, schema), ...changedDefaults]).toEqual([]);
  },
);
