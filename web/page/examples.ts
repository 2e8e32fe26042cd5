// Each model in `examples/` is an example, with the presentation file and the variant of its name, and so is each folder there.

import { isPresentation, isVariant, kindOf, type Project, type ProjectFile, titleOf } from './project.js';

const FOLDER = '../../examples/';
const SHOWCASE = 'example:camper-van';

const texts = import.meta.glob<string>(
  [
    '../../examples/*.{coom,uvl,xfm,vdm,presentation.json}',
    '../../examples/*/*.{coom,model,uvl,xfm,vdm,test,json,csv}',
  ],
  {
    query: '?raw',
    import: 'default',
    eager: true,
  },
);
const pictures = import.meta.glob<string>('../../examples/*/**/*.{svg,png,jpg,webp}', {
  query: '?url',
  import: 'default',
  eager: true,
});

const rank = (file: ProjectFile): number =>
  isPresentation(file) || isVariant(file) ? 2 : Number(kindOf(file.name) === 'data');

/** Fresh copies, the showcase first. */
export function examples(): Project[] {
  const projects = new Map<string, Project>();
  const locate = (path: string) => {
    const [first = '', ...rest] = path.replace(FOLDER, '').split('/');
    const stem = first.replace(/\.(presentation\.json|vdm)$/, '');
    // A draft of an example is stored under this key.
    const key = ['.coom', '.uvl', '.xfm'].map((end) => stem + end).find((name) => FOLDER + name in texts) ?? first;
    const project = projects.get(key) ?? { id: `example:${key}`, title: titleOf(key), files: [], pictures: {} };
    projects.set(key, project);
    return { project, name: rest.join('/') || first };
  };
  for (const [path, text] of Object.entries(texts)) {
    const { project, name } = locate(path);
    project.files.push({ name, text });
    project.files.sort((a, b) => rank(a) - rank(b));
  }
  for (const [path, address] of Object.entries(pictures)) {
    const { project, name } = locate(path);
    project.pictures[name] = new URL(address, document.baseURI).href;
  }
  return [...projects.values()].sort((a, b) => Number(b.id === SHOWCASE) - Number(a.id === SHOWCASE));
}

export function starter(): string {
  return `product {
    Size size
    bool giftWrap
}

enumeration Size { Small Medium Large }

behavior {
    explanation "The large size does not fit the gift box."
    condition size = Large
    require giftWrap = false
}

test "A gift is never large" {
    set giftWrap = true
    isBlocked size = Large
}
`;
}
