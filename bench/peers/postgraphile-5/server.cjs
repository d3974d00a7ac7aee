// Node 20 lacks this.
Promise.withResolvers ??= function withResolvers() {
  const settlers = {};
  const promise = new Promise((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  return { promise, ...settlers };
};

const { createServer } = require('node:http');
const { postgraphile } = require('postgraphile');
const { makePgService } = require('postgraphile/adaptors/pg');
const { grafserv } = require('postgraphile/grafserv/node');
const { PostGraphileAmberPreset } = require('postgraphile/presets/amber');
const { PostGraphileConnectionFilterPreset } = require('postgraphile-plugin-connection-filter');

const graphile = postgraphile({
  extends: [PostGraphileAmberPreset, PostGraphileConnectionFilterPreset],
  // It would refuse to filter a view, which has no index of its own.
  disablePlugins: ['PgIndexBehaviorsPlugin'],
  pgServices: [
    makePgService({
      connectionString: process.env.DATABASE_URL,
      schemas: ['peers'],
      pubsub: false,
    }),
  ],
  schema: { defaultBehavior: '-connection +list' },
});
const server = createServer();
void graphile
  .createServ(grafserv)
  .addTo(server)
  .then(() =>
    server.listen(0, '127.0.0.1', () =>
      console.log(`http://127.0.0.1:${server.address().port}/graphql`),
    ),
  );
