#!/usr/bin/env node
// GraphQL.js reads this as it loads, and otherwise makes checks meant for development.
process.env['NODE_ENV'] ??= 'production';

const { main } = await import('./main.js');
process.exitCode = await main(process.argv);
