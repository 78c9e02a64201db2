import { defineConfig } from 'vitest/config';
import { watModule } from './scripts/build/wat.mjs';

export default defineConfig({
  plugins: [{ name: 'wat', enforce: 'pre', load: (id) => (id.endsWith('.wat') ? watModule(id) : undefined) }],
  // Generous, so that a busy machine fails nothing: speed is the benchmark's business.
  test: { include: ['test/**/*.test.{ts,tsx}'], testTimeout: 120_000 },
});
