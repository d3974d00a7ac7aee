import type { JSX } from 'preact';
import { Icon } from '../parts/icon.js';
import { endpointOf, hrefOf, pageHref } from './address.js';
import { follow } from './navigation.js';
import { usePage } from './page.js';
import './masthead.css';

const LANGUAGES = [
  { lang: 'fi', name: 'Suomi' },
  { lang: 'sv', name: 'Svenska' },
  { lang: 'en', name: 'English' },
];

export function Masthead({ isLoggedIn }: { isLoggedIn: boolean }): JSX.Element {
  const { address, words, setGrant } = usePage();
  return (
    <header>
      <a class="skip" href="#content">
        {words.skip}
      </a>
      <div class="masthead">
        <a class="brand" href={pageHref(address, [])} onClick={follow}>
          <svg viewBox="0 0 24 24" aria-hidden="true">
            <path fill="#8fd0f5" d="m12 1 10 5.5L12 12 2 6.5z" />
            <path fill="#3f8fd2" d="M2 6.5 12 12v11L2 17.5z" />
            <path fill="#fff" d="M22 6.5 12 12v11l10-5.5z" />
          </svg>
          Kuutio
        </a>
        <nav aria-label={words.language}>
          {LANGUAGES.map(({ lang, name }) => (
            <a
              key={lang}
              href={hrefOf({ ...address, lang })}
              lang={lang}
              hreflang={lang}
              aria-current={lang === address.lang}
              onClick={follow}
            >
              {name}
            </a>
          ))}
        </nav>
        {isLoggedIn && (
          <button type="button" onClick={() => setGrant(null)}>
            <Icon name="unlocked" />
            {words.logOut}
          </button>
        )}
      </div>
      {address.state !== 'prod' && (
        <p class="banner">
          <Icon name="warning" />
          <strong>{words[`states.${address.state}`]}</strong> {words.notPublished}
        </p>
      )}
    </header>
  );
}

export function Footer(): JSX.Element {
  const { address, words } = usePage();
  return (
    <footer class="footer">
      <span>{words.servedBy}</span>
      <a href={endpointOf(address)}>{words.api}</a>
    </footer>
  );
}
