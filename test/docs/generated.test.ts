import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PICTURE, takePicture } from '../../scripts/docs/picture.mjs';
import { PAGES_WITH_TABLES, withTables } from '../../scripts/docs/reference.mjs';
import { ROOT } from '../../scripts/product.mjs';
import { hasPseudoTerminals } from '../../scripts/pty.mjs';

const STALE = 'It is out of date: npm run docs rewrites it.';
const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test.each(PAGES_WITH_TABLES)("%s has the program's own tables", (path) => {
  expect(read(path)).toContain('<!-- npm run docs:');
  expect(read(path), STALE).toBe(withTables(read(path)));
});

test.skipIf(!hasPseudoTerminals())("the readme's picture is of today's screen", async () => {
  expect(read(PICTURE), STALE).toBe(await takePicture());
});
