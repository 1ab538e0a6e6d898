/** The ways in which the same program is built to check that what gander prints does not depend on them. */
export const BUILDS = [
  { title: 'gcc', compiler: 'gcc', flags: ['-g', '-O0'] },
  { title: 'gcc with DWARF 4', compiler: 'gcc', flags: ['-gdwarf-4', '-O0', '-no-pie'] },
  { title: 'gcc with DWARF 2', compiler: 'gcc', flags: ['-gdwarf-2', '-O0'] },
  { title: 'gcc, static', compiler: 'gcc', flags: ['-g', '-O0', '-static'] },
  { title: 'clang', compiler: 'clang', flags: ['-g', '-O0'] },
];

export const OPTIMISED_BUILDS = [
  { title: 'gcc -O2', compiler: 'gcc', flags: ['-g', '-O2'] },
  { title: 'clang -O2', compiler: 'clang', flags: ['-g', '-O2'] },
];
