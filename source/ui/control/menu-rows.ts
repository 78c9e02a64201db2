import type { Breakpoint, Breakpoints } from '../../debugger/breakpoints.js';
import { HAPPENINGS, type Happening } from '../../debugger/triggers.js';

const COMMON: readonly Happening[] = ['fault', 'switch', 'miss', 'evict'];

export interface MenuRow {
  readonly label: string;
  readonly breakpoint?: Breakpoint;
  /** What Enter runs. The last row has none, and opens the prompt. */
  readonly command?: string;
}

const toggle = ({ id, isEnabled }: Breakpoint): string => `${isEnabled ? 'disable' : 'enable'} ${id}`;

/** The four common breakpoints, set or not; then any others; then a way to add one. */
export function menuRows({ all }: Breakpoints): MenuRow[] {
  const common = COMMON.map((what): MenuRow => {
    const breakpoint = all.find(({ text, title }) => text === what && title === 'Breakpoint');
    return {
      label: `every ${HAPPENINGS[what].title}`,
      breakpoint,
      command: breakpoint ? toggle(breakpoint) : `break ${what}`,
    };
  });
  const others = all
    .filter((breakpoint) => !common.some((row) => row.breakpoint === breakpoint))
    .map((breakpoint) => ({
      label: breakpoint.title === 'Temporary breakpoint' ? `once: ${breakpoint.text}` : breakpoint.text,
      breakpoint,
      command: toggle(breakpoint),
    }));
  return [...common, ...others, { label: 'add one with a condition…' }];
}
