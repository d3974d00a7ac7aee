import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { defineSite, readSite } from '../../src/index.js';
import { kuutio } from '../support/cli.js';
import { folderWith } from '../support/files.js';

const LOGO = readFileSync('examples/site/logo.svg', 'utf8');
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

const fileWith = (content, others = {}) =>
  path.join(folderWith({ 'site.json': content, 'logo.svg': LOGO, ...others }), 'site.json');
const faultOf = (content, others?) =>
  readSite(fileWith(content, others)).then(
    () => 'none',
    ({ message }) => message,
  );

describe("a site's file", () => {
  const TEXT =
    '{\n  // Ours\n  "name": { "FI": "Väestö", "sv_fi": "Folk" },\n  "logo": "logo.svg",\n}\n';

  test.each([
    ['UTF-8', TEXT],
    ['a byte-order mark and CRLF', `\uFEFF${TEXT.replaceAll('\n', '\r\n')}`],
    ['UTF-16', iconv.encode(TEXT, 'utf-16le', { addBOM: true })],
    ['Windows-1252', iconv.encode(TEXT, 'windows-1252')],
  ])('is read in %s, with comments and a last comma', async (_, content) => {
    expect(await readSite(fileWith(content))).toMatchObject({
      name: [
        { lang: 'fi', value: 'Väestö' },
        { lang: 'sv-FI', value: 'Folk' },
      ],
      logo: { type: 'image/svg+xml' },
    });
  });

  test('has all its faults told at once, each with its line and key', async () => {
    const fault = await faultOf(`{
      "colors": {},
      "name": { "finnish": "Tilastot" },
      "links": [
        { "text": "Home", "url": "javascript:alert(1)" },
        { "url": "/about" }
      ],
      "texts": { "en": {
        "downlod": "Get",
        "results": "{number} found" } }
    }`);
    expect(fault.split('\n')).toEqual([
      'site.json line 2: colors: there is no such key. Did you mean "colours"?',
      'site.json line 3: name.finnish: "finnish" is not a language code such as fi, sv or en.',
      'site.json line 5: links[0].url: "javascript:alert(1)" is not an https:, http: or mailto: address.',
      'site.json line 6: links[1].text: this is missing.',
      'site.json line 6: links[1].url: "/about" is not an https:, http: or mailto: address.',
      'site.json line 9: texts.en.downlod: there is no such key. Did you mean "download"?',
      expect.stringMatching(
        /^site.json line 10: texts.en.results: this has {number}, but must have {count}/,
      ),
    ]);
  });

  test.each([
    ['{\n"name": "a"\n"logo": "b"}', /line 3: this is not valid JSON: comma expected/],
    ['{"name": "a", "name": "b"}', /the key "name" is given twice/],
    ['{"name": {"fi": "a", "FI": "b"}}', /name.FI: fi is given twice/],
    ['[]', /^site.json line 1: this should be an object/],
    ['{"name": " "}', /name: this is empty/],
    ['{"name": 5}', /name: this should be a text in quotes, or/],
    ['{"languages": "fi"}', /languages: this should be a list/],
    ['{"languages": ["fi", "svenska"]}', /languages\[1\]: "svenska" is not a language code/],
    ['{"logo": "gone.png"}', /logo: there is no file .*gone.png/],
    ['{"logo": "site.json"}', /logo: .* is not an SVG, PNG/],
    ['{"texts": {"de": "de.json"}}', /line 1: texts.de: there is no file .*de.json/],
    ['{"colours": {"header": "red;}body{x"}}', /colours.header: .* is not a colour/],
    ['{"colours": {"links": "#fd0"}}', /text in #ffdd00 would be hard to read.* is 1.1:1/],
  ])('%s is refused', async (content, message) => {
    expect(await faultOf(content)).toMatch(message);
  });

  test.each([
    ['<html><svg></svg></html>', /must start with <svg xmlns/],
    ['<svg viewBox="0 0 1 1"/>', /must start with <svg xmlns/],
    [LOGO.slice(0, 120), /is not well-formed SVG/],
    ['', /is not an SVG/],
    [PNG, /^none$/],
    ['<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg">]><svg xmlns="&ns;"/>', /^none$/],
  ])('has its logo judged by content: %#', async (logo, message) => {
    expect(await faultOf('{"logo": "logo.svg"}', { 'logo.svg': logo })).toMatch(message);
  });

  test('names the line of a fault in a file of texts', async () => {
    const others = { 'de.json': '{\n"close": "Zu",\n"retry": ""\n}' };
    expect(await faultOf('{"texts": {"de": "de.json"}}', others)).toBe(
      'de.json line 3: texts.de.retry: this is empty.',
    );
  });
});

test('the darker colour that a refusal offers is taken', () => {
  const refusalOf = (links) => {
    try {
      return void defineSite({ colours: { links } });
    } catch ({ message }: any) {
      return message;
    }
  };
  // By WCAG's formula, #777 has 4.48:1 on white.
  expect(refusalOf('#777')).toMatch(/hard to read/);
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 0xffffff }), (number) => {
      const given = `#${number.toString(16).padStart(6, '0')}`;
      const offered = /"(#\w+)" would do/.exec(refusalOf(given) ?? '')?.[1];
      expect(refusalOf(offered ?? given)).toBeUndefined();
    }),
    { seed: 1, numRuns: 30 },
  );
});

describe('the command line', () => {
  test('prints texts that make a whole new language, and tells what a partial one lacks', async () => {
    const { stdout } = await kuutio(['texts', '--lang', 'sv']);
    const warnings: string[] = [];
    const file = fileWith('{"texts": {"nb": "nb.json", "de": {"close": "Zu"}}}', {
      'nb.json': stdout,
    });
    const site = await readSite(file, (message) => warnings.push(message));
    expect(site.texts.nb.close).toBe('Stäng');
    const all = Object.keys(JSON.parse(stdout)).length;
    expect(warnings).toEqual([expect.stringContaining(`de lacks ${all - 1} of the ${all} `)]);
  });

  test('stops at a fault in the site before it loads any data', async () => {
    const env = { KUUTIO_SITE: fileWith('{"nmae": "a"}') };
    expect(await kuutio(['demo', '--port', '0'], { env })).toEqual({
      status: 1,
      stdout: '',
      stderr: 'error: site.json line 1: nmae: there is no such key. Did you mean "name"?\n',
    });
  });
});
