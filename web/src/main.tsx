import '@fontsource-variable/source-sans-3/wght.css';
import './base.css';
import './parts/controls.css';
import { render } from 'preact';
import { App } from './shell/app.js';

document.querySelector('noscript')?.remove();
render(<App />, document.body);
