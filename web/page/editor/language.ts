// What makes CodeMirror a COOM editor: colours, completion and go-to-definition.

import { autocompletion, type CompletionContext, type CompletionResult } from '@codemirror/autocomplete';
import { EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import type { Category, TextRange } from '../../api/editor.js';
import type { ProjectFile } from '../project.js';
import { colours } from './colours.js';
import { ask } from './services.js';

const NAME = /^["']?[\p{L}\p{N}_$]*$/u;

/** Unasked, the list opens in a name, after a dot and after a comparison. */
const INVITATION = /[\p{L}\p{N}_$.]$|[=≠] $/u;

const BOOSTS: Partial<Record<Category, number>> = { option: 4, variable: 3, feature: 2, attribute: 2, function: -2 };

export function coom(
  own: ProjectFile,
  siblings: () => ProjectFile[],
  reveal: (file: ProjectFile, range: TextRange) => void,
): Extension {
  const texts = () => siblings().map(({ text }) => text);
  const place = () => ({ file: siblings().indexOf(own) });

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    const { state, pos, explicit } = context;
    if (!explicit && !INVITATION.test(state.sliceDoc(Math.max(0, pos - 2), pos))) return null;
    context.addEventListener('abort', () => {}, { onDocChange: true });
    const answer = await ask('suggest', texts(), pos, place()).catch(() => null);
    if (!answer) return null;
    // Enter after a new option named `A` must not turn it into the keyword.
    const isNewOption = answer.items.length === 1 && answer.items[0]?.label === 'attribute';
    if (isNewOption && !explicit && !state.sliceDoc(answer.from, pos).startsWith('att')) return null;
    const options = answer.items.map(({ label, category, detail }, at) => {
      return { label, detail, type: category, boost: BOOSTS[category], sortText: String(at).padStart(8, '0') };
    });
    return { from: answer.from, options, validFor: NAME };
  }

  async function goToDefinition(view: EditorView, offset: number): Promise<void> {
    const [{ doc }, files] = [view.state, siblings()];
    const found = await ask('definition', texts(), offset, place()).catch(() => null);
    const file = found && files[found.file];
    if (file && view.state.doc === doc) reveal(file, found);
  }

  const atCursor = (view: EditorView) => {
    void goToDefinition(view, view.state.selection.main.head);
    return true;
  };

  return [
    colours((range) => ask('highlight', texts(), { ...range, ...place() })),
    autocompletion({ override: [complete], icons: false, optionClass: ({ type }) => `is-${type}` }),
    EditorState.languageData.of(() => [{ commentTokens: { line: '//', block: { open: '/*', close: '*/' } } }]),
    keymap.of(['F12', 'Mod-b'].map((key) => ({ key, run: atCursor }))),
    EditorView.domEventHandlers({
      mousedown(event, view) {
        const offset = event.button === 0 && (event.ctrlKey || event.metaKey) ? view.posAtCoords(event) : null;
        if (offset !== null) void goToDefinition(view, offset);
        return offset !== null;
      },
    }),
  ];
}
