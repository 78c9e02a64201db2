// Runs the command, then saves what V8 compiled for it.
const { writeFileSync } = require('node:fs');
const { script, cache } = require('../../dist/cli.cjs');

process.on('exit', () => writeFileSync(cache, script.createCachedData()));
