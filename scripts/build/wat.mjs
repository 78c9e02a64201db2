import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import loadWabt from 'wabt';
import { inlined } from './wat-inline.mjs';

/*
 * WebAssembly text has no includes, named constants or inlining, so three comments ask for them:
 *
 *   ;; include ./other.wat    puts that file's text here
 *   ;; names ./layout.ts      lets its exports stand for numbers, as in (i32.const MISS) or offset=TLB.ways
 *   ;; inline all but $a $b   puts each other function's body in place of its calls
 */
const INCLUDE = /^ *;; include (\S+)$/gm;
const NAMES = /^;; names (\S+)$/m;
const INLINE = /^;; inline all but (.+)$/m;
const NAMED_NUMBER = /(?<=\.const |offset=)[A-Z][\w.]*/g;

async function exportsOf(path) {
  const { outputFiles } = await build({ entryPoints: [path], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
}

async function expanded(path) {
  const beside = (name) => join(dirname(path), name);
  const text = readFileSync(path, 'utf8').replace(INCLUDE, (_, name) => readFileSync(beside(name), 'utf8'));
  const [, source] = NAMES.exec(text) ?? [];
  const names = source && (await exportsOf(beside(source)));
  const numbered = text.replace(NAMED_NUMBER, (name) => {
    const value = name.split('.').reduce((within, part) => within?.[part], names);
    if (typeof value !== 'number') throw new Error(`${path}: ${name} names no number`);
    return value;
  });
  const [, kept] = INLINE.exec(text) ?? [];
  return kept ? inlined(numbered, kept.split(' ')) : numbered;
}

/** Assembles a WebAssembly text file into a JavaScript module whose default export is the binary. */
export async function watModule(path) {
  const wabt = await loadWabt();
  const parsed = wabt.parseWat(path, await expanded(path));
  parsed.validate();
  return `export default Buffer.from('${Buffer.from(parsed.toBinary({}).buffer).toString('base64')}', 'base64');`;
}
