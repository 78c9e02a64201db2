import type { Size } from './terminal/terminal.js';

export type PaneName = 'process' | 'trace' | 'counters' | 'walk' | 'tlb' | 'tables';

export interface Column {
  readonly width: number;
  readonly panes: readonly { readonly name: PaneName; readonly height: number }[];
}

interface Wish {
  readonly name: PaneName;
  readonly least: number;
  readonly most: number;
  /** When there is no room for all, the pane with the highest rank goes first. */
  readonly rank: number;
}

export interface Content {
  readonly processes: number;
  readonly levels: number;
}

const TWO_COLUMNS_FROM = 80;
const THREE_COLUMNS_FROM = 160;
const ANY = Number.POSITIVE_INFINITY;

/** Gives each pane that fits its least height, and deals out the other rows in turn. */
function column(width: number, height: number, wishes: readonly Wish[]): Column {
  const heights = new Map<Wish, number>();
  let left = height;
  const byRank = wishes.toSorted((a, b) => a.rank - b.rank);
  for (const wish of byRank) {
    const granted = heights.size === 0 ? Math.min(wish.least, left) : wish.least;
    if (granted > left) continue;
    heights.set(wish, granted);
    left -= granted;
  }
  while (left > 0) {
    const hungry = [...heights].filter(([{ most }, granted]) => granted < most);
    for (const [wish, granted] of (hungry.length > 0 ? hungry : [...heights].slice(-1)).slice(0, left)) {
      heights.set(wish, granted + 1);
      left--;
    }
  }
  const panes = wishes.filter((wish) => heights.has(wish));
  return { width, panes: panes.map((wish) => ({ name: wish.name, height: heights.get(wish) ?? 0 })) };
}

/** Arranges the panes in the room between the header and the lines at the bottom. */
export function layOut({ width, height }: Size, content: Content): Column[] {
  const walkHeight = content.levels + 7;
  const processHeight = Math.min(content.processes, 12) + 3;
  const walk: Wish = { name: 'walk', least: walkHeight, most: walkHeight + 2, rank: 0 };
  const counters: Wish = { name: 'counters', least: 9, most: height >= 28 ? 13 : 9, rank: 1 };
  const tlb: Wish = { name: 'tlb', least: 5, most: ANY, rank: 2 };
  const trace: Wish = { name: 'trace', least: 5, most: ANY, rank: 3 };
  const process: Wish = { name: 'process', least: Math.min(processHeight, 5), most: processHeight, rank: 4 };
  if (width < TWO_COLUMNS_FROM) return [column(width, height, [process, trace, walk, tlb, counters])];

  const left = Math.min(Math.round(0.4 * width), 48);
  const middle = width < THREE_COLUMNS_FROM ? width - left : Math.min(Math.floor((width - left) / 2), 72);
  const columns = [
    column(left, height, [process, trace, counters]),
    column(middle, height, [height > 20 ? walk : { ...walk, most: walkHeight }, tlb]),
  ];
  const tables: Wish = { name: 'tables', least: 3, most: ANY, rank: 0 };
  return width < THREE_COLUMNS_FROM ? columns : [...columns, column(width - left - middle, height, [tables])];
}
