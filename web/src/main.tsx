import '@fontsource-variable/source-sans-3/wght.css';
import './base.css';
import './parts/controls.css';
import { render } from 'preact';
import { App } from './shell/app.js';
import { SITE } from './shell/site.js';

document.querySelector('noscript')?.remove();
for (const [name, value] of Object.entries(SITE.colours))
  document.documentElement.style.setProperty(name, value);
document.body.classList.toggle('embed', SITE.isEmbed);
render(<App />, document.body);
