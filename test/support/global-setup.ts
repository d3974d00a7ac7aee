import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { startEmbedded } from '../../src/sql/embedded/embedded.js';

/** Starts one real PostgreSQL for the whole run. Each test file works in schemas of its own. */
export default async function setup({ provide }) {
  const folder = mkdtempSync(path.join(tmpdir(), 'kuutio-test-'));
  const embedded = await startEmbedded(folder);
  const { host, password } = embedded.connection;
  provide('folder', folder);
  provide(
    'databaseUrl',
    `postgres://kuutio:${String(password)}@${encodeURIComponent(host)}/postgres`,
  );
  if (!process.env.KUUTIO_TEST_DATA) {
    console.warn('KUUTIO_TEST_DATA is not set, so the tests on real files are skipped.');
  }
  return async () => {
    await embedded.release();
    rmSync(folder, { recursive: true, force: true });
  };
}
