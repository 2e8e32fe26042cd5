import { readFileSync } from 'node:fs';
import { load } from 'coomkit';
import { load as loadInWorker } from 'coomkit/worker';

for (const open of [load, loadInWorker]) {
  const model = await open(readFileSync('lamp.coom'), { name: 'lamp.coom' });
  const lamp = await model.configure();
  await lamp.set('shade', 'Paper');
  console.log((await lamp.field('dimmer')).origin);
}
