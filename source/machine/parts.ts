import { Mmu } from './hardware/mmu.js';
import { Tlb } from './hardware/tlb.js';
import { Kernel } from './kernel/kernel.js';
import {
  FRAME_POLICIES,
  type FramePolicyName,
  type FramePolicyNeeds,
  type PolicyName,
  type PolicyNeeds,
  TLB_POLICIES,
} from './policies/index.js';
import type { Future } from './policies/opt.js';
import type { Policy } from './policies/policy.js';

/** What a machine is built from. Any of them can be exchanged, to build one that behaves otherwise. */
export interface Parts {
  readonly Tlb: typeof Tlb;
  readonly Mmu: typeof Mmu;
  readonly Kernel: typeof Kernel;
  tlbPolicy(name: PolicyName, needs: PolicyNeeds): Policy;
  framePolicy(name: FramePolicyName, needs: FramePolicyNeeds): Policy;
  readonly future: Future;
  /** A run of no more accesses than this is over before the fast path would have started. */
  readonly shortRun: number;
}

export const STANDARD_PARTS: Parts = {
  Tlb,
  Mmu,
  Kernel,
  tlbPolicy: (name, needs) => TLB_POLICIES[name](needs),
  framePolicy: (name, needs) => FRAME_POLICIES[name](needs),
  shortRun: 500,
  future: {
    nextUse() {
      throw new Error('opt was not given the future');
    },
  },
};
