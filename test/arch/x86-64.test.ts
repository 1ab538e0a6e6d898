import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { architectureFor, hostArchitecture } from '../../src/arch/index.ts';
import { MemoryError } from '../../src/support/errors.ts';
import { compile } from '../support/compile.ts';
import { launchOptions, newDriver, program, start, symbolsOf } from '../target/session.ts';
import { compareWithGdb, disassemble, reader } from './agreement.ts';

const architecture = hostArchitecture();

function gdb(path, commands) {
  const words = commands.flatMap((command) => ['-ex', command]);
  return execFileSync('gdb', ['-nx', '-batch', ...words, path], { encoding: 'utf8' });
}

function memoryOf(path) {
  const target = newDriver().launch(launchOptions(path));
  return (address, length) => {
    const bytes = target.readMemory(address, length);
    if (bytes.length < length) throw new MemoryError(address);
    return bytes;
  };
}

test('another CPU is refused by name', () => {
  expect(() => architectureFor({ machine: 183, addressSize: 8, byteOrder: 'big' })).toThrow(
    /AArch64.*not supported/,
  );
});

describe('registers', () => {
  test('they are the ones that gdb has, in its order, sizes and groups', () => {
    const { inferior, path } = start('basic');
    const live = architectureFor(architecture.platform, inferior.registerNames);
    const table = gdb(path, ['starti', 'maint print register-groups']);
    const rows = Array.from(
      table.matchAll(/^ (\w+) +\d+ +\d+ +\d+ +(\d+) +\S+ *(\S*)/gm),
      ([, name, size, groups]) => ({
        name,
        size: Number(size),
        groups: groups.split(',').filter((group) => /^(general|float|vector|system|all)$/.test(group)),
      }),
    );
    const ours = live.registers.map(({ name, type, groups }) => ({
      name,
      size: type.size,
      groups: groups.filter((group) => group !== 'sse'),
    }));
    const listed = ({ groups }) => groups.includes('all');
    const byName = (list) => Object.fromEntries(list.map((row) => [row.name, row]));
    expect(ours.filter(listed)).toEqual(rows.filter(listed));
    expect(byName(ours)).toEqual(byName(rows));
  });

  test('standard names, parts and DWARF numbers', () => {
    expect(['pc', 'sp', 'fp', 'ps'].map((name) => architecture.registerNamed(name).name)).toEqual([
      'rip',
      'rsp',
      'rbp',
      'eflags',
    ]);
    expect(architecture.registerNamed('ah').parts).toEqual([
      { register: architecture.registerNamed('rax'), offset: 1, size: 1 },
    ]);
    expect([1, 7, 16, 17, 33, 49, 58, 118].map((number) => architecture.dwarfRegister(number)?.name)).toEqual(
      ['rdx', 'rsp', 'rip', 'xmm0', 'st0', 'eflags', 'fs_base', undefined],
    );
  });
});

describe('code without debug information', () => {
  const path = program('prologues');
  const at = symbolsOf(path);

  test('the prologue ends where gdb puts a breakpoint', () => {
    const names = ['framed', 'guarded', 'other_move', 'push_only', 'guard_only', 'frameless', 'main'];
    const expected = gdb(
      path,
      names.map((name) => `break ${name}`),
    )
      .match(/0x\w+/g)
      .map(BigInt);
    const read = memoryOf(path);
    expect(names.map((name) => architecture.skipPrologue(at[name], read))).toEqual(expected);
  });

  test('the guessed frame follows the instructions', () => {
    const read = memoryOf(path);
    const cfa = (start, pc) => {
      const { register, offset } = architecture.guessUnwindRow({ start, pc, read }).cfa;
      return `${architecture.dwarfRegister(register).name}+${offset}`;
    };
    expect([0n, 4n, 5n, 8n, 9n, 10n].map((offset) => cfa(at.guarded, at.guarded + offset))).toEqual([
      'rsp+8',
      'rsp+8',
      'rsp+16',
      'rbp+16',
      'rbp+16',
      'rsp+8',
    ]);
    expect([cfa(undefined, 0n), cfa(undefined, at.framed + 4n)]).toEqual(['rsp+8', 'rbp+16']);
  });

  test.each([[[]], [['-fcf-protection', '-Wl,-z,ibtplt']]])('a PLT stub gives its slot with %j', (flags) => {
    const linked = program('prologues', flags);
    const [, stub, slot] = /(0x\w+) <puts@plt>.*?# (0x\w+)/s.exec(gdb(linked, ["x/2i 'puts@plt'"]));
    const read = memoryOf(linked);
    expect(architecture.pltSlot(BigInt(stub), read)).toBe(BigInt(slot));
    expect(architecture.pltSlot(symbolsOf(linked).framed, read)).toBeUndefined();
  });
});

describe('disassembly', () => {
  test.each(['att', 'intel'])("the %s text is gdb's on the C and maths libraries", (flavor) => {
    for (const name of ['libc.so.6', 'libm.so.6']) {
      const path = execFileSync('gcc', [`-print-file-name=${name}`], { encoding: 'utf8' }).trim();
      const { total, differences } = compareWithGdb(path, flavor, 100_000);
      expect(total).toBeGreaterThan(15_000);
      expect(differences.slice(0, 5)).toEqual([]);
    }
  });

  test.each(['att', 'intel'])("the %s text of rarer instructions is gdb's", (flavor) => {
    const path = compile('target/instructions.s', { flags: ['-nostdlib', '-static'] });
    expect(compareWithGdb(path, flavor).differences).toEqual([]);
  });

  test('bad bytes, and instructions at the end of memory', () => {
    const at = (...bytes) => disassemble(architecture, 16n, reader(16n, Uint8Array.from(bytes)), 'att');
    expect(at(0x06, 0x90)).toEqual({ length: 1, text: '(bad)' });
    expect(at(0xc3)).toEqual({ length: 1, text: 'ret' });
    expect(() => at(0xe8, 0)).toThrow('Cannot access memory at address 0x12');
  });
});
