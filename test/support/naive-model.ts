/*
 * The counting rules, written as plainly as they can be, with BigInt and lists. It shares no code with source/.
 */
const OFFSET_BITS = { '4K': 12, '16K': 14, '64K': 16, '2M': 21, '64M': 26, '1G': 30 };
const WIDTHS = { 'x86-64-la57': 57, sv39: 39 };

function indexBits({ arch, pageSize }) {
  if (arch === 'simple') return [22];
  if (pageSize === '16K') return [1, 11, 11, 11];
  if (pageSize === '64K') return [6, 13, 13];
  return Array(((WIDTHS[arch] ?? 48) - OFFSET_BITS[pageSize]) / 9).fill(9);
}

/** `pickVictim(set, pid, page)` decides for policies other than LRU and FIFO. A set is listed oldest first. */
export function naiveRun(config, traces, pickVictim = (set) => set[0]) {
  const shift = BigInt(OFFSET_BITS[config.pageSize]);
  const bits = indexBits(config);
  const sets = BigInt(config.tlbEntries === 0 ? 1 : config.tlbEntries / config.tlbWays);
  const processes = traces.map((trace, index) => ({
    pid: index + 1,
    left: [...trace],
    tables: new Set(['']),
    frames: new Map(),
    departures: new Map(),
    lookups: 0,
    misses: 0,
  }));
  const tlb = { lookups: 0, hits: 0, misses: 0, evictions: 0, flushes: 0, flushedEntries: 0 };
  const missCauses = { cold: 0, replaced: 0, flushed: 0 };
  const translations = [];
  let entries = [];
  let nextFrame = 0x100000000n >> shift;
  let position = 0;
  let contextSwitches = 0;

  function remove(entry, cause, at) {
    entries = entries.filter((other) => other !== entry);
    processes[entry.pid - 1].departures.set(entry.page, { missCause: cause, leftAt: at });
  }

  function lookUp(process, address) {
    const page = address >> shift;
    const indices = bits.map((width, level) => {
      const below = bits.slice(level + 1).reduce((sum, more) => sum + more, 0);
      return Number((page >> BigInt(below)) % (1n << BigInt(width)));
    });
    const entry = entries.find((held) => held.pid === process.pid && held.page === page);
    let why = { missCause: null, leftAt: null };
    if (entry && config.tlbPolicy === 'lru') entries = [...entries.filter((other) => other !== entry), entry];
    if (!entry) {
      why = process.departures.get(page) ?? {
        missCause: process.frames.has(page) ? 'replaced' : 'cold',
        leftAt: null,
      };
      if (!process.frames.has(page)) process.frames.set(page, nextFrame++);
      for (const level of indices.keys()) process.tables.add(indices.slice(0, level).join());
      const set = entries.filter((held) => held.page % sets === page % sets);
      if (set.length > 0 && set.length === config.tlbWays) {
        remove(pickVictim(set, translations.length), 'replaced', position);
        tlb.evictions++;
      }
      if (config.tlbEntries > 0) entries.push({ pid: process.pid, page });
      missCauses[why.missCause]++;
      process.misses++;
    }
    process.lookups++;
    tlb.lookups++;
    tlb[entry ? 'hits' : 'misses']++;
    const physicalAddress = (process.frames.get(page) << shift) + (address % (1n << shift));
    translations.push({
      position,
      pid: process.pid,
      virtualAddress: address,
      physicalAddress,
      indices,
      tlbHit: !!entry,
      ...why,
    });
  }

  function switchAway(exited, at) {
    contextSwitches++;
    if (!config.asid) tlb.flushes++;
    for (const entry of entries.filter(({ pid }) => !config.asid || pid === exited?.pid)) {
      remove(entry, 'flushed', at);
      tlb.flushedEntries++;
    }
  }

  const queue = [...processes];
  switchAway(undefined, 1);
  while (queue.length > 0) {
    const process = queue.shift();
    for (const { address, size } of process.left.splice(
      0,
      queue.length > 0 ? config.quantum : process.left.length,
    )) {
      position++;
      lookUp(process, address);
      const lastPage = (address + BigInt(size - 1)) >> shift;
      if (config.splitCrossing && lastPage !== address >> shift) lookUp(process, lastPage << shift);
    }
    if (process.left.length > 0) queue.push(process);
    switchAway(process.left.length === 0 ? process : undefined, position + 1);
  }

  const count = processes.reduce((sum, { tables }) => sum + tables.size, 0);
  const statistics = {
    accesses: position,
    pageFaults: missCauses.cold,
    contextSwitches,
    pageTables: { count, released: count },
    tlb: { ...tlb, missCauses },
    processes: processes.map(({ pid, frames, tables, lookups, misses }) => ({
      pid,
      pageFaults: frames.size,
      pageTables: { count: tables.size },
      tlb: { lookups, misses },
    })),
  };
  return { statistics, translations };
}
