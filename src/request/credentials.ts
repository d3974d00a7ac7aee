import { randomUUID } from 'node:crypto';
import { matchPasswords, sha256 } from '../model/password.js';
import { STATES, type State } from '../model/state.js';
import type { Caller, Service } from './service.js';
import { networkOf } from './throttle.js';
import { openToken, sealToken, type Grant, type Pass } from './token.js';

/** The scope of the preview password. A dataset's scope is its path, which has a slash. */
const PREVIEW = 'preview';
/** For digests of passwords, such as those by which the throttle remembers wrong guesses. */
const SALT = randomUUID();

/** What a caller's password and token open. No other code compares passwords. */
export interface Credentials {
  readonly states: readonly State[];
  /** Whether a token was sent that has expired or is not ours. */
  readonly hasBadToken: boolean;
  /** Those of a dataset's stored passwords that the caller holds. */
  matches(path: string, stored: readonly string[]): Promise<Set<string>>;
  /**
   * Differs between callers who may be shown different things, in some datasets. It is
   * null for a caller with no credentials, and no help in guessing a password.
   */
  fingerprint(datasets: readonly { path: string; opened: ReadonlySet<string> }[]): string | null;
  /** The caller's token extended with the preview password, if that is what was given. */
  grantPreview(password: string): Promise<Grant | null>;
  /** The caller's token extended with a password, if it is one of those stored. */
  grant(path: string, stored: readonly string[], password: string): Promise<Grant | null>;
}

export async function readCredentials(service: Service, caller: Caller): Promise<Credentials> {
  const { previewPassword, tokenSecret } = service;
  const opened = caller.token === null ? [] : await openToken(caller.token, await tokenSecret());
  const passes: Pass[] = opened ?? [];
  const preview = previewPassword === null ? [] : [previewPassword];

  async function guess(
    scope: string,
    stored: readonly string[],
    password: string | null,
  ): Promise<string[]> {
    if (!password || stored.length === 0) return [];
    const digest = sha256(`${SALT}${password}`).toString('base64');
    const guesser = `${networkOf(caller.address)} ${scope}`;
    return service.throttle(guesser, digest, () => matchPasswords(password, stored));
  }

  async function matches(scope: string, stored: readonly string[]): Promise<Set<string>> {
    const found = await guess(scope, stored, caller.password);
    for (const [accepted, password] of passes) {
      // `unlock` stops at the preview password, though it may be a dataset's too.
      if (accepted !== scope && accepted !== PREVIEW) continue;
      found.push(...(await matchPasswords(password, stored)));
    }
    return new Set(found);
  }

  // A dataset's password is a wrong guess at the preview one, and must not fail the request as such.
  const unlessThrottled = <T>(outcome: Promise<T>): Promise<T | null> => outcome.catch(() => null);
  const mayPreview = Boolean((await unlessThrottled(matches(PREVIEW, preview)))?.size);
  // A pass is checked without the throttle, so a mere guess sent beside a token must not become one.
  if (
    mayPreview &&
    caller.password &&
    (await matchPasswords(caller.password, preview)).length > 0
  ) {
    passes.push([PREVIEW, caller.password]);
  }

  async function grant(
    scope: string,
    stored: readonly string[],
    password: string,
  ): Promise<Grant | null> {
    if ((await guess(scope, stored, password)).length === 0) return null;
    return sealToken([...passes, [scope, password]], await tokenSecret());
  }

  const fingerprint: Credentials['fingerprint'] = (datasets) => {
    const token = opened && caller.token;
    if (!token && !caller.password) return null;
    // A digest of the password that was sent would let guesses be tried without the throttle.
    const held = (caller.password ? datasets : []).flatMap(({ path, opened: own }) =>
      own.size > 0 ? [[SALT, path, ...[...own].sort()]] : [],
    );
    const parts = [token, mayPreview, held];
    return sha256(JSON.stringify(parts)).toString('base64url', 0, 9);
  };

  return {
    fingerprint,
    states: mayPreview ? STATES : service.states,
    hasBadToken: opened === null,
    matches,
    grantPreview: (password) => unlessThrottled(grant(PREVIEW, preview, password)),
    grant,
  };
}
