// Starts the workbench, and hands it what happens to the whole window.

import { makeDraggable } from './divider.js';
import { acceptDrops } from './transfer.js';
import { Workbench } from './workbench.js';

const workbench = new Workbench();
workbench.open(await workbench.library.start());

acceptDrops(workbench.receive);
makeDraggable(document.getElementById('divider') as HTMLElement);

addEventListener('beforeunload', (event) => {
  if (workbench.library.hasUnsaved) event.preventDefault();
});

addEventListener('keydown', (event) => {
  if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  workbench.download();
});
