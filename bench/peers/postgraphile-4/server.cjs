const { createServer } = require('node:http');
const { postgraphile } = require('postgraphile');
const filter = require('postgraphile-plugin-connection-filter');

const handle = postgraphile(process.env.DATABASE_URL, 'peers', {
  appendPlugins: [filter],
  simpleCollections: 'only',
  disableQueryLog: true,
  disableDefaultMutations: true,
});
const server = createServer(handle).listen(0, '127.0.0.1', () =>
  console.log(`http://127.0.0.1:${server.address().port}/graphql`),
);
