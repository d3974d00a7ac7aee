import { connect } from 'node:net';
import type pg from 'pg';
import { z } from 'zod';

const Session = z.object({
  host: z.string(),
  port: z.number(),
  processID: z.int(),
  secretKey: z.int(),
});

const CANCEL_REQUEST = 80_877_102;
const PATIENCE_MS = 5000;

/** The process id that the server gave when the client connected. */
export function processIdOf(client: pg.Client): number {
  return Session.parse(client).processID;
}

/**
 * Asks the server to stop what a connection is running, with the protocol's CancelRequest. Unlike
 * `pg_cancel_backend`, that needs no free connection and finds its way through a pooler.
 */
export function requestCancel(client: pg.PoolClient): void {
  const { host, port, processID, secretKey } = Session.parse(client);
  const message = Buffer.alloc(16);
  [message.length, CANCEL_REQUEST, processID, secretKey].forEach((number, at) =>
    message.writeInt32BE(number, at * 4),
  );
  const socket = host.startsWith('/') ? connect(`${host}/.s.PGSQL.${port}`) : connect(port, host);
  socket.on('error', () => {}).setTimeout(PATIENCE_MS, () => socket.destroy());
  socket.unref().resume().end(message);
}
