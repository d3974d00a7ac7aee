import type { JSX } from 'preact';
import { Icon } from '../parts/icon.js';
import { pageHref, ROOT } from './address.js';
import { LanguageSwitch } from './language-switch.js';
import { follow } from './navigation.js';
import { usePage } from './page.js';
import './masthead.css';

interface Props {
  readonly isLoggedIn: boolean;
  /** Those to offer. */
  readonly languages: readonly string[];
}

export function Masthead({ isLoggedIn, languages }: Props): JSX.Element {
  const { address, site, words, setGrant } = usePage();
  return (
    <header>
      <a class="skip" href="#content">
        {words.skip}
      </a>
      <div class="masthead">
        <a class="brand" href={pageHref(address, [])} onClick={follow}>
          <Logo />
          <span>{site.name}</span>
        </a>
        <LanguageSwitch languages={languages} />
        {isLoggedIn && (
          <button type="button" onClick={() => setGrant(null)}>
            <Icon name="unlocked" />
            {words.logOut}
          </button>
        )}
      </div>
      <StateBanner />
    </header>
  );
}

/** An office that has given its name but no logo does not get Kuutio's. */
function Logo(): JSX.Element | null {
  const { logo, name } = usePage().site;
  if (logo) return <img src={`${ROOT}assets/${logo}`} alt="" />;
  if (name !== 'Kuutio') return null;
  return (
    <svg viewBox="0 0 24 24" aria-hidden="true">
      <path fill="#8fd0f5" d="m12 1 10 5.5L12 12 2 6.5z" />
      <path fill="#3f8fd2" d="M2 6.5 12 12v11L2 17.5z" />
      <path fill="currentcolor" d="M22 6.5 12 12v11l10-5.5z" />
    </svg>
  );
}

export function StateBanner(): JSX.Element | null {
  const { address, words } = usePage();
  if (address.state === 'prod') return null;
  return (
    <p class="banner">
      <Icon name="warning" />
      <strong>{words[`states.${address.state}`]}</strong> {words.notPublished}
    </p>
  );
}
