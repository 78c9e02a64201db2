import type { ReactElement } from 'react';
import type { Size } from '../terminal/terminal.js';
import { fit, type Line, lineWidth } from './line.js';
import { Lines } from './lines.js';
import { accent, bold, faint, strong } from './theme.js';

export interface PaneFrame extends Size {
  readonly isFocused?: boolean;
}

interface Props extends PaneFrame {
  readonly title: string;
  /** Goes in the bottom border. */
  readonly note?: string;
  readonly lines: readonly Line[];
}

/** The room inside a pane's border and margins. */
export const inside = ({ width, height }: Size): Size => ({ width: width - 4, height: height - 2 });

/** The heavy border shows the focus where there is no colour. */
const LIGHT = '╭╮╰╯─│';
const HEAVY = '┏┓┗┛━┃';

export function Pane({ title, note, lines, width, height, isFocused }: Props): ReactElement {
  const [topLeft, topRight, bottomLeft, bottomRight, across, down] = isFocused ? HEAVY : LIGHT;
  const border = isFocused ? accent : faint;
  const heading = fit([[` ${title} `, isFocused ? bold(accent) : strong]], width - 3, [across, border]);
  const footing: Line = note ? [[` ${note} `, faint]] : [];
  const rule = across.repeat(Math.max(width - 3 - lineWidth(footing), 0));
  const framed: Line[] = [
    [[topLeft + across, border], ...heading, [topRight, border]],
    ...Array.from(
      { length: height - 2 },
      (_, row): Line => [[down, border], ' ', ...fit(lines[row] ?? [], width - 4), ' ', [down, border]],
    ),
    [[bottomLeft + rule, border], ...footing, [across + bottomRight, border]],
  ];
  return <Lines lines={framed} width={width} height={height} />;
}
