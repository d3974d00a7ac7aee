import { EncryptJWT, jwtDecrypt } from 'jose';
import { z } from 'zod';
import { sha256 } from '../model/password.js';

/**
 * A password, and what it was accepted for. A token holds these rather than a list of rights, so it
 * works on a dataset's next run, and stops working when the password is taken away.
 */
export type Pass = readonly [scope: string, password: string];

export interface Grant {
  readonly token: string;
  readonly expiresAt: Date;
}

const LIFETIME_S = 8 * 60 * 60;
/** The oldest passes are dropped to keep a token well within a header's or a cookie's size. */
const MAX_PASS_BYTES = 2500;

const Claims = z.object({ passes: z.array(z.tuple([z.string(), z.string()])) });

export async function sealToken(passes: readonly Pass[], secret: string): Promise<Grant> {
  const kept = [...new Map(passes.map((pass) => [JSON.stringify(pass), pass])).values()];
  while (kept.length > 1 && Buffer.byteLength(JSON.stringify(kept)) > MAX_PASS_BYTES) kept.shift();
  const expires = Math.floor(Date.now() / 1000) + LIFETIME_S;
  const token = await new EncryptJWT({ passes: kept })
    .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
    .setExpirationTime(expires)
    .encrypt(sha256(secret));
  return { token, expiresAt: new Date(expires * 1000) };
}

/** Null if the token has expired, or is not ours. */
export async function openToken(token: string, secret: string): Promise<Pass[] | null> {
  try {
    const { payload } = await jwtDecrypt(token, sha256(secret), {
      keyManagementAlgorithms: ['dir'],
      contentEncryptionAlgorithms: ['A256GCM'],
    });
    return Claims.parse(payload).passes;
  } catch {
    return null;
  }
}
