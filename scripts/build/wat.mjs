import { readFile } from 'node:fs/promises';
import loadWabt from 'wabt';

/** Assembles a WebAssembly text file into a JavaScript module whose default export is the binary. */
export async function watModule(path) {
  const wabt = await loadWabt();
  const parsed = wabt.parseWat(path, await readFile(path, 'utf8'));
  parsed.validate();
  return `export default new Uint8Array([${parsed.toBinary({}).buffer.join()}]);`;
}
