/** A page-table format is data. One walker and one fault handler read it, whatever the architecture. */
export interface Architecture {
  readonly name: string;
  /** The register that holds the address of the root table. */
  readonly rootRegister: string;
  readonly entry: EntryFormat;
  /** One for each page size, the default first. */
  readonly layouts: readonly Layout[];
}

/** How a virtual address is cut up: an index for each level, root first, and then the offset in the page. */
export interface Layout {
  readonly pageSize: string;
  readonly offsetBits: number;
  readonly levels: readonly { readonly name: string; readonly indexBits: number }[];
  readonly tableBytes: number;
  /** Further flags of an entry that maps a page of this size. */
  readonly pageFlags?: bigint;
}

export interface EntryFormat {
  readonly bytes: 4 | 8;
  /** Bits `lowBit` and up hold a physical address, counted in units of 2^unitBits bytes. */
  readonly address: { readonly lowBit: number; readonly bits: number; readonly unitBits: number };
  readonly present: bigint;
  /** What the kernel writes in an entry that points to a table, and in one that maps a page. */
  readonly tableFlags: bigint;
  readonly pageFlags: bigint;
  /** What the MMU sets in the entries it passes. */
  readonly tableAccessed: bigint;
  readonly pageAccessed: bigint;
  /** What the MMU changes in a page's entry on a write. */
  readonly dirty: { readonly set: bigint; readonly clear: bigint };
  /** The flags by the manual's names, in the order to show them. */
  readonly flags: readonly Flag[];
}

export interface Flag {
  readonly name: string;
  readonly mask: bigint;
  readonly meaning: string;
}

export const bit = (position: number): bigint => 1n << BigInt(position);

/**
 * The layouts of 4 KiB tables with 512 entries each. A walk that stops one level early maps 2 MiB,
 * and one that stops two early 1 GiB.
 */
export function nineBitLayouts(names: readonly string[], largePageFlags = 0n): Layout[] {
  return ['4K', '2M', '1G'].map((pageSize, fewer) => ({
    pageSize,
    offsetBits: 12 + 9 * fewer,
    levels: names.slice(0, names.length - fewer).map((name) => ({ name, indexBits: 9 })),
    tableBytes: 4096,
    pageFlags: fewer > 0 ? largePageFlags : 0n,
  }));
}
