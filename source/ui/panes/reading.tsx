import type { ReactElement } from 'react';
import { commandHelp } from '../../debugger/language/language.js';
import type { Session } from '../../debugger/session.js';
import { twoColumns, wrap } from '../../text/columns.js';
import { printable } from '../../text/printable.js';
import { KEY_GROUPS, keyLabel } from '../control/keys.js';
import { fit, type Line } from '../drawing/line.js';
import { inside, Pane } from '../drawing/pane.js';
import { accent, bold } from '../drawing/theme.js';
import type { PaneProps } from './props.js';
import { TIMELINE_LEGEND } from './timeline.js';

const SIDE_BY_SIDE_FROM = 140;

function section(title: string, texts: readonly string[]): Line[] {
  return texts.length === 0 ? [] : [[[title, bold(accent)]], ...texts.map((text) => [text]), []];
}

function help({ machine, history }: Session, width: number): Line[] {
  const columnWidth = width >= SIDE_BY_SIDE_FROM ? Math.floor(width / 2) - 2 : width;
  const flags = machine.paging.arch.entry.flags.map(({ name, meaning }) => [name, meaning] as const);
  const left = [
    ...section(
      'Warnings',
      history.traces.warnings.flatMap((warning) => wrap(warning, columnWidth)),
    ),
    ...KEY_GROUPS.flatMap(({ title, bindings }) =>
      section(
        title,
        twoColumns(
          bindings.map(({ keys, help }) => [keys.map(keyLabel).join(' '), help]),
          columnWidth,
        ),
      ),
    ),
  ];
  const right = [
    ...section('Commands', commandHelp(columnWidth)),
    ...section('Entry flags', twoColumns(flags, columnWidth)),
    ...section('Timeline', twoColumns(TIMELINE_LEGEND, columnWidth)),
  ];
  if (columnWidth === width) return [...left, ...right];
  const rows = Math.max(left.length, right.length);
  return Array.from({ length: rows }, (_, row) => [
    ...fit(left[row] ?? [], columnWidth + 4),
    ...(right[row] ?? []),
  ]);
}

/** The help, or an answer that is too long for the status line. */
export function ReadingPane({ screen, ...frame }: PaneProps): ReactElement {
  const { reading, session } = screen;
  const { width, height } = inside(frame);
  const lines = reading ? reading.lines.map((text) => [text]) : help(session, width);
  const { first, end, note } = screen.scrolls.reading.window(height, lines.length);
  const title = printable(reading?.title ?? 'Help');
  return (
    <Pane title={title} note={note && `↑ ↓ ${note}`} lines={lines.slice(first, end)} {...frame} isFocused />
  );
}
