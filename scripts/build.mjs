// Builds the npm package into `dist/`. With --quick, the wasm gets neither link-time optimisation nor wasm-opt,
// and the full edition stands in for the lean one. With --web, it stays as it is, and only the TypeScript is compiled.

import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { namedInOrder } from './function-order.mjs';
import { installNpmPackages, installRust, installWasmToolchain, WASM_TARGET } from './install.mjs';
import { writeNotices } from './notices.mjs';
import { npmTool, root, run, runAside } from './shell.mjs';
import { bundleSite } from './site.mjs';
import { filesIn, step } from './steps.mjs';

const QUICK_PROFILE = ['inherits="release"', 'lto="off"', 'opt-level=2', 'codegen-units=16', 'incremental=true'];
/** Without inlining, the file compresses better and takes less memory to compile. */
const WASM_OPT = '-Oz -ocimfs 0 -fimfs 0 --strip-debug --strip-producers'.split(' ');
const REORDER = ['--reorder-functions-by-name', '--strip-debug'];
const GENERATED = 'web/generated';
/** Slower reading and grounding, for about 60 kB less in a buyer's download. */
const SMALL_READER = ['syntax', 'model', 'ground'].map(
  (crate) => `--config=profile.release.package.coomkit-${crate}.opt-level="z"`,
);
/** By the name of their files: the engine's two editions, of which `web/api/edition.ts` picks one, and the EXPRESS checker. */
const MODULES = {
  coomkit_lean: { crate: 'coomkit-wasm', features: ['--no-default-features', ...SMALL_READER], reports: ['--silent'] },
  coomkit: { crate: 'coomkit-wasm', features: [], reports: [] },
  coomkit_express: { crate: 'coomkit-express-wasm', features: [], reports: [] },
};
const wasmOf = (name) => `${GENERATED}/${name}_bg.wasm`;

const isQuick = process.argv.includes('--quick');
const targetFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? 'target');
const xtask = join(targetFolder, 'debug', process.platform === 'win32' ? 'xtask.exe' : 'xtask');

function generateTypes() {
  // Only a change to an exported type is worth compiling the core natively as well.
  const exportsTypes = (file) => readFileSync(file, 'utf8').includes('ts_rs');
  const inputs = [
    'Cargo.lock',
    ...filesIn('crates/xtask', /\.rs$/),
    ...filesIn('crates', /\.rs$/).filter(exportsTypes),
  ];
  return step('types', { inputs, outputs: [xtask, `${GENERATED}/types.ts`], variant: xtask }, () => {
    // With the features of the whole workspace, so that the tests need not compile the crates again.
    run('cargo', ['build', '--workspace', '--bin', 'xtask', '--target-dir', targetFolder]);
    run(xtask, ['types', `${GENERATED}/types.ts`]);
  });
}

async function optimise(file) {
  const wasmOpt = (flags) => runAside(...npmTool('binaryen/bin/wasm-opt', ...flags, file, '-o', file));
  await wasmOpt(WASM_OPT);
  writeFileSync(file, namedInOrder(readFileSync(file)));
  await wasmOpt(REORDER);
}

function compileWasm() {
  const sources = filesIn('crates', /^[^/]+\/(src\/.*\.\w+|build\.rs|Cargo\.toml)$/);
  const inputs = ['Cargo.toml', 'Cargo.lock', 'scripts/build.mjs', 'scripts/function-order.mjs', ...sources];
  const profile = isQuick ? 'quick' : 'release';
  const outputs = Object.keys(MODULES).map(wasmOf);
  return step('wasm', { inputs, outputs, variant: `${profile} ${process.env.COOMKIT_TOOLCHAIN}` }, async () => {
    const { cargo, flags, env, subfolder } = installWasmToolchain();
    const folder = join(targetFolder, subfolder);
    const settings = QUICK_PROFILE.flatMap((setting) => ['--config', `profile.quick.${setting}`]);
    const optimising = [];
    for (const [name, { crate, features, reports }] of Object.entries(MODULES)) {
      const what = ['--package', crate, '--target', WASM_TARGET, '--profile', profile];
      const linked = join(folder, WASM_TARGET, profile, `${crate.replaceAll('-', '_')}.wasm`);
      run(cargo, ['build', ...what, ...(isQuick ? [] : features), '--target-dir', folder, ...settings, ...flags], env);
      run(xtask, ['bindings', linked, GENERATED, name, ...reports]);
      // Linking the next module leaves a core free.
      if (!isQuick) optimising.push(optimise(wasmOf(name)));
    }
    await Promise.all(optimising);
  });
}

function compileTypeScript() {
  const sources = [...filesIn('scripts', /\.mjs$/), ...filesIn('web', /\.(ts|js|wasm|html|css|svg|png)$/)];
  const inputs = ['package-lock.json', 'Cargo.lock', 'LICENSE', 'tsconfig.json', ...sources];
  return step('typescript', { inputs, outputs: ['dist/index.js'] }, async () => {
    rmSync('dist', { recursive: true, force: true });
    run(...npmTool('typescript/bin/tsc', '--project', 'tsconfig.json'));
    for (const name of Object.keys(MODULES).flatMap((stem) => [`${stem}.js`, `${stem}.d.ts`, `${stem}_bg.wasm`])) {
      copyFileSync(join(GENERATED, name), join('dist/generated', name));
    }
    chmodSync('dist/cli/main.js', 0o755);
    const modules = await bundleElement();
    await bundleSite();
    writeNotices(modules);
  });
}

/**
 * A plain script tag cannot resolve the bare name `lit`, so the element brings Lit with it. What only a process or a
 * feature tree needs is a chunk of its own. Returns what went in.
 */
async function bundleElement() {
  const { build } = await import('vite');
  const chunkFileNames = ({ name, isDynamicEntry }) => `${isDynamicEntry ? name : 'shared'}-[hash].js`;
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    build: {
      outDir: 'dist/element',
      emptyOutDir: false,
      lib: { entry: 'web/element/index.ts', formats: ['es'], fileName: 'index' },
      rolldownOptions: {
        external: (id) => id === '../worker/index.js',
        makeAbsoluteExternalsRelative: false,
        // All in one folder, from which the worker's relative address holds.
        output: { comments: { legal: true }, chunkFileNames },
      },
    },
  });
  const kept = output.map(({ fileName }) => fileName);
  for (const file of filesIn('dist/element', /\.js$/)) {
    if (!kept.includes(file.slice('dist/element/'.length))) rmSync(file);
  }
  return output.flatMap((chunk) => chunk.moduleIds ?? []);
}

process.chdir(root);
await installNpmPackages();
if (!process.argv.includes('--web')) {
  installRust();
  mkdirSync(GENERATED, { recursive: true });
  await generateTypes();
  await compileWasm();
}
await compileTypeScript();
