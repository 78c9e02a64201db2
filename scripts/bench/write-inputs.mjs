// write-inputs.mjs FOLDER [TRACE]: writes the benchmark's traces into the folder, and prints their paths as JSON.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { PT_TUI, ROOT } from '../product.mjs';
import { ACCESSES } from './inputs.mjs';
import { reusing, uniform } from './loads.mjs';
import { timeOnce } from './measure.mjs';

const HOSTILE_PAGES = 100_000;
const PROGRAM = ['ls', '-alR', '/usr'];

/** Where each record of a log ends. */
function* recordEnds(text) {
  for (let start = 0, end = text.indexOf(10); end >= 0; start = end + 1, end = text.indexOf(10, start)) {
    if (text[start] === 0x49 || text[start] === 0x20) yield end + 1;
  }
}

/** Cuts a log into parts of so many accesses, and leaves out the rest. */
function partsOf(text, accesses) {
  const parts = [];
  let start = 0;
  let count = 0;
  for (const end of recordEnds(text)) {
    if (++count % accesses !== 0) continue;
    parts.push(text.subarray(start, end));
    start = end;
  }
  return parts;
}

function recording(folder, given) {
  if (given) return { path: given, origin: 'the trace given' };
  const path = join(folder, 'recording.gz');
  if (spawnSync('valgrind', ['--version']).error) {
    return {
      path: `${ROOT}traces-sample/ls.txt.gz`,
      origin: 'the sample ls.txt.gz, since there is no valgrind',
    };
  }
  if (!existsSync(path))
    timeOnce([...PT_TUI, 'record', '-o', path, '--max-accesses', `${ACCESSES}`, '--', ...PROGRAM]);
  return { path, origin: `a recording of \`${PROGRAM.join(' ')}\`` };
}

function writeInputs(folder, givenTrace) {
  const { path, origin } = recording(folder, givenTrace);
  const bytes = readFileSync(path);
  const source = bytes[0] === 0x1f ? gunzipSync(bytes) : bytes;
  const repeats = Math.ceil(ACCESSES / partsOf(source, 1000).length / 1000);
  const quarters = partsOf(Buffer.concat(Array(repeats).fill(source)), ACCESSES / 4).slice(0, 4);
  const text = Buffer.concat(quarters);
  const packed = gzipSync(text);
  const write = (name, content) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
  const size = (buffer) => `${Math.round(buffer.length / 1e6)} MB`;
  return {
    description: `${origin}${repeats > 1 ? ', repeated' : ''}: ${size(text)}, or ${size(packed)} gzipped`,
    plain: write('plain.txt', text),
    gzip: write('20m.gz', packed),
    quarters: quarters.map((quarter, index) => write(`quarter-${index}.txt`, quarter)),
    hundredMillion: write('100m.gz', Buffer.concat(Array(5).fill(packed))),
    twoHundredMillion: write('200m.gz', Buffer.concat(Array(10).fill(packed))),
    hostile: uniform(join(folder, 'hostile.txt'), ACCESSES, HOSTILE_PAGES),
    firstMillion: write('million.txt', partsOf(quarters[0], 1_000_000)[0]),
    rw: [ACCESSES / 2, ACCESSES].map((lines) => {
      const [text, binary] = ['txt', 'bin'].map((ending) => join(folder, `rw-${lines}.${ending}`));
      return { text: reusing(text, binary, lines), binary };
    }),
    tiny: `${ROOT}traces-sample/tour.txt`,
    scratch: join(folder, 'output.txt'),
  };
}

console.log(JSON.stringify(writeInputs(...process.argv.slice(2))));
