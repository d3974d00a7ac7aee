import { writeFileSync } from 'node:fs';
import { printSchema } from 'graphql';
import { schema } from '../src/resolvers/schema.js';

writeFileSync(new URL('../schema/schema.graphql', import.meta.url), `${printSchema(schema)}\n`);
