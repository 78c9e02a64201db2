// Bundles source/ into dist/, with no dependencies left for run time.
import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { writeNotices } from './notices.mjs';
import { watModule } from './wat.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

const LAZY_COMMANDS = ['debug', 'script', 'sweep', 'record'];

const wat = {
  name: 'wat',
  setup(bundler) {
    bundler.onLoad({ filter: /\.wat$/ }, async ({ path }) => ({ contents: await watModule(path) }));
  },
};

/** Ink imports React's developer tools, which are not installed, and uses them only with DEV=true. */
const noDevtools = {
  name: 'no-devtools',
  setup(bundler) {
    bundler.onLoad({ filter: /ink[\\/]build[\\/]devtools\.js$/ }, () => ({ contents: '' }));
  },
};

const lazyCommands = {
  name: 'lazy-commands',
  setup(bundler) {
    const filter = new RegExp(`^\\./commands/(${LAZY_COMMANDS.join('|')})\\.js$`);
    bundler.onResolve({ filter }, ({ path }) => ({ path: path.replace('commands/', ''), external: true }));
  },
};

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  minify: true,
  metafile: true,
  legalComments: 'none',
  logLevel: 'warning',
};

const results = await Promise.all([
  // CommonJS, which Node starts sooner than a module.
  build({
    ...common,
    entryPoints: ['source/cli.ts'],
    outfile: 'dist/cli.cjs',
    format: 'cjs',
    plugins: [wat, lazyCommands],
    define: { 'import.meta': 'importMeta' },
    banner: {
      js: '#!/usr/bin/env node\n"use strict";const importMeta={url:require("url").pathToFileURL(__filename).href};',
    },
  }),
  build({
    ...common,
    entryPoints: {
      index: 'source/index.ts',
      'sweep-worker': 'source/experiments/worker.ts',
      ...Object.fromEntries(LAZY_COMMANDS.map((name) => [name, `source/commands/${name}.ts`])),
    },
    outdir: 'dist',
    format: 'esm',
    splitting: true,
    plugins: [wat, noDevtools],
    define: { 'process.env.NODE_ENV': '"production"' },
    banner: {
      js: 'import{createRequire as __require}from"node:module";const require=__require(import.meta.url);',
    },
  }),
]);
chmodSync('dist/cli.cjs', 0o755);
writeNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'scripts/tsconfig.types.json'], {
  stdio: 'inherit',
});
