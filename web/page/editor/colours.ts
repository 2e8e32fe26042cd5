// Highlighting of the visible lines. Until an answer arrives, the old colours move along with the text.

import { type Extension, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from '@codemirror/view';
import type { Highlight, TextRange } from '../../api/editor.js';

export type Highlighter = (range: TextRange) => Promise<Highlight[]>;

/** How many characters are coloured beyond the visible ones, so that scrolling meets no plain text. */
const MARGIN = 4000;

const recolour = StateEffect.define<DecorationSet>();

const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(recolour))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export function colours(highlight: Highlighter): Extension {
  const painter = ViewPlugin.define((view) => {
    let [isAsking, isWanted, isGone] = [false, false, false];
    const paint = async () => {
      isWanted = true;
      if (isAsking) return;
      isAsking = true;
      // The project learns of an edit only after the plugins have.
      await Promise.resolve();
      while (isWanted && !isGone) {
        isWanted = false;
        const { doc } = view.state;
        // Of a very long line, only stretches are drawn.
        const stretches = view.visibleRanges.length > 0 ? view.visibleRanges : [view.viewport];
        const asked = stretches.map(({ from, to }) => highlight({ from: Math.max(0, from - MARGIN), to: to + MARGIN }));
        const tokens = (await Promise.all(asked).catch(() => [])).flat();
        if (isGone || view.state.doc !== doc) continue;
        const distinct = [...new Map(tokens.map((token) => [token.from, token])).values()];
        const ranges = distinct.map(({ from, to, category }) =>
          Decoration.mark({ class: `is-${category}` }).range(from, to),
        );
        view.dispatch({ effects: recolour.of(Decoration.set(ranges, true)) });
      }
      isAsking = false;
    };
    void paint();
    return {
      update({ docChanged, viewportChanged }) {
        if (docChanged || viewportChanged) void paint();
      },
      destroy() {
        isGone = true;
      },
    };
  });
  return [marks, painter];
}
