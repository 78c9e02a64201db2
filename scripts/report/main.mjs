// npm run report: runs the sweeps, works out the results and typesets docs/report/report.pdf.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { resultsTex } from './results.mjs';
import { dataPath, REPORT, runSweep, SWEEPS } from './sweeps.mjs';

const PACKAGES = 'texlive-latex-base texlive-latex-recommended texlive-pictures lmodern';

function fail(message) {
  console.error(message);
  process.exit(1);
}

mkdirSync(`${REPORT}/data`, { recursive: true });
for (const name of Object.keys(SWEEPS)) writeFileSync(dataPath(name), runSweep(name));
writeFileSync(`${REPORT}/results.tex`, resultsTex());

const scratch = mkdtempSync(join(tmpdir(), 'pt-tui-report-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
// The second pass fills in the references.
for (let pass = 0; pass < 2; pass++) {
  const args = ['-halt-on-error', '-interaction=nonstopmode', `-output-directory=${scratch}`, 'report.tex'];
  const { error, status, stdout } = spawnSync('pdflatex', args, { cwd: REPORT, encoding: 'utf8' });
  if (error) fail(`The data is written, but the PDF needs pdflatex: sudo apt install ${PACKAGES}`);
  if (status !== 0) fail(stdout);
}
copyFileSync(join(scratch, 'report.pdf'), `${REPORT}/report.pdf`);
console.log('Wrote docs/report/report.pdf.');
