import '@fontsource-variable/source-sans-3/wght.css';
import './base.css';
import './parts/controls.css';
import { render } from 'preact';
import { App } from './shell/app.js';
import { SITE } from './shell/site.js';

document.querySelector('noscript')?.remove();
for (const [name, value] of Object.entries(SITE.colours))
  document.documentElement.style.setProperty(name, value);
// The browser asks for the icon again on each page, from whose path a relative address would miss.
const icon = document.querySelector<HTMLLinkElement>('link[rel="icon"]');
icon?.setAttribute('href', icon.href);
document.body.classList.toggle('embed', SITE.isEmbed);
render(<App />, document.body);
