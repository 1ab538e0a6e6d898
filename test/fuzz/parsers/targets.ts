/* Each target damages one kind of input, and then uses it as a person would. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cached } from '../../../src/support/lazy.ts';
import { demangle } from '../../../src/symbols/demangle/index.ts';
import { pointersOf, regionsOf } from './layout.ts';
import { mutateBytes, mutateText, redirect } from './mutate.ts';
import { replay } from './replay-link.ts';
import * as samples from './samples.ts';
import { Subject } from './subject.ts';

const memory = new Map();
const bytesOf = (path) => cached(memory, path, () => readFileSync(path));
const regionsNamed = (path, pattern) =>
  cached(memory, `${path} ${pattern}`, () =>
    regionsOf(bytesOf(path)).filter(({ name }) => pattern.test(name)),
  );

/** The large programs are slow to read, and so come up less often. */
function pickProgram({ corpus, random }, ...rare) {
  const usual = ['types', 'types', 'old', 'packed', 'optimised', 'optimised', 'clang', 'macros'];
  return corpus.programs[random.pick(random.below(5) ? usual : ['classes', 'fortran', 'modula2', ...rare])];
}

function withSubject({ tally }, lines) {
  const subject = new Subject(tally);
  subject.run(...lines);
  subject.close();
}

function useFiles(input, { path, core, functions, variables }, fileCommands, stackCommands) {
  const { random } = input;
  const fill = (line) =>
    line
      .replace('FUNCTION', () => random.pick(functions))
      .replace('VARIABLE', () => random.pick(variables) ?? 'main');
  withSubject(input, [
    `file ${path}`,
    ...random.some(samples.FILE_COMMANDS, fileCommands).map(fill),
    ...(stackCommands ? [`core-file ${core}`, 'backtrace -full'] : []),
    ...random.some(samples.STACK_COMMANDS, stackCommands),
    fill('print VARIABLE'),
  ]);
}

function saved(name, contents) {
  writeFileSync(name, contents);
  return `./${name}`;
}

const damagedProgram = (pattern, fileCommands, stackCommands) => (input) => {
  const program = pickProgram(input);
  const bytes = mutateBytes(bytesOf(program.path), regionsNamed(program.path, pattern), input.random);
  useFiles(input, { ...program, path: saved('program', bytes) }, fileCommands, stackCommands);
};

function damagedReferences(input) {
  let program;
  do program = pickProgram(input);
  while (program.references.length === 0);
  const bytes = redirect(bytesOf(program.path), program.references, 4, input.random);
  useFiles(input, { ...program, path: saved('program', bytes) }, 10, 1);
}

function damagedCore(input) {
  const { random } = input;
  const program = pickProgram(input, 'containers');
  const sound = bytesOf(program.core);
  const pointers = cached(memory, sound, () => pointersOf(sound));
  const bytes = random.pick([
    () => mutateBytes(sound, regionsNamed(program.core, /^(headers|notes)$/), random),
    () =>
      mutateBytes(sound, [{ offset: regionsNamed(program.core, /^notes$/)[0].offset, size: 1024 }], random),
    () => redirect(sound, random.pick(pointers), 6, random),
    () => redirect(sound, pointers.at(-1), 6, random),
    () => sound.subarray(0, random.below(sound.length)),
  ])();
  useFiles(input, { ...program, core: saved('core', bytes) }, 0, 4);
}

function damagedReplies(input) {
  const { corpus, random } = input;
  const replies = corpus.talk.map(([, reply]) => reply);
  replay.talk = [...corpus.talk];
  for (let count = 1 + random.below(3); count > 0; count--) {
    const index = random.below(replies.length);
    const reply = random.below(5) ? mutateText(replies, random, replies[index]) : random.pick(replies);
    replay.talk[index] = [corpus.talk[index][0], reply];
  }
  withSubject(input, [
    `file ${corpus.programs.types.path}`,
    'target remote | replay',
    ...samples.REMOTE_COMMANDS,
  ]);
  replay.talk = [];
}

function answersWithCache({ corpus, tally }) {
  const subject = new Subject(tally);
  subject.transcript = '';
  subject.run(
    'set index-cache directory cache',
    `file ${corpus.large}`,
    'ptype v7',
    'print v1099',
    'info line main',
  );
  subject.close();
  return subject.transcript;
}

/** Damage to the cache may cost time, but must not change an answer. */
function damagedCache(input) {
  const { random } = input;
  const { answers, path, sound } = cached(memory, 'cache', () => {
    const answers = answersWithCache(input);
    const path = `cache/${readdirSync('cache')[0]}`;
    return { answers, path, sound: readFileSync(path) };
  });
  const ends = [
    { offset: 0, size: 1 << 14 },
    ...[12, 1 << 10, 1 << 16, sound.length].map((size) => ({ offset: sound.length - size, size })),
  ];
  writeFileSync(
    path,
    random.below(10) ? mutateBytes(sound, ends, random) : sound.subarray(0, random.below(sound.length)),
  );
  const now = answersWithCache(input);
  if (now !== answers) throw new Error(`The answers changed:\n${now}`);
}

/** Text is tried on a debugger that lasts for a group of inputs, so that one builds on what another left. */
function groupSubject({ corpus, group, tally }, name, ...setUp) {
  if (!group.subject) {
    const { path, core } = corpus.programs[name];
    const subject = new Subject(tally);
    subject.run(`file ${path}`, `core-file ${core}`, ...setUp);
    group.subject = Object.assign(subject, { isImpatient: true });
  }
  return group.subject;
}

function damagedExpression(input) {
  const { group, random } = input;
  group.language ??= random.pick(['c', 'c', ...Object.keys(samples.EXPRESSIONS)]);
  const [program, expressions] = samples.EXPRESSIONS[group.language];
  const command = random.pick([
    'print',
    'print',
    'print',
    'print/x',
    'print/c',
    'ptype',
    'whatis',
    'maint agent',
  ]);
  groupSubject(input, program, `set language ${group.language}`).run(
    `${command} ${mutateText(expressions, random)}`,
  );
}

function damagedMacro(input) {
  const { random } = input;
  groupSubject(input, 'macros').run(
    `macro define ${mutateText(samples.MACROS, random)}`,
    `${random.pick(['macro expand', 'macro expand-once', 'print'])} ${random.pick(samples.MACRO_USES)}`,
    `macro expand ${mutateText(samples.MACRO_USES, random)}`,
  );
}

function damagedName({ corpus, random }) {
  const name = mutateText(corpus.mangled, random);
  const bytes = Buffer.from(random.pick(corpus.mangled));
  for (let count = 1 + random.below(3); count > 0; count--)
    bytes[random.below(bytes.length)] = random.pick(bytes);
  demangle(random.below(2) ? name : bytes.toString(), { parameters: random.below(4) > 0 });
}

/** For each target, its share of a hundred inputs, and what tries one. */
export const TARGETS = {
  elf: [1.2, damagedProgram(/^(headers|\.(\w*sym|\w*str|dynamic|rela|gnu\.version|note|plt|interp))/, 5, 1)],
  dwarf: [2, damagedProgram(/^\.debug_(?!frame)/, 8, 1)],
  entries: [1.4, damagedProgram(/^\.debug_(info|abbrev)/, 8, 1)],
  references: [1, damagedReferences],
  cfi: [0.6, damagedProgram(/^\.(eh|debug)_frame/, 0, 2)],
  core: [1, damagedCore],
  remote: [0.7, damagedReplies],
  cache: [0.1, damagedCache],
  demangler: [32, damagedName],
  expression: [31, damagedExpression],
  macro: [10, damagedMacro],
  script: [
    9,
    (input) =>
      groupSubject(input, 'types').run(
        `source ${saved('script', mutateText(samples.SCRIPTS, input.random))}`,
      ),
  ],
  mi: [10, (input) => groupSubject(input, 'types').serve(mutateText(samples.MI_COMMANDS, input.random))],
};
