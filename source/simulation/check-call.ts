import { UsageError } from '../errors.js';
import { didYouMean } from '../text/choices.js';
import { quoted } from '../text/printable.js';

type TypeName = 'string' | 'number' | 'boolean' | 'function';

/** Plain JavaScript has no compiler to notice a misspelt option, which would silently get its default. */
export function checkCall(traces: unknown, options: object, types: Readonly<Record<string, TypeName>>): void {
  if (!Array.isArray(traces) || traces.some((trace) => typeof trace !== 'string')) {
    throw new UsageError("The traces must be an array of paths, as in simulate(['ls.gz']).");
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(types, name)) {
      throw new UsageError(`Unknown option ${quoted(name)}.${didYouMean(name, Object.keys(types))}`);
    }
    if (value !== undefined && typeof value !== types[name]) {
      throw new UsageError(`The option ${name} must be a ${types[name]}, not of type ${typeof value}.`);
    }
  }
}
