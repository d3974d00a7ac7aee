import type { JSX } from 'preact';
import { bestOf, ownName } from '../../../src/protocols/pages/languages.js';
import { Menu } from '../parts/menu.js';
import { hrefOf } from './address.js';
import { usePage } from './page.js';

/** More than this go into a menu. */
const MAX_IN_A_ROW = 4;

/** Its links load the page anew, since the site's name and texts come in the HTML. */
export function LanguageSwitch({
  languages,
}: {
  languages: readonly string[];
}): JSX.Element | null {
  const { address, site, words } = usePage();
  const current = bestOf(languages, [address.lang]);
  if (languages.every((lang) => lang === current)) return null;
  const nameOf = (lang: string): string => site.languageNames[lang] ?? ownName(lang);
  const links = languages.map((lang) => (
    <a
      key={lang}
      href={hrefOf({ ...address, lang })}
      lang={lang}
      hreflang={lang}
      aria-current={lang === current}
    >
      {nameOf(lang)}
    </a>
  ));
  return (
    <nav aria-label={words.language}>
      {links.length > MAX_IN_A_ROW ? (
        <Menu icon="language" label={current ? nameOf(current) : words.language}>
          {links}
        </Menu>
      ) : (
        links
      )}
    </nav>
  );
}
