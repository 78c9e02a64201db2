import type { Controller } from '../control/controller.js';
import type { PaneFrame } from '../drawing/pane.js';

export interface PaneProps extends PaneFrame {
  readonly screen: Controller;
}
