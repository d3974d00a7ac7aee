import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/main.js';
import { acceptedBy } from './help.js';

const released = JSON.parse(
  readFileSync(new URL('recorded/commands.json', import.meta.url), 'utf8'),
);

test.each(Object.keys(released))(
  'kuutio %s has every option and variable of the release',
  (name) => {
    const command = createProgram().commands.find((one) => one.name() === name);
    const accepted = acceptedBy(command.helpInformation());
    expect(released[name].filter((option) => !accepted.includes(option))).toEqual([]);
  },
);
