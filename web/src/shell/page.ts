import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import { required } from '../../../src/model/errors.js';
import type { Api } from '../api/client.js';
import type { PageSettings } from '../../../src/protocols/pages/page-settings.js';
import type { Words } from '../../../src/protocols/pages/words/index.js';
import type { Address } from './address.js';
import type { Grant } from './session.js';

/** What every part of a page may need. */
export interface Page {
  readonly address: Address;
  readonly api: Api;
  readonly words: Words;
  readonly site: PageSettings;
  /** Logs in, or with null, out. */
  readonly setGrant: (grant: Grant | null) => void;
  /** Tells the language switch what the page's data is in: none named, or undefined if not known. */
  readonly setLanguages: (languages: readonly string[] | undefined) => void;
}

export const PageContext = createContext<Page | null>(null);

export function usePage(): Page {
  return required(useContext(PageContext));
}
