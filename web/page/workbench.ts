// Ties the library, the editor and the result together around the open project.

import { render } from 'lit';
import { Analysis } from './analysis.js';
import { DataTable } from './data-table.js';
import { Editor } from './editor/editor.js';
import { starter } from './examples.js';
import { roleOf } from './express/files.js';
import { ExpressPanel } from './express/panel.js';
import { Library } from './library.js';
import { problems } from './panels/reports.js';
import { Result } from './panels/result.js';
import { isPresentation, isVariant, kindOf, type Place, type Project, type ProjectFile, titleOf } from './project.js';
import { type Commands, fileBar, type Notice, notices, toolbar } from './toolbar.js';
import { download, readFiles } from './transfer.js';

const part = (id: string) => document.getElementById(id) as HTMLElement;

export class Workbench implements Commands {
  readonly library = new Library(() => this.#drawControls());
  readonly #analysis = new Analysis(() => {
    this.#editor.mark(this.#analysis.diagnostics);
    this.#draw();
  });
  readonly #editor = new Editor(part('editor'), {
    files: () => this.#project.files,
    onEdit: () => this.#changed(),
    onSwitch: () => this.#drawControls(),
  });
  readonly #table = new DataTable(part('data'));
  readonly #express = new ExpressPanel(() => this.#result?.draw());
  #project = this.library.get('');
  #result: Result | undefined;
  #notice: Notice | undefined;

  readonly open = (project: Project) => {
    this.#project = project;
    this.library.remember(project);
    document.title = `${project.title} · coomkit workbench`;
    this.#result?.close();
    this.#analysis.open(project);
    this.#result = new Result(part('result'), project, this.#analysis, this.#express, this.#jump);
    this.#editor.mark([]);
    this.show(project.files[0] as ProjectFile);
    this.#draw();
  };

  readonly create = () => this.open(this.library.create('Untitled', [{ name: 'product.model', text: starter() }]));

  /**
   * A model starts a new draft. Data files, tests, variants, a presentation file and pictures join the open one. STEP and EXPRESS
   * files go to their tab.
   */
  readonly receive = async (chosen: File[]) => {
    if (chosen.some(roleOf)) {
      this.#express.receive(chosen);
      this.turnTo('result');
      this.#result?.select('STEP');
    }
    const { files, pictures, complaints } = await readFiles(chosen.filter((file) => !roleOf(file)));
    const [first] = files;
    this.#notice = complaints.length > 0 ? { text: complaints.join(' ') } : undefined;
    if (first && ['model', 'foreign'].includes(kindOf(first.name))) {
      this.open(this.library.create(titleOf(first.name), files));
    } else {
      for (const file of files) this.#add(file);
    }
    if (Object.keys(pictures).length > 0) {
      Object.assign(this.#project.pictures, pictures);
      this.#changed();
    }
    const variant = files.find(isVariant);
    if (variant) this.#result?.apply(variant.name);
    this.#drawControls();
  };

  readonly download = () => this.#editor.file && download(this.#editor.file);

  readonly discard = () => {
    const project = this.#project;
    const isExample = this.library.isExample(project);
    const undo = () => {
      this.#notice = undefined;
      // The example may have been edited again meanwhile, and those edits stay too.
      if (isExample && this.library.isDraft(this.library.get(project.id))) {
        return this.open(
          Object.assign(this.library.create(project.title, project.files), { pictures: project.pictures }),
        );
      }
      this.library.keep(project);
      this.open(project);
    };
    this.#notice = {
      text: isExample ? `Your version of ${project.title} was discarded.` : `${project.title} was deleted.`,
      undo,
    };
    this.library.discard(project);
    this.open(this.library.get(project.id));
  };

  readonly show = (file: ProjectFile) => this.#editor.show(file);

  readonly remove = (file: ProjectFile) => {
    const project = this.#project;
    const undo = () => {
      this.#notice = undefined;
      if (project !== this.#project) this.open(project);
      this.#add(file);
    };
    this.#notice = { text: `${file.name} was removed.`, undo };
    project.files = project.files.filter((other) => other !== file);
    this.show(project.files[0] as ProjectFile);
    this.#changed();
  };

  readonly turnTo = (side: 'source' | 'result') => {
    document.body.dataset.side = side;
    this.#drawControls();
  };

  readonly dismiss = () => {
    this.#notice = undefined;
    this.#drawControls();
  };

  readonly #jump = (place: Place) => {
    this.turnTo('source');
    this.#editor.jumpTo(place);
  };

  /** A project has one presentation file, and one file of a name. */
  #add(file: ProjectFile): void {
    const { files } = this.#project;
    const old = files.find((other) => other.name === file.name || (isPresentation(other) && isPresentation(file)));
    if (old) {
      old.name = file.name;
      this.#editor.replace(old, file.text);
    } else {
      files.push(file);
      this.show(file);
      this.#changed();
    }
  }

  #changed(): void {
    const wasLoading = this.#analysis.state === 'loading';
    this.library.keep(this.#project);
    this.#analysis.update(this.#project);
    if (!wasLoading) this.#draw();
  }

  #drawControls(): void {
    render(toolbar(this.library, this.#project, this), part('toolbar'));
    render(notices(this.library, this.#notice, this), part('notices'));
    render(fileBar(this.#project, this.#editor.file, this), part('files'));
    void this.#table.show(this.#editor.file, this.#analysis.diagnostics);
  }

  #draw(): void {
    this.#drawControls();
    render(problems(this.#analysis, this.#jump), part('problems'));
    this.#result?.draw();
  }
}
