// The script of a generated site.

import 'coomkit/element';
import './page.css';

async function keepOffline() {
  // Service workers are missing on plain HTTP, and some private windows refuse them. The site then works online.
  try {
    const registration = await navigator.serviceWorker.register('service-worker.js', { updateViaCache: 'none' });
    await registration.update();
  } catch {}
}

// Once the model is shown, the engine is in the HTTP cache, and the offline copy does not download it a second time.
addEventListener('coom-change', keepOffline, { once: true });
