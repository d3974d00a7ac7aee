Object.assign(process.env, {
  CUBEJS_TELEMETRY: 'false',
  CUBEJS_DB_QUERY_LIMIT: '1000000',
  CUBEJS_CONCURRENCY: '10',
});

const { PostgresDriver } = require('@cubejs-backend/postgres-driver');
const { CubejsServerCore } = require('@cubejs-backend/server-core');
const express = require('express');

const MODEL = `cube('facts', {
  sql_table: 'peers.facts',
  dimensions: {
    areaKey: { sql: 'area_key', type: 'string' },
    timeKey: { sql: 'time_key', type: 'string' },
    ageKey: { sql: 'age_key', type: 'string' },
    val: { sql: 'val', type: 'string' },
  },
});`;

const core = new CubejsServerCore({
  apiSecret: 'bench',
  telemetry: false,
  devServer: false,
  cacheAndQueueDriver: 'memory',
  scheduledRefreshTimer: false,
  dbType: 'postgres',
  logger: () => {},
  checkAuth: (request) => void (request.securityContext = {}),
  driverFactory: () =>
    new PostgresDriver({ connectionString: process.env.DATABASE_URL, maxPoolSize: 10 }),
  repositoryFactory: () => ({
    localPath: () => __dirname,
    dataSchemaFiles: async () => [{ fileName: 'facts.js', content: MODEL }],
  }),
});
const app = express().use(express.json({ limit: '10mb' }));
void core.initApp(app).then(() => {
  const server = app.listen(0, '127.0.0.1', () =>
    console.log(`http://127.0.0.1:${server.address().port}/cubejs-api/graphql`),
  );
});
