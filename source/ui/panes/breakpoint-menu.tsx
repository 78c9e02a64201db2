import { Box, Text } from 'ink';
import SelectInput from 'ink-select-input';
import type { ReactElement } from 'react';
import { counted, grouped } from '../../text/numbers.js';
import { type MenuRow, menuRows } from '../control/menu-rows.js';
import { spread, toAnsi } from '../drawing/line.js';
import { Lines } from '../drawing/lines.js';
import { inside, Pane } from '../drawing/pane.js';
import { accent, bold, faint, plain } from '../drawing/theme.js';
import type { PaneProps } from './props.js';

const MAX_WIDTH = 74;

function labelOf({ label, breakpoint, command }: MenuRow, width: number): string {
  const box = command === undefined ? '   ' : breakpoint?.isEnabled ? '[x]' : '[ ]';
  const ignored = breakpoint?.ignoreCount ? `, ignores ${grouped(breakpoint.ignoreCount)}` : '';
  const hits = breakpoint ? `${counted(breakpoint.hits, 'hit')}${ignored}` : '';
  return toAnsi(spread([`${box} ${String(breakpoint?.id ?? '').padStart(2)} ${label}`], [hits], width));
}

function Pointer({ isSelected }: { readonly isSelected?: boolean }): ReactElement {
  return <Text bold>{isSelected ? '▶ ' : '  '}</Text>;
}

export function BreakpointMenu({ screen, ...frame }: PaneProps): ReactElement {
  const rows = menuRows(screen.session.breakpoints);
  const { width, height } = inside(frame);
  const labelWidth = Math.min(width, MAX_WIDTH) - 2;
  const items = rows.map((row, value) => ({ label: labelOf(row, labelWidth), value }));
  const hint = 'The prompt sets the rest: tbreak, watch, ignore. ? lists them.';
  const Item = ({ label, isSelected }: { label: string; isSelected?: boolean }): ReactElement => (
    <Lines lines={[[[label, isSelected ? bold(accent) : plain]]]} width={labelWidth} height={1} />
  );
  return (
    <Box>
      <Pane title="Breakpoints" lines={[...rows.map(() => []), [], [[hint, faint]]]} {...frame} isFocused />
      <Box position="absolute" marginLeft={2} marginTop={1}>
        <SelectInput
          // It goes back to its first row when the rows change, unless it is a new one.
          key={`${rows.length}:${height}`}
          items={items}
          limit={height}
          initialIndex={screen.menuIndex}
          indicatorComponent={Pointer}
          itemComponent={Item}
          onHighlight={({ value }) => {
            screen.menuIndex = value;
          }}
          onSelect={({ value }) => screen.chooseInMenu(rows[value])}
        />
      </Box>
    </Box>
  );
}
