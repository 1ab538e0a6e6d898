import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Every Debian package that the tests need, and a program or path that shows it is there. */
const PACKAGES = {
  binutils: 'objdump',
  bsdutils: 'script',
  cgdb: 'cgdb',
  clang: 'clang',
  'clang-format': 'clang-format',
  dwz: 'dwz',
  cpio: 'cpio',
  'emacs-nox': 'emacs',
  'g++': 'g++',
  gcc: 'gcc',
  gdb: 'gdb',
  'gdb-multiarch': 'gdb-multiarch',
  gdbserver: 'gdbserver',
  gfortran: 'gfortran',
  git: 'git',
  gm2: 'gm2',
  'libc++-dev': '/usr/share/doc/libc++-dev',
  'libc++abi-dev': '/usr/share/doc/libc++abi-dev',
  'libc6-dbg': '/usr/share/doc/libc6-dbg',
  'libc6-dev': '/usr/include/stdio.h',
  'libclang-rt-14-dev': '/usr/share/doc/libclang-rt-14-dev',
  lld: 'ld.lld',
  llvm: 'llvm-dwp',
  mandoc: 'mandoc',
  perl: 'prove',
  'python3.11-dbg': 'python3.11d',
  'qemu-system-x86': 'qemu-system-x86_64',
  rustc: '/usr/bin/rustc',
  socat: 'socat',
  'qemu-system-arm': 'qemu-system-arm',
  'qemu-user': 'qemu-aarch64',
  tmux: 'tmux',
  vim: 'vim',
  'xz-utils': 'xz',
};

export const C_COMPILER = ['gcc', 'libc6-dev'];

/**
 * What each folder of tests needs as a whole. Many files compile as they load, too early to skip a single
 * test, so they are left out altogether. A folder that is not listed is taken to need everything.
 */
const FOLDER_NEEDS = {
  api: [...C_COMPILER, 'g++', 'gdb', 'perl'],
  arch: [...C_COMPILER, 'g++', 'clang', 'binutils', 'gdb'],
  cpus: [...C_COMPILER, 'clang', 'lld', 'gdb-multiarch', 'qemu-user', 'qemu-system-arm'],
  frontends: C_COMPILER,
  languages: [...C_COMPILER, 'binutils', 'g++', 'gdb', 'gfortran', 'gm2'],
  package: C_COMPILER,
  speed: [...C_COMPILER, 'clang', 'gdb'],
  faults: [...C_COMPILER, 'bsdutils', 'socat'],
  tui: [...C_COMPILER, 'tmux'],
  watch: [...C_COMPILER, 'binutils', 'gdb'],
  target: [...C_COMPILER, 'binutils', 'bsdutils', 'gdb', 'gdbserver'],
};

function isPresent(name) {
  const sign = PACKAGES[name];
  if (!sign) throw new Error(`${name} is not in the list of packages`);
  if (sign.startsWith('/')) return existsSync(sign);
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, sign)));
}

export function missingPackages(names = Object.keys(PACKAGES)) {
  return names.filter((name) => !isPresent(name));
}

/** What is missing for a test file, given by its path below test/. */
export function missingFor(file) {
  return missingPackages(FOLDER_NEEDS[file.split('/')[0]]);
}
