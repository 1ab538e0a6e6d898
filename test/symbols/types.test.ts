import { describe, expect, test } from 'vitest';
import { bare } from '../../src/symbols/types.ts';
import { build, open, symbolNamed } from './support.ts';

const cross = (target, version) =>
  `clang -gdwarf-${version} --target=${target} -nostdlib -static -fuse-ld=lld -Wl,-e,main`;

describe.each([
  ['gcc -g', 8, 'little', 'x87'],
  ['gcc -gdwarf-2', 8, 'little', 'x87'],
  ['gcc -gdwarf-4 -O2', 8, 'little', 'x87'],
  ['clang -g', 8, 'little', 'x87'],
  ['clang -gdwarf-3', 8, 'little', 'x87'],
  [cross('i386-linux-gnu', 5), 4, 'little', 'x87'],
  [cross('aarch64_be-linux-gnu', 5), 8, 'big', 'quad'],
  [cross('mips-linux-gnu', 2), 4, 'big', 'double'],
])('%s', (command, addressSize, byteOrder, longDouble) => {
  const load = () => open(build(command, 'types.c'));
  const typeOf = (name) => symbolNamed(load(), name).type;

  test('members are laid out as the compiler laid them out', () => {
    const node = bare(typeOf('node'));
    const word = addressSize * 8;
    expect(
      node.members.slice(0, 4).map(({ name, bitOffset, bitSize }) => [name, bitOffset, bitSize]),
    ).toEqual([
      ['next', 0, undefined],
      ['small', word, 3],
      ['negative', word + 3, 7],
      ['wide', command.includes('mips') ? 64 : word + 10, 40],
    ]);
    expect(node.members[0].type.target).toBe(node);
    expect(node.members[4]).toMatchObject({ name: undefined, type: { keyword: 'union', size: 2 } });
    expect(node.members[6].type.count).toBeUndefined();
    expect(typeOf('packed').members[1]).toMatchObject({ bitOffset: 7, bitSize: 30 });
    expect(typeOf('opaque').target).toMatchObject({ name: 'opaque', incomplete: true });
  });

  test('base types have their sizes, formats and usual names', () => {
    expect(load().platform).toMatchObject({ addressSize, byteOrder });
    expect(typeOf('count')).toMatchObject({ name: 'unsigned long', size: addressSize, signed: false });
    expect(typeOf('unsigned long').size).toBe(addressSize);
    expect(typeOf('extended').format).toBe(longDouble);
    expect(typeOf('wave')).toMatchObject({
      kind: 'complex',
      size: 16,
      part: { name: 'double', format: 'double' },
    });
    expect(typeOf('flag').meaning).toBe('boolean');
  });

  test('arrays nest, and know their bounds', () => {
    const row = { count: 3, size: 12, element: { qualifier: 'const', target: { name: 'int' } } };
    expect(typeOf('table')).toMatchObject({ kind: 'array', count: 2, size: 24, element: row });
    expect(bare(typeOf('lanes'))).toMatchObject({ vector: true, count: 4, size: 16 });
    const { count, dynamicBound } = load().functionsNamed('sum')[0].body.find('values').type;
    expect(count).toBeUndefined();
    expect(dynamicBound.gives).toBe(command.startsWith('gcc') ? 'upper-bound' : 'count');
  });

  test('enumerators, tags and functions are found', () => {
    const module = load();
    const { scope } = module.units()[0];
    expect(['RED', 'BLUE', 'HUGE', 'INNER'].map((name) => symbolNamed(module, name).value)).toEqual([
      -1n,
      200n,
      0x7fffffffn,
      7n,
    ]);
    expect(scope.find('RED')).toBe(symbolNamed(module, 'RED'));
    expect(scope.findTag('colour').type).toMatchObject({ signed: true, size: 4 });
    expect(scope.find('colour').type).toBe(scope.findTag('colour').type);
    expect(scope.find('node_t').declaration).toMatchObject({ line: 14, file: { name: 'symbols/types.c' } });
    expect([...module.symbolsNamed('opaque')].map(({ kind }) => kind)).toEqual(['variable']);
    expect(typeOf('callback').target).toMatchObject({
      variadic: true,
      prototyped: true,
      returns: { name: 'int' },
    });
  });

  test('a definition wins over its declaration, and its bytes can be read', () => {
    const module = load();
    const { scope } = module.units()[0];
    const definitions = [...module.symbolsNamed('declared_first')];
    expect(definitions.map(({ location }) => location.kind)).toEqual(['expression']);
    expect(scope.find('declared_first')).toBe(definitions[0]);
    expect(scope.symbols.filter(({ name }) => name === 'declared_first')).toHaveLength(1);
    const [{ address, size }] = module.linkerSymbolsNamed('declared_first');
    expect([...module.readMemory(address, size)]).toEqual(byteOrder === 'big' ? [0, 0, 0, 4] : [4, 0, 0, 0]);
  });

  test('code has a symbol, a line and a frame', () => {
    const module = load();
    const { entry } = module.functionsNamed('sum')[0];
    expect(module.linkerSymbolAt(entry + 1n).name).toBe('sum');
    expect(module.lineAt(entry).file.name).toBe('symbols/types.c');
    expect(module.unwindRowAt(entry).cfa.kind).toBe('register');
  });
});
