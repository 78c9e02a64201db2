import { type Config, setCount } from '../machine/config.js';
import { counted, grouped } from '../text/numbers.js';

export function describePolicy({ tlbPolicy, seed }: Config): string {
  return tlbPolicy === 'random' ? `random (seed ${seed})` : tlbPolicy.toUpperCase();
}

export function describePaging({ arch, pageSize }: Config): string {
  return `${arch} · ${pageSize} pages`;
}

export function describeConfig(config: Config): string {
  const sets = setCount(config) > 1 ? `, ${counted(config.tlbWays, 'way')}` : '';
  const tlb = `${grouped(config.tlbEntries)}-entry TLB${sets}, ${describePolicy(config)}`;
  return [
    describePaging(config),
    config.tlbEntries === 0 ? 'no TLB' : tlb,
    `quantum ${grouped(config.quantum)}`,
    ...(config.asid ? ['ASID'] : []),
    ...(config.splitCrossing ? ['split crossings'] : []),
  ].join(' · ');
}
