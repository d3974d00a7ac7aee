import { useEffect, useState } from 'preact/hooks';
import * as z from 'zod/mini';
import { ROOT } from './address.ts';

const Grant = z.object({ token: z.string(), expiresAt: z.string() });
export type Grant = z.infer<typeof Grant>;

const KEY = `kuutio ${ROOT}`;

/** The reader's log-in. It lasts until it expires, they log out, or the tab is closed. */
export function useGrant(): [Grant | null, (grant: Grant | null) => void] {
  const [grant, setGrant] = useState(readGrant);
  useEffect(() => {
    storeGrant(grant);
    const timer = grant && setTimeout(() => setGrant(null), timeLeft(grant));
    return () => clearTimeout(timer ?? undefined);
  }, [grant]);
  return [grant, setGrant];
}

function timeLeft({ expiresAt }: Grant): number {
  return Date.parse(expiresAt) - Date.now();
}

function readGrant(): Grant | null {
  try {
    const grant = Grant.parse(JSON.parse(sessionStorage.getItem(KEY) ?? ''));
    return timeLeft(grant) > 0 ? grant : null;
  } catch {
    return null;
  }
}

function storeGrant(grant: Grant | null): void {
  try {
    if (grant) sessionStorage.setItem(KEY, JSON.stringify(grant));
    else sessionStorage.removeItem(KEY);
  } catch {
    // Where the browser refuses storage, the log-in lasts until the page is loaded again.
  }
}
