// Installs what a new machine lacks. This file and its imports run before `node_modules` exists.

import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fail, output, root, run } from './shell.mjs';
import { step } from './steps.mjs';

export const WASM_TARGET = 'wasm32-unknown-unknown';

export function installNpmPackages() {
  const files = { inputs: ['package-lock.json'], outputs: ['node_modules/.package-lock.json'] };
  // Under `npm pack --dry-run`, a nested npm inherits that flag.
  return step('packages', files, () => run('npm', ['install', '--include=dev', '--ignore-scripts', '--no-dry-run']));
}

function installDebianPackages(packages, otherwise) {
  if (!output('apt-get', ['--version'])) fail(otherwise);
  const isInstalled = (name) => output('dpkg', ['--status', name])?.includes('Status: install ok installed');
  if (packages.every(isInstalled)) return;
  const [command, ...prefix] = [...(process.getuid() === 0 ? [] : ['sudo']), 'apt-get'];
  const asWhom = command === 'sudo' ? 'It needs sudo, which may ask for your password. ' : '';
  console.error(`coomkit: about to install these Debian packages with apt-get: ${packages.join(', ')}.`);
  console.error(`coomkit: ${asWhom}To do without that, press Ctrl-C. ${otherwise}`);
  const env = { DEBIAN_FRONTEND: 'noninteractive' };
  run(command, [...prefix, 'update'], env);
  run(command, [...prefix, 'install', '-y', '--no-install-recommends', ...packages], env);
}

export function installRust() {
  if (output('cargo', ['--version'])) return;
  installDebianPackages(['rustc-web', 'cargo-web', 'gcc', 'libc6-dev'], 'Rust is missing: install it with rustup.');
}

export function installRustLinters() {
  installRust();
  if (output('cargo', ['fmt', '--version']) && output('cargo', ['clippy', '--version'])) return;
  if (output('rustup', ['--version'])) run('rustup', ['component', 'add', 'rustfmt', 'clippy']);
  else installDebianPackages(['rustfmt-web', 'rust-web-clippy'], 'rustfmt and clippy are missing.');
}

/**
 * How to compile for wasm: with the target of the default toolchain where it is there or can be added, else with
 * Debian's compiler, which builds the standard library from source. COOMKIT_TOOLCHAIN=debian asks for the latter.
 */
export function installWasmToolchain() {
  const hasTarget = () => existsSync(output('rustc', ['--print', 'target-libdir', '--target', WASM_TARGET]) ?? '');
  const addsTarget = () => output('rustup', ['target', 'add', WASM_TARGET]) !== undefined && hasTarget();
  if (process.env.COOMKIT_TOOLCHAIN !== 'debian' && (hasTarget() || addsTarget())) {
    return { cargo: 'cargo', flags: [], env: {}, subfolder: '' };
  }

  const advice = `Rust cannot compile for wasm: run "rustup target add ${WASM_TARGET}".`;
  installDebianPackages(['rustc-web', 'cargo-web', 'rust-web-src'], advice);
  // By their full paths, since rustup's tools of the same names come first on PATH.
  const rustc = output('dpkg', ['-L', 'rustc-web'])
    .split('\n')
    .find((file) => file.endsWith('/bin/rustc'));
  return {
    cargo: join(dirname(rustc), 'cargo'),
    flags: ['-Zbuild-std=std,panic_abort'],
    env: { RUSTC: rustc, RUSTC_BOOTSTRAP: '1', CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: installWasmLinker(advice) },
    // Two compilers in one folder would keep rebuilding each other's macros.
    subfolder: 'debian',
  };
}

function installWasmLinker(advice) {
  const bundled = join(output('rustc', ['--print', 'target-libdir']) ?? root, '../bin/rust-lld');
  if (existsSync(bundled)) return bundled;
  installDebianPackages(['lld'], advice);
  return 'wasm-ld';
}

/** The browser that COOMKIT_CHROMIUM names, else one on PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.COOMKIT_CHROMIUM ?? candidates.find((file) => existsSync(file));
}

export function installChromium() {
  if (!findChromium()) installDebianPackages(['chromium'], 'Chromium is missing: name it in COOMKIT_CHROMIUM.');
}
