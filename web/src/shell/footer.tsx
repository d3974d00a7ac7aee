import type { JSX } from 'preact';
import { endpointOf, hrefOf } from './address.js';
import { usePage } from './page.js';
import './footer.css';

export function Footer(): JSX.Element {
  const { address, site, words } = usePage();
  return (
    <footer class="footer">
      <p>
        {site.publisher && <strong>{site.publisher}</strong>} <span>{words.servedBy}</span>
      </p>
      <ul>
        {[...site.links, { text: words.api, url: endpointOf(address) }].map(({ text, url }, at) => (
          <li key={at}>
            <a href={url}>{text}</a>
          </li>
        ))}
      </ul>
    </footer>
  );
}

/** Tells a reader of another site whose figures these are, and leads to them. */
export function EmbedFooter(): JSX.Element {
  const { address, site, words } = usePage();
  return (
    <footer class="footer">
      <strong>{site.name}</strong>
      <a href={hrefOf({ ...address, isEmbed: false })} target="_blank">
        {words.toFullPage}
      </a>
    </footer>
  );
}
