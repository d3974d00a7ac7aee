import { createHash, randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from './maps.js';

/** `$scrypt$ln=<log2 N>,r=<r>,p=<p>$<salt>$<hash>`, in base64 without padding: the PHC format. */
const HASH = /^(\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w+/-]+))\$([\w+/-]{43})$/;
const COST = 'ln=15,r=8,p=1';
const MAX_MEMORY = 256 * 1024 * 1024;

export function isHashed(stored: string): boolean {
  return stored.startsWith('$scrypt$');
}

/** Whether a value that claims to be a hash is one that a password can match. */
export function isValidHash(stored: string): boolean {
  return HASH.test(stored);
}

/**
 * Returns a function that hashes passwords with one new salt. A run's passwords share theirs, so
 * that checking a guess costs one derivation however many nodes have a password.
 */
export function passwordHasher(): (password: string) => Promise<string> {
  const head = `$scrypt$${COST}$${toBase64(randomBytes(16))}`;
  return async (password) => {
    const hash = await derive(password, `${head}$${toBase64(Buffer.alloc(32))}`);
    return `${head}$${toBase64(hash)}`;
  };
}

/** Those of the stored passwords, plain or hashed, that a guess matches. An empty guess fails. */
export async function matchPasswords(guess: string, stored: Iterable<string>): Promise<string[]> {
  const matches: string[] = [];
  if (guess === '') return matches;
  const digest = sha256(guess);
  for (const one of stored) {
    const [given, expected] = isHashed(one)
      ? [await derive(guess, one), Buffer.from(HASH.exec(one)?.[6] ?? '', 'base64')]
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

function toBase64(bytes: Buffer): string {
  return bytes.toString('base64').replaceAll('=', '');
}

// A script sends its password with every request, and a derivation is slow on purpose.
const derived = new LRUCache<string, Promise<Buffer>>({ max: 10_000 });

/** Derives a key with the salt and cost of a hash. Empty if the hash is malformed or too costly. */
function derive(password: string, hash: string): Promise<Buffer> {
  const [, head, ln, r, p, salt = ''] = HASH.exec(hash) ?? [];
  if (head === undefined) return Promise.resolve(Buffer.alloc(0));
  const cost = { N: 2 ** Number(ln), r: Number(r), p: Number(p), maxmem: MAX_MEMORY };
  return getOrCreate(derived, sha256(`${head}$${password}`).toString('base64'), () =>
    new Promise<Buffer>((resolve, reject) => {
      scrypt(password.normalize(), Buffer.from(salt, 'base64'), 32, cost, (error, key) =>
        error ? reject(error) : resolve(key),
      );
    }).catch(() => Buffer.alloc(0)),
  );
}
