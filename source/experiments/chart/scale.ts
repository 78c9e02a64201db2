import { grouped } from '../../text/numbers.js';

export interface Scale {
  readonly title: string;
  readonly ticks: readonly { readonly value: number; readonly label: string }[];
  /** Where a value lies on the axis, from 0 to 1. */
  place(value: number): number;
}

const MAX_TICKS = 10;

const tidy = (value: number): number => Number(value.toPrecision(12));

function labelled(value: number): Scale['ticks'][number] {
  return { value, label: Number.isInteger(value) ? grouped(value) : value.toFixed(12).replace(/0+$/, '') };
}

function range(first: number, last: number, step = 1): number[] {
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => first + index * step);
}

/** Ticks fall on multiples of 1, 2 or 5 times a power of ten, and are at least `leastStep` apart. */
export function linearScale(title: string, least: number, most: number, leastStep = 0): Scale {
  const rough = Math.max((most - least || 1) / 6, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const last = Math.max(Math.ceil(most / step), first + 1);
  const ticks = range(first, last).map((multiple) => labelled(tidy(multiple * step)));
  return { title, ticks, place: (value) => (value / step - first) / (last - first) };
}

export function logScale(title: string, least: number, most: number, base: 2 | 10): Scale {
  const log = base === 2 ? Math.log2 : Math.log10;
  const first = Math.floor(log(least));
  const last = Math.max(Math.ceil(log(most)), first + 1);
  const ticks = range(first, last, Math.ceil((last - first + 1) / MAX_TICKS)).map((power) =>
    labelled(tidy(base ** power)),
  );
  return { title: `${title}, log scale`, ticks, place: (value) => (log(value) - first) / (last - first) };
}

/** A value is an index into the names. */
export function categoryScale(title: string, names: readonly string[]): Scale {
  return {
    title,
    ticks: names.map((label, value) => ({ value, label })),
    place: (value) => (value + 0.5) / names.length,
  };
}
