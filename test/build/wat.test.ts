import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { watModule } from '../../scripts/build/wat.mjs';

/** Assembles main.wat among these files, and gives its exports. */
async function assembled(files) {
  const folder = mkdtempSync(join(tmpdir(), 'pt-tui-wat-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const [, base64] = /'(.*?)'/.exec(await watModule(join(folder, 'main.wat')));
  return (await WebAssembly.instantiate(Buffer.from(base64, 'base64'))).instance.exports;
}

test('an included file may use the names of numbers', async () => {
  const { sum } = await assembled({
    'main.wat': ';; names ./names.ts\n(module\n  ;; include ./sum.wat\n)',
    'sum.wat': '(func (export "sum") (result i32) (i32.add (i32.const ONE) (i32.const PAIR.second)))',
    'names.ts': 'export const ONE: number = 1; export const PAIR = { first: 20, second: 300 };',
  });
  expect(sum()).toBe(301);
});

test('a name that is no number stops the build', () =>
  expect(assembled({ 'main.wat': '(module (global i32 (i32.const TYPO)))' })).rejects.toThrow(
    'TYPO names no number',
  ));

test.each(['', ';; inline all but $kept'])('calls mean the same with %j', async (directive) => {
  const { run } = await assembled({
    'main.wat': `${directive}
      (module
        (global $calls (mut i32) (i32.const 0))
        (func $next (result i32) (global.set $calls (i32.add (global.get $calls) (i32.const 1))) (global.get $calls))
        ;; Its locals must be 0 at each call, and its return must leave only itself.
        (func $digits (param $a i32) (param $n i32) (result i32) (local $sum i32) (local $lanes v128)
          (local.set $sum (i32.add (local.get $sum) (i32x4.extract_lane 3 (local.get $lanes))))
          (local.set $lanes (i32x4.splat (local.get $a)))
          (local.set $sum (i32.add (local.get $sum) (i32.add (i32.mul (local.get $a) (i32.const 10)) (local.get $n))))
          (if (i32.lt_u (local.get $sum) (i32.const 20)) (then (return (i32.const 1000))))
          (local.get $sum))
        (func $kept (param $n i32) (result i32) (local $sum i32)
          (loop $again
            (local.set $sum (i32.add (local.get $sum) (call $digits (call $next) (call $next))))
            (br_if $again (local.tee $n (i32.sub (local.get $n) (i32.const 1)))))
          (local.get $sum))
        (export "run" (func $kept)))`,
  });
  expect(run(3)).toBe(1000 + 34 + 56);
});
