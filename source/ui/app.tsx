import { Box } from 'ink';
import type { ReactElement } from 'react';
import { Lines } from './drawing/lines.js';
import { layOut, type PaneName } from './layout.js';
import { BreakpointMenu } from './panes/breakpoint-menu.js';
import { CountersPane } from './panes/counters.js';
import { Header } from './panes/header.js';
import { ProcessPane } from './panes/process.js';
import type { PaneProps } from './panes/props.js';
import { ReadingPane } from './panes/reading.js';
import { statusLines } from './panes/status.js';
import { TablesPane } from './panes/tables.js';
import { TlbPane } from './panes/tlb.js';
import { TracePane } from './panes/trace.js';
import { WalkPane } from './panes/walk.js';

const PANES: Readonly<Record<PaneName, (props: PaneProps) => ReactElement>> = {
  process: ProcessPane,
  trace: TracePane,
  counters: CountersPane,
  walk: WalkPane,
  tlb: TlbPane,
  tables: TablesPane,
};

const SMALLEST_PANE = { width: 20, height: 4 };

function Body({ screen, width, height }: PaneProps): ReactElement {
  const whole = { screen, width, height };
  if (width < SMALLEST_PANE.width || height < SMALLEST_PANE.height) return <Box height={height} />;
  if (screen.view === 'menu') return <BreakpointMenu {...whole} />;
  if (screen.view === 'reading') return <ReadingPane {...whole} />;
  if (screen.view === 'tables') return <TablesPane {...whole} isFocused />;

  const { kernel, paging } = screen.session.machine;
  const columns = layOut(whole, { processes: kernel.processes.length, levels: paging.levels.length });
  return (
    <Box>
      {columns.map((column) => (
        <Box key={column.panes[0].name} flexDirection="column">
          {column.panes.map(({ name, height }) => {
            const Shown = PANES[name];
            return (
              <Shown
                key={name}
                screen={screen}
                width={column.width}
                height={height}
                isFocused={screen.focus === name}
              />
            );
          })}
        </Box>
      ))}
    </Box>
  );
}

/** The whole screen, drawn from the controller's state and nothing else. */
export function App({ screen, width, height }: PaneProps): ReactElement {
  const status = statusLines(screen, width);
  const statusHeight = Math.min(status.length, height - 1);
  return (
    <Box flexDirection="column" width={width} height={height}>
      <Header screen={screen} width={width} />
      <Body screen={screen} width={width} height={height - 1 - statusHeight} />
      {statusHeight > 0 && <Lines lines={status.slice(-statusHeight)} width={width} height={statusHeight} />}
    </Box>
  );
}
