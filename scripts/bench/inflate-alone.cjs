// Inflates a file with node:zlib and throws the text away: the floor for reading a gzipped trace in Node.
const { createReadStream } = require('node:fs');
const { createGunzip } = require('node:zlib');

const MEBIBYTE = 2 ** 20;
createReadStream(process.argv[2], { highWaterMark: MEBIBYTE })
  .pipe(createGunzip({ chunkSize: MEBIBYTE }))
  .resume();
