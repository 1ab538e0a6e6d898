import { copyFileSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { constants, deflateSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { FormatError, Interrupted } from '../../src/support/errors.ts';
import { InterruptFlag } from '../../src/support/interrupt.ts';
import { CacheFolder } from '../../src/symbols/cache/folder.ts';
import { inflateIntoSpans, inflateSpan, windowBefore } from '../../src/symbols/elf/checkpoints.ts';
import { memorySource } from '../../src/symbols/elf/source.ts';
import { compile } from '../support/compile.ts';
import { commands, runGander } from '../support/gander.ts';
import { needs } from '../support/needs.ts';
import { openTerminal } from '../support/tmux.ts';
import { LIBC, open, scratchFolder } from './support.ts';

const COPIES = 64;

/** Its .debug_info is large enough for a second thread. */
function largeLibrary(compression) {
  const flags = ['-g', '-fPIC', '-fno-eliminate-unused-debug-types'];
  const object = compile('symbols/wide.cc', { compiler: 'g++', flags: [...flags, '-c'] });
  const linking = ['-shared', `-Wl,--build-id,--compress-debug-sections=${compression}`];
  return compile(Array(COPIES).fill(object), { compiler: 'g++', flags: linking, name: 'libwide.so' });
}

function randomNumbers(seed) {
  return (limit) => (seed = (Math.imul(seed, 1103515245) + 12345) >>> 0) % limit;
}

const QUESTIONS = commands(
  'set language c++',
  'break shop::count',
  'break count',
  'break -qualified count',
  'break wide.cc:19',
  ...['shop::Till', 'shop::Till::Drawer', 'shop::Drawer', 'Drawer'].map((name) => `output sizeof(${name})`),
  'output (int) shop::Till::open',
  'echo \\n',
  'show index-cache stats',
);

/** Checks the answers, and tells whether they came from the cache. */
function isHit(library, folder, ...first) {
  const words = ['-batch', ...first, '-iex', `set index-cache directory ${folder}`, ...QUESTIONS, library];
  const { stdout, stderr } = runGander(words);
  expect(stderr).toBe('');
  const counts = [...stdout.matchAll(/\((\d+) locations\)/g)].map((match) => Number(match[1]));
  expect(counts).toEqual([COPIES, 2 * COPIES, COPIES, COPIES]);
  expect(stdout).toMatch(/^3638845$/m);
  return stdout.includes('hits (this session): 1');
}

function damage(path, offset) {
  const bytes = readFileSync(path);
  bytes[offset] ^= 0x55;
  writeFileSync(path, bytes);
}

describe('a large library', () => {
  test.each(['zlib', 'zstd', 'none'])('with %s compression is indexed once', (compression) => {
    const [library, folder] = [largeLibrary(compression), scratchFolder()];
    expect([isHit(library, folder), isHit(library, folder)]).toEqual([false, true]);
    expect(readdirSync(folder)).toEqual([`${open(library).buildId}.gander-index`]);
  });

  test('is indexed again when it has changed under the same build id', () => {
    const folder = scratchFolder();
    const library = join(folder, 'libwide.so');
    copyFileSync(largeLibrary('zlib'), library);
    isHit(library, folder);
    copyFileSync(largeLibrary('none'), library);
    expect([isHit(library, folder), isHit(library, folder)]).toEqual([false, true]);
  });

  test('gives the same answers whichever part of its entry is damaged', () => {
    const [library, folder] = [largeLibrary('zlib'), scratchFolder()];
    isHit(library, folder);
    const path = join(folder, readdirSync(folder)[0]);
    const sound = readFileSync(path);
    const { parts } = JSON.parse(sound.subarray(-12 - sound.readUInt32LE(sound.length - 8), -12));
    const names = ['.debug_info windows', '.debug_abbrev', 'unit heads', 'hashes'];
    for (const offset of [...names.map((name) => parts[name].offset + 9), sound.length - 20]) {
      writeFileSync(path, sound);
      damage(path, offset);
      const damaged = readFileSync(path);
      isHit(library, folder);
      expect(readdirSync(folder).some((name) => readFileSync(join(folder, name)).equals(damaged))).toBe(
        false,
      );
    }
    writeFileSync(path, sound.subarray(0, sound.length >> 1));
    expect([isHit(library, folder), isHit(library, folder)]).toEqual([false, true]);
  });

  test('needs no cache that can be written', () => {
    expect(isHit(largeLibrary('zlib'), '/dev/null/cache')).toBe(false);
  });

  test('is kept out of a cache that is off, unless -mapped is given', () => {
    const [library, folder] = [largeLibrary('none'), scratchFolder()];
    isHit(library, folder, '-iex', 'set index-cache off');
    expect(readdirSync(folder)).toEqual([]);
    isHit(library, folder, '-iex', 'set index-cache enabled off', '-mapped');
    expect(readdirSync(folder)).toHaveLength(1);
  });

  test('reports progress, and leaves nothing behind when it is interrupted', () => {
    const [folder, interrupt, shares] = [scratchFolder(), new InterruptFlag(), []];
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 200));
    onTestFinished(() => clock.mockRestore());
    const progress = (report) => shares.push(report?.share) === 2 && interrupt.request();
    const module = open(largeLibrary('zlib'), {
      interrupt,
      progress,
      indexCache: () => new CacheFolder(folder),
    });
    expect(() => module.functionsNamed('shop::count')).toThrow(Interrupted);
    expect(shares).toEqual([expect.any(Number), expect.any(Number), undefined]);
    expect(readdirSync(folder)).toEqual([]);
    expect(module.functionsNamed('shop::count')).toHaveLength(COPIES);
    expect(readdirSync(folder)).toHaveLength(1);
  });

  needs('tmux')('shows progress on a terminal, and takes it away', async () => {
    // A clock that races makes any work seem long.
    const hook = join(scratchFolder(), 'clock.cjs');
    writeFileSync(hook, 'let now = 0; performance.now = () => (now += 200);');
    const [library, log] = [largeLibrary('zlib'), join(scratchFolder(), 'log')];
    const words = `-q -nx -iex 'set index-cache off' ${library}`;
    const terminal = openTerminal(`${process.execPath} -r ${hook} $GANDER ${words}`, { columns: 200 });
    await terminal.shows(/\(gdb\)$/);
    terminal.tmux('pipe-pane', `cat > ${log}`);
    terminal.press('break shop::count', 'Enter');
    await terminal.shows(/^Breakpoint 1 at \w+: shop::count\. \(64 locations\)\n\(gdb\)$/m);
    expect(terminal.screen()).not.toContain('indexing');
    await vi.waitFor(() => expect(readFileSync(log, 'utf8')).toMatch(/\[indexing libwide\.so \(\d+%\)/));
  });

  test('that is damaged draws a warning, and gets no entry', () => {
    const folder = scratchFolder();
    const library = join(folder, 'libwide.so');
    copyFileSync(largeLibrary('zlib'), library);
    damage(library, open(library).sections.find(({ name }) => name === '.debug_info').fileOffset + 100_000);
    const warnings = [];
    const module = open(library, {
      warn: (text) => warnings.push(text),
      indexCache: () => new CacheFolder(folder),
    });
    expect(module.functionsNamed('count')).toEqual([]);
    expect(warnings.join()).toMatch(/cannot inflate \.debug_info|wrong inflated size/);
    expect(readdirSync(folder)).toEqual(['libwide.so']);
  });
});

test('the C library has the same names, functions and lines from the cache', () => {
  const folder = new CacheFolder(scratchFolder());
  const describeAll = (module) => {
    const names = module.names('function', () => true).sort();
    const sample = names
      .filter((_, index) => index % 97 === 0)
      .flatMap((name) => module.functionsNamed(name));
    const places = sample.map(({ name, entry }) => [name, entry, module.lineAt(entry)?.line]);
    return [names, places, module.units().map(({ name }) => name)];
  };
  const expected = describeAll(open(LIBC));
  for (const hits of [0, 1]) {
    expect(describeAll(open(LIBC, { indexCache: () => folder }))).toEqual(expected);
    expect(folder.counts).toEqual({ hits, misses: 1 });
  }
});

test('the folder drops the entries that were used longest ago, and nothing else', () => {
  const path = scratchFolder();
  const ages = { 'aa.gander-index': 3, 'bb.gander-index': 1, 'cc.gander-index': 2, 'dd.gdb-index': 9 };
  for (const [name, hours] of Object.entries({
    ...ages,
    'ee.gander-index.1-1': 1,
    'ff.gander-index.2-1': 0,
  })) {
    writeFileSync(join(path, name), Buffer.alloc(100));
    const time = statSync(path).mtimeMs / 1000 - hours * 3600;
    utimesSync(join(path, name), time, time);
  }
  new CacheFolder(path, undefined, 250).trim();
  expect(readdirSync(path)).toEqual([
    'bb.gander-index',
    'cc.gander-index',
    'dd.gdb-index',
    'ff.gander-index.2-1',
  ]);
});

describe('a zlib stream', () => {
  const random = randomNumbers(7);
  // Stretches of noise become stored blocks, which must stay aligned to bytes.
  const plain = Uint8Array.from(
    { length: 7 << 19 },
    (_, at) => (random(2 ** 31) >> 12) % ((at >> 17) % 3 ? 9 : 256),
  );
  const streamOf = (packed) => ({ source: memorySource('stream', packed), start: 0, end: packed.length });

  test.each([{ level: 0 }, { level: 1 }, { memLevel: 3 }, { strategy: constants.Z_FIXED }])(
    'made with %o can be read a span at a time',
    (options) => {
      const stream = streamOf(deflateSync(plain, options));
      const spans = inflateIntoSpans(stream, new Uint8Array(plain.length), () => {});
      expect(spans.length).toBeGreaterThan(2);
      const copy = new Uint8Array(plain.length);
      for (const [index, span] of [...spans.entries()].reverse())
        expect(inflateSpan(stream, span, spans[index + 1], windowBefore(plain, span), copy)).toBe(true);
      expect(Buffer.compare(copy, plain)).toBe(0);
    },
  );

  test('is refused if it is cut short, is of another size, or has a wrong checksum', () => {
    const packed = deflateSync(plain, { level: 1 });
    const wrongSum = Buffer.concat([packed.subarray(0, -1), Buffer.of(~packed.at(-1) & 0xff)]);
    const cases = [
      [packed.subarray(0, 5000), 0],
      [packed.subarray(0, -2), 0],
      [wrongSum, 0],
      [packed, 1],
      [packed, -1],
    ];
    for (const [bytes, extra] of cases)
      expect(() => inflateIntoSpans(streamOf(bytes), new Uint8Array(plain.length + extra), () => {})).toThrow(
        FormatError,
      );
  });
});
