import { createHash, createHmac, scrypt, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from './maps.js';

/**
 * `$scrypt$ln=<log2 N>,r=<r>,p=<p>[,data=<data>]$<salt>$<hash>`, in base64 without padding: the PHC
 * format. With `data`, the hash is the HMAC-SHA-256 of that under the scrypt key, not the key itself.
 */
const HASH =
  /^(\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)(?:,data=([\w+/-]+))?\$([\w+/-]+))\$([\w+/-]{43})$/;
const COST = 'ln=15,r=8,p=1';
const MAX_MEMORY = 256 * 1024 * 1024;
const NONE = Buffer.alloc(0);

export function isHashed(stored: string): boolean {
  return stored.startsWith('$scrypt$');
}

/** Whether a value that claims to be a hash is one that a password can match. */
export function isValidHash(stored: string): boolean {
  return HASH.test(stored);
}

/**
 * Returns a function that hashes a dataset's passwords. The salt comes from a random secret of the
 * database, so that checking a guess costs one derivation however many nodes and datasets are
 * locked. `data` comes from the path too, so that two datasets' hashes do not show a shared password.
 */
export function passwordHasher(
  secret: string,
  path: string,
): (password: string) => Promise<string> {
  const from = (label: string): string => toBase64(hmac(secret, label).subarray(0, 16));
  const head = `$scrypt$${COST},data=${from(`dataset ${path}`)}$${from('password salt')}`;
  return async (password) => {
    const hash = await hashLike(password, `${head}$${toBase64(Buffer.alloc(32))}`, (work) =>
      work(),
    );
    return `${head}$${toBase64(hash)}`;
  };
}

/** Whether two stored passwords are sure to be the same text if they are the same password. */
export function areComparable(a: string, b: string): boolean {
  return HASH.exec(a)?.[1] === HASH.exec(b)?.[1];
}

/** Those of the stored passwords, plain or hashed, that a guess matches. An empty guess fails. */
export async function matchPasswords(guess: string, stored: Iterable<string>): Promise<string[]> {
  const matches: string[] = [];
  if (guess === '') return matches;
  const digest = sha256(guess);
  const inTurn: Schedule = (work) => takeTurn(digest.toString('base64'), () => takeTurn(ALL, work));
  const hashes = new Map<string | undefined, Promise<Buffer>>();
  for (const one of stored) {
    const parts = HASH.exec(one);
    const [given, expected] = isHashed(one)
      ? [
          await getOrCreate(hashes, parts?.[1], () => hashLike(guess, one, inTurn)),
          Buffer.from(parts?.[7] ?? '', 'base64'),
        ]
      : [digest, sha256(one)];
    if (given.length > 0 && given.length === expected.length && timingSafeEqual(given, expected)) {
      matches.push(one);
    }
  }
  return matches;
}

export function sha256(text: string): Buffer {
  return createHash('sha256').update(text.normalize()).digest();
}

function hmac(key: string | Buffer, text: string): Buffer {
  return createHmac('sha256', key).update(text).digest();
}

function toBase64(bytes: Buffer): string {
  return bytes.toString('base64').replaceAll('=', '');
}

type Schedule = (work: () => Promise<Buffer>) => Promise<Buffer>;

const ALL = '';
const queues = new Map<string, Promise<Buffer>>();

/**
 * Guesses are derived one at a time, so they never fill the threads that compression and files need.
 * Each first waits in a queue of its own, so one that has many salts to try lets the others pass.
 */
function takeTurn(queue: string, work: () => Promise<Buffer>): Promise<Buffer> {
  const turn = (queues.get(queue)?.then(work) ?? work()).finally(() => {
    if (queues.get(queue) === turn) queues.delete(queue);
  });
  queues.set(queue, turn);
  return turn;
}

// A script sends its password with every request, and a derivation is slow on purpose.
const derived = new LRUCache<string, Promise<Buffer>>({ max: 10_000 });

/** Hashes a password with the salt and cost of a hash. Empty if that is malformed or too costly. */
async function hashLike(password: string, hash: string, schedule: Schedule): Promise<Buffer> {
  const [, , ln, r, p, data, salt] = HASH.exec(hash) ?? [];
  if (salt === undefined) return NONE;
  const cost = { N: 2 ** Number(ln), r: Number(r), p: Number(p), maxmem: MAX_MEMORY };
  const derive = (): Promise<Buffer> =>
    new Promise<Buffer>((resolve, reject) => {
      scrypt(password.normalize(), Buffer.from(salt, 'base64'), 32, cost, (error, key) =>
        error ? reject(error) : resolve(key),
      );
    }).catch(() => NONE);
  const id = sha256([ln, r, p, salt, password].join('$')).toString('base64');
  const key = await getOrCreate(derived, id, () => schedule(derive));
  return data === undefined || key.length === 0 ? key : hmac(key, data);
}
