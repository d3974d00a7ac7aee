import { createServer } from 'node:http';
import { createGateway } from 'kuutio';
import { tableProvider } from './provider.js';

const provider = tableProvider({ connectionString: process.env.DATABASE_URL }, console);
// Without `liveCache: 0`, an answer from before a change may be given for two seconds more.
const gateway = createGateway({ providers: [provider], liveCache: 0 });

const server = createServer((request, response) => gateway.handle(request, response));
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/graphql`);
});
