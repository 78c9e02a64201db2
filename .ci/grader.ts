// A user of the export, which .ci/installs compiles against the packed types and runs.
import { type Statistics, simulate } from 'pt-tui';

let faults = 0;
let statistics: Statistics | undefined;
const onStatistics = (final: Statistics): void => {
  statistics = final;
};
for await (const event of simulate(['node_modules/pt-tui/traces-sample/tour.txt'], { onStatistics })) {
  if (event.type === 'PageFaultEvent' && event.virtualAddress.startsWith('0x')) faults++;
}
if (faults === 0 || faults !== statistics?.pageFaults) throw new Error('Events and statistics disagree.');
