import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { present } from '../../../src/model/errors.ts';
import type { Api } from '../api/client.ts';
import type { Words } from '../words/en.ts';
import type { Address } from './address.ts';
import type { Grant } from './session.ts';

/** What every part of a page may need. */
export interface Page {
  readonly address: Address;
  readonly api: Api;
  readonly words: Words;
  /** Logs in, or with null, out. */
  readonly setGrant: (grant: Grant | null) => void;
}

export const PageContext = createContext<Page | null>(null);

export function usePage(): Page {
  return present(useContext(PageContext));
}
