import { hex } from '../../text/numbers.js';
import { type Condition, HAPPENING_NAMES, type Happening, type Trigger, touches } from '../triggers.js';
import { parseCondition } from './condition.js';
import type { Tokens } from './tokens.js';

export const parseHappening = (tokens: Tokens): Happening => tokens.choice(HAPPENING_NAMES);

/** Someone who forgot the 0x before a page or an address sees what it was taken for. */
const withHexAddresses = (condition: string): string =>
  condition.replace(/(?<=\b(?:addr|page) ?[=!<>]{1,2} ?)[1-9]\d+(?![\w,])/gi, (digits) =>
    hex(BigInt(digits)),
  );

/** `[if COND]` */
export function parseTrigger(tokens: Tokens, what: Happening): Trigger {
  if (tokens.ahead === '') return { what, text: what };
  if (!tokens.accept('if')) throw tokens.expected('"if" or the end of the command');
  const text = `${what} if ${withHexAddresses(tokens.rest)}`;
  return { what, text, condition: parseCondition(tokens) };
}

/** `ADDR[-ADDR] [if COND]` */
export function parseWatch(tokens: Tokens): Trigger {
  const first = tokens.value('an address');
  const last = tokens.accept('-') ? tokens.value('an address') : first;
  if (last < first) throw tokens.mistake('The range ends before it starts.', 1);
  const { what, text, condition: extra } = parseTrigger(tokens, 'access');
  const isInRange = touches(first, last);
  const condition: Condition = extra
    ? (lookup, paging) => isInRange(lookup, paging) && extra(lookup, paging)
    : isInRange;
  const range = first === last ? hex(first) : `${hex(first)}-${hex(last)}`;
  return { what, condition, text: text.replace(what, `watch ${range}`) };
}
