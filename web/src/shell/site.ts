import { SETTINGS_ID, type PageSettings } from '../../../src/protocols/pages/page-settings.js';

function isSettings(value: unknown): value is PageSettings {
  return typeof value === 'object' && value !== null && 'isEmbed' in value;
}

function readSettings(): PageSettings {
  const value: unknown = JSON.parse(document.getElementById(SETTINGS_ID)?.textContent ?? 'null');
  if (!isSettings(value)) throw new Error('The page came without its settings.');
  return value;
}

/** What the server has told of the site. */
export const SITE = readSettings();
