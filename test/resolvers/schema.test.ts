import { existsSync, readFileSync } from 'node:fs';
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  isSpecifiedScalarType,
  parse,
  print,
} from 'graphql';
import { expect, test } from 'vitest';
import { schema } from '../../src/resolvers/schema.js';
import { realData, realFile } from '../support/files.js';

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

// The file lists additions alone, some of which are yet to be built, so it is no schema by itself.
test.skipIf(!promise || !existsSync(promise))(
  'a field that clients were promised has the promised type and arguments',
  () => {
    const pairs = parse(readFileSync(promise, 'utf8')).definitions.flatMap(
      ({ name, fields = [] }: any) =>
        fields.flatMap((field) => {
          const built = (schema.getType(name.value) as any)?.getFields()[field.name.value];
          const args = (field.arguments ?? []).map((arg) => [
            arg,
            built?.args.find((one) => one.name === arg.name.value),
          ]);
          return [[field, built], ...args].filter(([, found]) => found);
        }),
    );
    expect(pairs.length).toBeGreaterThan(10);
    expect(
      pairs.map(([, built]) => `${built.name}: ${built.type} = ${built.defaultValue}`),
    ).toEqual(
      pairs.map(
        ([{ name, type, defaultValue }]) =>
          `${name.value}: ${print(type)} = ${defaultValue?.value}`,
      ),
    );
  },
);
