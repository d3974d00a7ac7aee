import { useEffect, useState } from 'preact/hooks';
import { ROOT } from './address.js';
import { SITE } from './site.js';

export interface Grant {
  readonly token: string;
  readonly expiresAt: string;
}

const KEY = `kuutio ${ROOT}`;

/** The reader's log-in. It lasts until it expires, they log out, or the tab is closed. An embed view has none. */
export function useGrant(): [Grant | null, (grant: Grant | null) => void] {
  const [grant, setGrant] = useState(SITE.isEmbed ? null : readGrant);
  useEffect(() => {
    if (SITE.isEmbed) return undefined;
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
  // tiku's `…/logout` leads here. The fragment goes, or a reload would log the reader out again.
  if (location.hash === '#logout') {
    history.replaceState(history.state, '', location.pathname + location.search);
    return null;
  }
  try {
    const stored = new URLSearchParams(sessionStorage.getItem(KEY) ?? '');
    const grant = { token: stored.get('token') ?? '', expiresAt: stored.get('expiresAt') ?? '' };
    return timeLeft(grant) > 0 ? grant : null;
  } catch {
    return null;
  }
}

function storeGrant(grant: Grant | null): void {
  try {
    if (grant) sessionStorage.setItem(KEY, new URLSearchParams({ ...grant }).toString());
    else sessionStorage.removeItem(KEY);
  } catch {
    // Where the browser refuses storage, the log-in lasts until the page is loaded again.
  }
}
