import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { architectureFor } from '../../src/arch/index.ts';
import { floatType } from '../../src/symbols/types.ts';
import { scratch } from '../support/gander.ts';
import { gander, transcript } from '../support/versus.ts';
import { CPUS, expectSameAsGdb, inGander, linuxProgram } from './qemu.ts';

const functionsIn = (text) =>
  Array.from(text.matchAll(/^#\d+ +(?:0x\w+ in )?(<.*>|\S+)/gm), ([, name]) => name);
const valuesIn = (text) => Array.from(text.matchAll(/\$\d+ = (.*)/g), ([, value]) => value);

/** Counters and keys change, QEMU sends garbage in the SVE predicates and misnames q11,
 * and gander has no MMX view, nor a decimal one of $v0. */
function steady(text) {
  const lines = text
    .replace(/^((cycle|time|instret)h?|p\d+|ffr|q1[01]|mm\d|CNT\w+|PM\w+|RNDR\w*|AP..KEY\w+) .*\n/gm, '')
    .replace(/^(v\d+ .*?\}\}\}) .*/gm, '$1')
    .split('\n');
  // QEMU lists the system registers in no fixed order, and some twice.
  const isSystem = (line) => /^[A-Z][A-Z_\d]{2}\w* +0x/.test(line);
  return [...new Set(lines.filter(isSystem).sort()), ...lines.filter((line) => !isSystem(line))].join('\n');
}

/** gdb takes the constants after an Arm function for instructions. */
function withoutPools(text, ours) {
  const pools = new Set(Array.from(ours.matchAll(/^ +(0x\w+) .*\.word/gm), ([, address]) => address));
  return text.replace(/^ +(0x\w+) .*\n/gm, (line, address) => (pools.has(address) ? '' : line));
}

const CALLS = {
  'many(1, -2, -3, 4, 5, 6, 7, 8, 9, 10)': '10926',
  'wide(1, 0x100000000, 2, -4)': '4294967295',
  'pick(1, 1.5, 2.25, 3.5)': '2.25',
  'pick(0, 1.5, 2.25, 3.5)': '3.5',
  'second(1, 0.75)': '0.75',
  'swap(pair)': '{a = 4, b = 3}',
  'same_small(small)': "{c = 97 'a', s = -2}",
  'flip(floats)': '{x = 2.5, y = 1.5}',
  'bump(mixed)': '{f = 0.25, i = 8}',
  'grow(10, big)': '{v = {1, 2, 3, 4, 15}}',
  'apply(leaf, 8)': '16',
};

describe.each(Object.keys(CPUS))('%s', (cpu) => {
  // With soft floats flip's result is in memory, where gdb trusts r0 to point still.
  // It also misses the frame pointer of clang's Arm code.
  test('runs, unwinds and shows registers as gdb does', async () => {
    const text = await expectSameAsGdb(
      linuxProgram(cpu),
      `show architecture
       break leaf
       continue
       backtrace
       info registers
       info all-registers
       up 2
       print $pc
       print $sp
       print/x ${cpu === 'arm' ? '$r11' : '$fp'}
       print sizeof(long double) * 100 + sizeof(long) + ((char) -1 < 0)
       down 2
       finish
       next
       stepi
       ${cpu === 'arm' ? '' : 'break flip\ncontinue\nfinish'}
       continue
       return 9
       next
       print counter`,
      steady,
    );
    expect(text).toContain('Value returned is $5 = 42');
    expect(valuesIn(text).at(-1)).toBe('9');
  });

  test('calls functions', async () => {
    const cases = Object.entries(CALLS).filter(([call]) => cpu !== 'i386' || !/^(pick|second)/.test(call));
    const calls = cases.map(([call]) => `print ${call}`);
    const text = await inGander(
      linuxProgram(cpu),
      ['tbreak depth', 'continue', ...calls, 'finish'].join('\n'),
    );
    expect(valuesIn(text), text).toEqual([...cases.map(([, value]) => value), '45']);
  });

  test('disassembles a file as gdb does', () => {
    const { program } = linuxProgram(cpu);
    const commands = ['depth', 'main', 'many', 'leaf', 'grow', 'pick']
      .map((name) => `disassemble ${name}\nbreak ${name}`)
      .join('\n');
    const ours = gander(program, commands);
    expect(withoutPools(ours, ours)).toBe(withoutPools(transcript('gdb-multiarch', program, commands), ours));
  });

  test('unwinds from every instruction of a call without call-frame information', async () => {
    const bare = linuxProgram(cpu, 'calls.c', ['-fno-asynchronous-unwind-tables', '-fno-unwind-tables']);
    const steps = 'echo STEP\\n\nbacktrace\nstepi\n'.repeat(130);
    const text = await inGander(bare, `tbreak *depth\ncontinue\n${steps}`);
    const stacks = text
      .split('STEP\n')
      .slice(1)
      .map((part) => functionsIn(part).join(' '));
    const changes = stacks.filter((stack, index) => stack !== stacks[index - 1]);
    const calls = ['depth main', 'depth depth main', 'depth depth depth main'];
    expect(changes.slice(0, 8)).toEqual([...calls, `leaf ${calls[2]}`, ...calls.toReversed(), 'main']);
  });

  test('unwinds through a signal handler', async () => {
    const text = await inGander(
      linuxProgram(cpu, 'signal.c'),
      'handle SIGSEGV nostop noprint\nbreak handler\ncontinue\nbacktrace',
    );
    expect(functionsIn(text), text).toEqual(['handler', '<signal handler called>', 'fault', 'main']);
  });

  test('takes the CPU from the stub when there is no file', async () => {
    const text = await inGander({ stub: linuxProgram(cpu).stub }, 'show architecture\nprint sizeof($sp)');
    const name = { thumb: 'arm', rv64: 'riscv:rv64', rv32: 'riscv:rv32' }[cpu] ?? cpu;
    expect(text).toBe(
      `The target architecture is set to "auto" (currently "${name}").\n$1 = ${cpu.endsWith('64') ? 8 : 4}\n`,
    );
  });
});

test.each(['aarch64', 'thumb', 'i386'])('reads the core that QEMU leaves on %s', (cpu) => {
  const folder = scratch();
  const { program, stub } = linuxProgram(cpu);
  spawnSync('sh', ['-c', 'ulimit -c 40000; exec "$0" "$1"', stub('')[0], program], { cwd: folder });
  const core = readdirSync(folder).find((name) => name.startsWith('qemu_'));
  const text = gander([program, join(folder, core)], 'backtrace\nprint pair');
  expect(text).toMatch(/#0 .*_start \(\) at .*\n\$1 = \{a = 4, b = 3\}/);
});

test('unwinds stripped Thumb code by its exception index', async () => {
  const whole = linuxProgram('thumb', 'calls.c', ['-funwind-tables']);
  const addresses = (text) => Array.from(text.matchAll(/^#[0-4] +(0x\w+)/gm), ([, address]) => address);
  const named = await inGander(whole, 'break leaf\ncontinue\nbacktrace');
  const stripped = linuxProgram('thumb', 'calls.c', ['-funwind-tables', '-s']);
  const text = await inGander(stripped, `break *${addresses(named)[0]}\ncontinue\nbacktrace`);
  expect(functionsIn(named)).toEqual(['leaf', 'depth', 'depth', 'depth', 'main']);
  expect(addresses(text)).toEqual(addresses(named));
});

test('the settings choose the CPU and the instruction set', () => {
  const commands =
    'set architecture aarch64\nprint sizeof(long)\nset architecture i386\nprint sizeof(long)\nshow osabi\nset osabi none\nshow osabi\nshow arm force-mode\nshow arm fallback-mode\nshow debug arch';
  expect(gander([], commands)).toBe(transcript('gdb-multiarch', [], commands));
  const forced = gander(linuxProgram('arm').program, 'x/i depth\nset arm force-mode thumb\nx/2i depth');
  expect(forced).toMatch(/<depth>:\tpush\t.*\n.*<depth>:\t(?!push).*\n.*<depth\+2>/);
  expect(gander([], 'set debug arch 1\nset architecture riscv:rv32')).toContain(
    '[arch] riscv:rv32, chosen by the user',
  );
});

test("gives a float from QEMU's x87 stack rightly or not at all", async () => {
  const text = await inGander(
    linuxProgram('i386'),
    'break pick\ncontinue\nfinish\ndelete\nprint second(1, 0.75)',
  );
  expect(text).toMatch(/(Cannot determine contents|= 2\.5)\n(Function return value unknown\.|.* = 0\.75)\n$/);
});

test('i386 returns floating-point values in st0', () => {
  const { convention } = architectureFor({ machine: 3, addressSize: 4, byteOrder: 'little' });
  const registers = new Map();
  const state = {
    readRegister: ({ name, type }) => registers.get(name) ?? new Uint8Array(type.size),
    writeRegister: ({ name }, bytes) => registers.set(name, bytes),
  };
  const [type, bytes] = [floatType('double', 8, 'double'), new Uint8Array(Float64Array.of(2.5).buffer)];
  convention.writeReturnValue(type, bytes, state);
  expect(Buffer.from(registers.get('st0')).toString('hex')).toBe('00000000000000a00040');
  expect([...convention.readReturnValue(type, state).bytes]).toEqual([...bytes]);
});
