import { type TimelineCell, timelineCells } from '../../debugger/history/timeline.js';
import type { Session } from '../../debugger/session.js';
import type { Line, Span } from '../drawing/line.js';
import { accent, bad, bold, faint, lesser, type Style, switching, underlined } from '../drawing/theme.js';

const BARS = '▁▂▃▄▅▆▇█';

export const TIMELINE_LEGEND = [
  [`·${BARS}`, "misses per access, from none to the run's worst"],
  ['▲', 'page faults; where there are many, the bars are red instead, or with no colour bright'],
  ['|', 'switches; where there are many, the bars are underlined instead'],
  ['▼', 'the position'],
  ['░', 'not indexed yet'],
] as const;

function bar({ missRate, faults }: TimelineCell, worst: number): readonly [string, Style] {
  if (missRate === 0) return ['·', faint];
  return [BARS[Math.ceil((BARS.length * missRate) / worst) - 1], faults > 0 ? bad : lesser];
}

/** The whole run in one line. */
export function timeline({ history, machine }: Session, width: number): Line {
  const share = history.isComplete ? 1 : (history.traces.fractionRead ?? 0.9);
  const indexedWidth = Math.max(1, Math.floor(share * width));
  const cells = timelineCells(history, indexedWidth);
  const worst = Math.max(...cells.map(({ missRate }) => missRate));
  // A mark for each of many neighbours would hide the misses, unless a cell is one access.
  const standsAlone = (index: number, what: 'switches' | 'faults'): boolean =>
    cells[index][what] > 0 &&
    (cells.length === history.length || !(cells[index - 1]?.[what] || cells[index + 1]?.[what]));
  const current = Math.max(Math.ceil((machine.position * cells.length) / history.length) - 1, 0);

  const spans = cells.map((cell, index): Span => {
    if (index === current) return ['▼', bold(accent)];
    if (standsAlone(index, 'switches')) return ['|', bold(switching)];
    if (standsAlone(index, 'faults')) return ['▲', bad];
    const [text, style] = bar(cell, worst);
    return [text, cell.switches > 0 ? underlined(style) : style];
  });
  return [...spans, [history.isComplete ? '' : '░'.repeat(width - cells.length), faint]];
}
