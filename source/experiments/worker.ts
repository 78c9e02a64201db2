import { parentPort, workerData } from 'node:worker_threads';
import type { Job } from './jobs.js';
import { runStoredJob } from './stored-job.js';

// The other end of threads.ts. It answers each job with counts of progress, and then its result.
parentPort?.on('message', async (job: Job) => {
  const report = (message: unknown): void => parentPort?.postMessage(message);
  report(await runStoredJob(job, workerData, report));
});
