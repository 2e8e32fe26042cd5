// The worker that answers the editor's questions. It keeps the texts, so that scrolling does not send them again.

import { loadEditorServices } from '../../api/editor.js';
import type { Question } from './services.js';

let texts: readonly string[] = [];

addEventListener('message', async ({ data: { id, method, args, changed } }: MessageEvent<Question>) => {
  texts = changed ?? texts;
  const input = method === 'decode' || method === 'preview' ? args : [texts, ...args];
  try {
    postMessage({ id, value: Reflect.apply((await loadEditorServices())[method], undefined, input) });
  } catch (error) {
    postMessage({ id, failure: String(error) });
  }
});
