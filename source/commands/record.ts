import { existsSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { RunError, UsageError } from '../errors.js';
import { counted } from '../text/numbers.js';
import { printable } from '../text/printable.js';
import { LogCutter } from '../trace/recording/log-cutter.js';
import { ValgrindRun } from '../trace/recording/valgrind-run.js';
import type { CommandLine } from './options/parse.js';
import { numberOption } from './options/settings.js';
import { ENDING_SIGNALS, OutputFile } from './output/output-file.js';
import { Progress } from './output/progress.js';
import { printLines, printWarnings, STDERR } from './output/streams.js';

const EXAMPLE = 'as in: pt-tui record -o ls.gz -- ls -al /';
/** Valgrind writes a line at a time, and zlib is slow on such crumbs. */
const GZIP_BYTES = 256 * 1024;

async function gzipInto(file: OutputFile, texts: AsyncIterable<Buffer>): Promise<void> {
  async function* gathered(): AsyncGenerator<Buffer> {
    const waiting: Buffer[] = [];
    let bytes = 0;
    for await (const text of texts) {
      waiting.push(text);
      bytes += text.length;
      if (bytes < GZIP_BYTES) continue;
      yield Buffer.concat(waiting.splice(0));
      bytes = 0;
    }
    yield Buffer.concat(waiting);
  }
  await pipeline(gathered, createGzip(), async (packed: AsyncIterable<Buffer>) => {
    for await (const chunk of packed) file.write(chunk);
  });
}

export async function record({ given, operands }: CommandLine): Promise<void> {
  const path = given.output?.[0];
  if (!path || path === '-') throw new UsageError(`Name the file to write with -o, ${EXAMPLE}`);
  if (operands.length === 0) throw new UsageError(`Name the program to record, ${EXAMPLE}`);
  const maxAccesses = numberOption(given, 'max-accesses');
  if (maxAccesses === 0) throw new UsageError('--max-accesses must be at least 1.');
  if (existsSync(path) && !given.force)
    throw new UsageError(`${printable(path)} exists. Add --force to overwrite it.`);

  const file = new OutputFile(path, operands, true);
  const run = await ValgrindRun.start(operands);
  let isInterrupted = false;
  process.on('exit', () => run.kill());
  for (const signal of ENDING_SIGNALS) {
    process.on(signal, () => {
      isInterrupted = true;
      run.stop();
    });
  }

  const cutter = new LogCutter(maxAccesses ?? Number.POSITIVE_INFINITY);
  const progress = new Progress();
  const soFar = (): string => counted(cutter.accesses, 'access', 'accesses');
  async function* wholeLines(): AsyncGenerator<Buffer> {
    for await (const chunk of run.chunks()) {
      yield cutter.take(chunk);
      if (cutter.isFull) run.kill();
      progress.update(() => ({
        fraction: maxAccesses && cutter.accesses / maxAccesses,
        text: `recording: ${soFar()}`,
      }));
    }
  }
  await gzipInto(file, wholeLines()).finally(() => progress.clear());

  const ending = await run.ended;
  const program = printable(operands[0]);
  if (cutter.accesses === 0) throw new RunError(`Nothing was recorded: valgrind did not run ${program}.`);
  file.commit();
  const isCutShort = isInterrupted || cutter.isFull;
  if (ending !== 0 && !isCutShort) {
    printWarnings([`${program} ended with ${typeof ending === 'number' ? `status ${ending}` : ending}.`]);
  } else if (!cutter.hasSummary && !isCutShort) {
    printWarnings([
      `The trace ends where ${program} replaced itself with exec. Name the program that it starts.`,
    ]);
  }
  const why = isCutShort ? `, up to ${isInterrupted ? 'the interruption' : '--max-accesses'}` : '';
  printLines([`Recorded ${soFar()} in ${printable(path)}${why}.`], STDERR);
}
