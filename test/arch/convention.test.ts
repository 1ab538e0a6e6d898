import { expect, test } from 'vitest';
import { architectureFor, hostArchitecture } from '../../src/arch/index.ts';
import { integerBytes, readUnsigned } from '../../src/support/bytes.ts';
import { arrayOf, floatType, functionReturning, integerType } from '../../src/symbols/types.ts';
import { start } from '../target/session.ts';

const CHAR = integerType('char', 1, true);
const INT = integerType('int', 4, true);
const LONG = integerType('long', 8, true);
const FLOAT = floatType('float', 4, 'single');
const DOUBLE = floatType('double', 8, 'double');
const LONG_DOUBLE = hostArchitecture().longDouble;

const complex = (part) => ({ kind: 'complex', name: 'complex', size: part.size * 2, part });
const struct = (size, ...members) => ({
  kind: 'struct',
  size,
  members: members.map(([type, offset, bitSize]) => ({ type, bitOffset: offset * 8, bitSize })),
});

/** The types of calls.c. */
const TYPES = {
  tiny: CHAR,
  float: FLOAT,
  ldouble: LONG_DOUBLE,
  wide: integerType('__int128', 16, true),
  quad: floatType('__float128', 16, 'quad'),
  cfloat: complex(FLOAT),
  cdouble: complex(DOUBLE),
  cldouble: complex(LONG_DOUBLE),
  vec4: arrayOf(FLOAT, 4, true),
  floats: struct(12, [FLOAT, 0], [FLOAT, 4], [FLOAT, 8]),
  mixed: struct(16, [DOUBLE, 0], [INT, 8]),
  merged: struct(12, [FLOAT, 0], [INT, 4], [FLOAT, 8]),
  pair: struct(16, [LONG, 0], [LONG, 8]),
  large: struct(24, [LONG, 0], [LONG, 8], [LONG, 16]),
  boxed: struct(16, [LONG_DOUBLE, 0]),
  chars: struct(3, [arrayOf(CHAR, 3), 0]),
  bits: struct(8, [FLOAT, 0], [INT, 4, 5]),
  packed: struct(5, [CHAR, 0], [INT, 1]),
  either: struct(16, [LONG_DOUBLE, 0], [LONG, 0]),
};

const long = (value) => ({ type: LONG, bytes: integerBytes(BigInt(value), 8, 'little') });
const double = (value) => ({ type: DOUBLE, bytes: new Uint8Array(Float64Array.of(value).buffer) });

function machine() {
  const session = start('calls');
  const { target, execution, inferior, main, at, run, register } = session;
  const { convention } = architectureFor(hostArchitecture().platform, inferior.registerNames);
  const state = {
    readRegister: ({ name }) => inferior.readRegister(main, name),
    writeRegister: ({ name }, bytes) => inferior.writeRegister(main, name, bytes),
    readMemory: (address, length) => target.readMemory(address, length),
    writeMemory: (address, bytes) => target.writeMemory(address, bytes),
  };
  execution.insertBreakpoint(at.main);
  run();
  const top = register('rsp') - 1027n;
  function begin(name, returns, values, type = functionReturning(returns)) {
    const resultAddress = convention.returnsInMemory(returns) ? (top + 64n) & -16n : undefined;
    const call = {
      address: at[name],
      type,
      arguments: values,
      returnAddress: at.main,
      stackPointer: top,
      resultAddress,
    };
    return convention.beginCall(call, state);
  }
  function call(name, returns, values = [], type = undefined) {
    const stackPointer = begin(name, returns, values, type);
    expect([run().kind, register('rsp')]).toEqual(['breakpoint', stackPointer]);
    return convention.readReturnValue(returns, state).bytes;
  }
  return { ...session, convention, state, begin, call };
}

test.each(Object.keys(TYPES))('%s is passed and returned as gcc does it', (name) => {
  const {
    call,
    begin,
    target,
    execution,
    inferior,
    convention,
    state,
    at,
    run,
    register,
    long: readLong,
    main,
  } = machine();
  const type = TYPES[name];
  const value = { type, bytes: target.readMemory(at[`${name}_value`], type.size) };
  const take = (suffix, values) => call(`take_${name}${suffix}`, INT, values)[0];
  const seven = [1, 2, 3, 4, 5, 6, 7];
  expect(take('', [long(1), double(2), value, long(3), double(4)])).toBe(1);
  expect(take('_late', [...seven.map(long), ...seven.map(double), value, long(8), double(9)])).toBe(1);
  const returned = { type, bytes: call(`make_${name}`, type) };
  expect(take('', [long(1), double(2), returned, long(3), double(4)])).toBe(1);

  expect(convention.returnsInMemory(type)).toBe(['large', 'packed', 'either'].includes(name));
  if (convention.returnsInMemory(type)) return;
  // Return from make_T at its first instruction, with the value put there by the debugger.
  execution.insertBreakpoint(at[`make_${name}`]);
  begin(`check_${name}`, INT, []);
  for (const scratch of ['rdx', 'xmm0', 'xmm1', 'st0', 'st1']) {
    inferior.writeRegister(main, scratch, inferior.readRegister(main, scratch).fill(0));
  }
  run();
  convention.writeReturnValue(type, value.bytes, state);
  inferior.writeRegister(main, 'rip', integerBytes(readLong(register('rsp')), 8, 'little'));
  inferior.writeRegister(main, 'rsp', integerBytes(register('rsp') + 8n, 8, 'little'));
  run();
  expect(readUnsigned(convention.readReturnValue(INT, state).bytes, 'little')).toBe(1n);
});

test('a variadic function gets its doubles from registers and the stack', () => {
  const terms = Array.from({ length: 10 }, (_, index) => double(index + 0.5));
  const total = machine().call('sum', DOUBLE, [long(10), ...terms], functionReturning(DOUBLE, [INT], true));
  expect(total).toEqual(double(50).bytes);
});
