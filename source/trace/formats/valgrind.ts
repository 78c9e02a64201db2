const MESSAGE = /^(==|--|\*\*)(?:[\d:.]+ )?(\d+)\1/;
const SUPERBLOCK = /^SB [0-9a-f]+$/i;

/** The PID in one of valgrind's own lines: `==71==`, `--71--` or `**71**`, with or without a time stamp. */
export const valgrindPid = (line: string): string | undefined => MESSAGE.exec(line)?.[2];

/** What `--trace-superblocks=yes` adds. */
export const isSuperblock = (line: string): boolean => SUPERBLOCK.test(line);
