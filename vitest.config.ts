import { defineConfig } from 'vitest/config';

/** What `npm run test:quick` leaves out: files that need the pages, start many commands or are slow. */
const SLOW = [
  'test/web/**',
  'test/catalogue/{leaks,usage}.test.ts',
  'test/cli/{classify,main,older-runs,runs,schema-changes}.test.ts',
  'test/cli/sync/**',
  'test/clients/{codegen,ids,starter-queries}.test.ts',
  'test/http/{caching,faults}.test.ts',
  'test/import/{limits,properties,real-files,table-runs,tables}.test.ts',
  'test/protocols/pages.test.ts',
  'test/providers/tiku-database.test.ts',
  'test/release/{data-folder,next-file}.test.ts',
  'test/sql/{binaries,embedded,full-disk}.test.ts',
  'test/sql/tls/**',
  'test/sql/scale/{gateways,replicas,shard-faults,shards}.test.ts',
  'test/star/{cuts.property,draft,fan-out.property,figures,files,fuzz,library,passwords.property,property}.test.ts',
  'test/summary/{check,examples}.test.ts',
  'test/wcs/wcs.test.ts',
];

export default defineConfig(({ mode }) => ({
  // Vite would load graphql's ES build and Node its CommonJS one, whose classes are not the same.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: mode === 'quick' ? SLOW : [],
    globalSetup: 'test/support/global-setup.ts',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000 } },
    maxWorkers: 2,
  },
}));
