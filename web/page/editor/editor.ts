// One CodeMirror view for all files. Each file keeps its own cursor and undo history.

import { acceptCompletion, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap, indentWithTab } from '@codemirror/commands';
import { bracketMatching, indentUnit } from '@codemirror/language';
import { lintKeymap, setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search';
import { EditorState, type Text } from '@codemirror/state';
import { drawSelection, EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import type { TextRange } from '../../api/editor.js';
import type { Diagnostic } from '../../worker/index.js';
import { isCoom, type Place, type ProjectFile } from '../project.js';
import { indentation } from './indentation.js';
import { coom } from './language.js';

export interface EditorHost {
  files(): ProjectFile[];
  onEdit(file: ProjectFile): void;
  onSwitch(): void;
}

const BASICS = [
  lineNumbers(),
  history(),
  drawSelection(),
  highlightActiveLine(),
  highlightSelectionMatches(),
  bracketMatching(),
  closeBrackets(),
  search({ top: true }),
  indentUnit.of('    '),
  indentation,
  EditorState.allowMultipleSelections.of(true),
  keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
  keymap.of([{ key: 'Tab', run: acceptCompletion }, indentWithTab]),
];

/** Diagnostics count columns in code points, and CodeMirror in UTF-16 code units. */
function offsetOf(doc: Text, line: number, column: number): number {
  const { from, text } = doc.line(Math.min(Math.max(line, 1), doc.lines));
  let at = 0;
  for (let left = column - 1; left > 0 && at < text.length; left--) at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return from + at;
}

export class Editor {
  readonly #view: EditorView;
  readonly #host: EditorHost;
  readonly #states = new WeakMap<ProjectFile, EditorState>();
  #diagnostics: Diagnostic[] = [];
  file: ProjectFile | undefined;

  constructor(parent: Element, host: EditorHost) {
    this.#view = new EditorView({ parent });
    this.#host = host;
    // The list of problems grows into the editor, and must not cover the line being typed.
    new ResizeObserver(() => this.#view.hasFocus && this.#view.dispatch({ scrollIntoView: true })).observe(parent);
  }

  show(file: ProjectFile): void {
    if (file === this.file) return;
    if (this.file) this.#states.set(this.file, this.#view.state);
    this.file = file;
    this.#view.setState(this.#states.get(file) ?? this.#stateOf(file));
    this.#view.dispatch({ effects: EditorView.scrollIntoView(this.#view.state.selection.main.head, { y: 'center' }) });
    this.mark(this.#diagnostics);
    this.#host.onSwitch();
  }

  /** As an edit, so that it can be undone. */
  replace(file: ProjectFile, text: string): void {
    this.show(file);
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  jumpTo({ file: name, line, column }: Place): void {
    const file = this.#host.files().find((candidate) => candidate.name === name);
    if (!file) return;
    this.show(file);
    const { doc } = this.#view.state;
    const start = offsetOf(doc, line, column ?? 1);
    const from = column ? start : start + doc.lineAt(start).text.search(/\S|$/);
    this.#reveal(file, { from, to: from });
  }

  /** The diagnostics must be those of the texts as they are now. */
  mark(diagnostics: Diagnostic[]): void {
    this.#diagnostics = diagnostics;
    const { state } = this.#view;
    const own = diagnostics.filter(({ file }) => file === this.file?.name);
    const marks = own.map(({ severity, line, column, endLine, endColumn, message, hints }) => {
      const from = offsetOf(state.doc, line, column);
      const to = Math.max(from, offsetOf(state.doc, endLine, endColumn));
      return { from, to, severity, message: [message, ...hints].join('\n') };
    });
    this.#view.dispatch(setDiagnostics(state, marks));
  }

  #reveal(file: ProjectFile, { from, to }: TextRange): void {
    this.show(file);
    this.#view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: 'center' }),
    });
    this.#view.focus();
  }

  #stateOf(file: ProjectFile): EditorState {
    const siblings = () => this.#host.files().filter(isCoom);
    const extensions = [
      isCoom(file) ? coom(file, siblings, (target, range) => this.#reveal(target, range)) : [],
      BASICS,
      EditorView.contentAttributes.of({ 'aria-label': `Text of ${file.name}`, tabindex: '0' }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged) return;
        file.text = state.doc.toString();
        this.#host.onEdit(file);
      }),
    ];
    const state = EditorState.create({ doc: file.text, extensions });
    // CodeMirror makes every line end `\n`, and offsets must count the same text.
    file.text = state.doc.toString();
    return state;
  }
}
