// Loaded ahead of the program, to print its peak resident memory in KiB.
const { readFileSync, writeSync } = require('node:fs');

// getrusage would count the memory that the benchmark itself had when it started this process.
process.on('exit', () =>
  writeSync(2, `\n${/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]}`),
);
