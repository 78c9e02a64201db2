/* What the .wat files know by name. The build puts in the numbers. */

export { FETCH } from '../../trace/access.js';
export { FLUSHED, PAGED_OUT, REPLACED } from '../counting/departures.js';
export { EVICT, FAULT, MISS, PAGE_OUT, WALK, WRITE_BACK } from '../events/observer.js';
export { FIELDS as MAPPING_WORDS } from '../hardware/mapping.js';
export { LINE_SHIFT, LINE_WORDS } from '../hardware/memory.js';
export { NO_SLOT, SPACE_MIXER, TAG_MIXER } from '../hardware/tag-index.js';

import { ACCESS } from '../../trace/fast/access-layout.js';
import { struct } from '../../wasm.js';
import { MISS_CAUSES } from '../events/events.js';
import { ENTRY, FIELDS, FRAME, PAGE_LOW, SPACE } from '../hardware/mapping.js';
import { NEWER, OLDER } from '../policies/fifo.js';

/* The machine's own arrays. A page or an address is read as one 64-bit word. */

export { ACCESS };
export const MAPPING = {
  space: 4 * SPACE,
  page: 4 * PAGE_LOW,
  entry: 4 * ENTRY,
  frame: 4 * FRAME,
  size: 4 * FIELDS,
};
export const LINKS = { newer: 4 * NEWER, older: 4 * OLDER };

/* How directory.ts describes the parts. A field has a part's number, or the address of its array or description. */

export const WORDS = struct(0, ['id', 'array', 'capacity', 'readyEnd']);

export const POLICY = struct(0, ['id', 'kind', 'links', 'sets', 'ways']);
/** Kinds of policy. Any other than these two is called back. */
export const FIFO = 0;
export const LRU = 1;
export const OTHER = 2;

export const LEVEL = struct(0, ['shift', 'indexMask']);

export const TLB = struct(0, [
  ...['entries', 'sets', 'ways', 'mappings', 'policy', 'filledAt', 'usedAt', 'departures', 'marks'],
  ...['bucketShift', 'firstIn', 'next', 'bucketAt'],
  ...['takenSlots', 'takenInSet', 'firstHole', 'nextHole', 'taken', 'holes'],
  ...['misses', 'evictions'],
] as const);

/** For each slot of the first level, in a run of hits: its last access's index plus one, and all their kinds ORed. */
export const MARK = struct(0, ['last', 'kinds']);

/** A table of the last level: the bits that all its pages' addresses share, and the call of `run` that found it. */
export const KNOWN_TABLE = { span: 0, run: 8, address: 16, size: 24 };

export const PROCESS = struct(0, ['space', 'root', 'upperRoot', 'misses', 'faults']);

/* These lie at fixed addresses. */

/** The time and the position of the window's first access, as doubles. */
export const CLOCK = { firstTime: 0, firstPosition: 8, size: 16 };

export const MACHINE = struct(CLOCK.size, [
  ...['wants', 'mayMiss', 'isMemoryFull', 'flushes', 'marksMayWait', 'offsetBits', 'pageMask'],
  ...['firstTlb', 'tlbsEnd', 'fetchFirst', 'fetchSecond', 'dataFirst', 'dataSecond'],
  ...[
    'firstLevel',
    'lastLevel',
    'tableSpanBits',
    'hasTwoRoots',
    'entryBytes',
    'fieldLowBit',
    'fieldHighMask',
    'unitBits',
  ],
  ...['frameLowBit', 'present', 'walked', 'pageAccessed', 'dirtySet', 'dirtyClear'],
  ...['pageFlagsLow', 'pageFlagsHigh', 'memoryStart', 'lines', 'words', 'wordsPerCell'],
  ...['firstFrame', 'frameMappings', 'framePolicy', 'leftMemory'],
] as const);

/** What has happened since they were last added to the counter's. The causes of misses follow, by number. */
export const COUNTS = struct(CLOCK.size + MACHINE.size, [
  'data',
  'walks',
  'writeBacks',
  'flushed',
  'switches',
  'causes',
]);

/** The process that runs, or those that take turns. */
export const PROCESSES = COUNTS.causes + 4 * MISS_CAUSES.length;
export const MOST_PROCESSES = 64;

/** Few enough to be still in the processor's cache when their turn comes. */
export const WINDOW_ACCESSES = 16_384;
/** A bit for each access that is the last on its page in a run of hits. */
export const LAST_USES = PROCESSES + MOST_PROCESSES * PROCESS.size;
/** By such an access's index, its page's mark. */
export const MARK_USED_AT = LAST_USES + WINDOW_ACCESSES / 8;
/** The marks that a run of hits has touched. */
export const TOUCHED = MARK_USED_AT + 4 * WINDOW_ACCESSES;
export const KNOWN_TABLES = TOUCHED + 4 * WINDOW_ACCESSES + 64;
export const MOST_KNOWN_TABLES = 256;
/** A copy of the accesses to run. Copying from shared memory is quick only if both ends are aligned alike. */
export const WINDOW = 64 * Math.ceil((KNOWN_TABLES + KNOWN_TABLE.size * MOST_KNOWN_TABLES) / 64);
export const FIXED_END = WINDOW + ACCESS.size * WINDOW_ACCESSES;
