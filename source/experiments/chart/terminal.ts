import type { Chart, Series } from './chart.js';

const MARKS = '●○■□▲△◆◇';
const SHARED_MARK = '*';
const ROWS = 15;

/** Draws a chart in characters, `width` columns wide. Each series has a mark of its own, so none needs colour. */
export function terminalChart(chart: Chart, width: number): string[] {
  const margin = Math.max(...chart.y.ticks.map(({ label }) => label.length)) + 1;
  const columns = Math.max(width - margin - 6, 16);
  // A whole number of rows between ticks keeps their labels evenly spaced.
  const gaps = chart.y.ticks.length - 1;
  const lastRow = gaps * Math.ceil(ROWS / gaps);
  const columnOf = (x: number): number => Math.round(chart.x.place(x) * (columns - 1));
  const rowOf = (y: number): number => Math.round((1 - chart.y.place(y)) * lastRow);
  const grid = Array.from({ length: lastRow + 1 }, () => new Array<string>(columns).fill(' '));

  const connect = ({ points }: Series): void => {
    for (let next = 1; next < points.length; next++) {
      const [from, to] = [points[next - 1], points[next]];
      const [first, last] = [columnOf(from.x), columnOf(to.x)];
      for (let column = first + 1; column < last; column++) {
        const share = (column - first) / (last - first);
        grid[Math.round(rowOf(from.mean) + share * (rowOf(to.mean) - rowOf(from.mean)))][column] = '·';
      }
    }
  };
  if (chart.isContinuous) chart.series.forEach(connect);
  for (const [index, { points }] of chart.series.entries()) {
    for (const { x, mean } of points) {
      const cells = grid[rowOf(mean)];
      cells[columnOf(x)] = ` ·${MARKS[index]}`.includes(cells[columnOf(x)]) ? MARKS[index] : SHARED_MARK;
    }
  }

  const plot = grid.map((cells, row) => {
    const tick = chart.y.ticks.find(({ value }) => rowOf(value) === row);
    return `${(tick?.label ?? '').padStart(margin)} ${tick ? '┤' : '│'}${cells.join('')}`.trimEnd();
  });
  const axis = new Array<string>(columns).fill('─');
  let labels = '';
  for (const { value, label } of chart.x.ticks) {
    const start = Math.max(margin + 2 + columnOf(value) - Math.floor(label.length / 2), 0);
    if (start <= labels.length) continue;
    axis[columnOf(value)] = '┬';
    labels = labels.padEnd(start) + label;
  }
  const indent = ' '.repeat(margin + 1);
  const legend = chart.series.flatMap(({ label }, index) => (label ? `${MARKS[index]} ${label}` : []));
  if (grid.some((cells) => cells.includes(SHARED_MARK))) legend.push(`${SHARED_MARK} several`);
  const legendLines = legend.join('   ').length < columns ? [legend.join('   ')] : legend;
  return [
    chart.y.title,
    ...plot,
    `${indent}└${axis.join('')}`,
    labels,
    indent + chart.x.title.padStart((columns + chart.x.title.length) / 2),
    ...[...legendLines, ...chart.notes.slice(1)].filter(Boolean).map((line) => indent + line),
  ];
}
