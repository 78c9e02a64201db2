import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../scripts/product.mjs';

/** As in docs/architecture.md, from the top down. */
const LAYERS = [
  ['cli', 'commands', 'index'],
  ['ui'],
  ['debugger', 'experiments'],
  ['describe', 'simulation'],
  ['machine'],
  ['trace'],
  ['text', 'errors', 'wasm', 'wat'],
];

const partOf = (path) => path.split(sep)[0].split('.')[0];
const layerOf = (path) => LAYERS.findIndex((parts) => parts.includes(partOf(path)));

const imports = readdirSync(join(ROOT, 'source'), { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.tsx?$/.test(path))
  .flatMap((from) =>
    [...readFileSync(join(ROOT, 'source', from), 'utf8').matchAll(/(?:from |import\()'(.+?)'/g)].map(
      ([, name]) => ({ from, name }),
    ),
  );

test('imports point down the layers', () => {
  const own = imports.filter(({ name }) => name.startsWith('.') && name.endsWith('.js'));
  expect(own.length).toBeGreaterThan(100);
  expect(own.filter(({ from }) => layerOf(from) < 0)).toEqual([]);
  expect(own.filter(({ from, name }) => layerOf(join(dirname(from), name)) < layerOf(from))).toEqual([]);
});

test('only the screen uses Ink and React, and the machine does no I/O', () => {
  const users = (pattern) =>
    new Set(imports.filter(({ name }) => pattern.test(name)).map(({ from }) => partOf(from)));
  expect(users(/^(ink|react)/)).toEqual(new Set(['ui']));
  expect(users(/^node:/)).not.toContain('machine');
});
