import type { Register } from '../../arch/architecture.ts';
import { type Operation, operationsOf } from '../../stack/dwarf/operations.ts';
import { expressionAt, isAutomatic, locateVariable } from '../../stack/variables.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { DwarfExpression, UnwindRow, Variable } from '../../symbols/model.ts';
import type { Context } from '../context.ts';
import { isWithin } from '../scopes.ts';
import { type Code, constant, extend, offsetBy, type OperationName } from './code.ts';

/** Where, and for what, bytecode is to run. */
export interface Site {
  readonly context: Context;
  readonly address: bigint;
  /** With 'collect', all that is read is recorded. With 'condition', the answer must be the engine's own. */
  readonly purpose: 'collect' | 'evaluate' | 'condition';
  /** The stub takes unreadable memory for some number, and may trap in a division. */
  readonly ignoresFaults?: boolean;
  registerNumber(name: string): number | undefined;
  stateVariable(name: string): number | undefined;
}

/** What some code leaves on the stack. */
export type Place =
  /** The value's bits. */
  | { readonly kind: 'value'; readonly code: Code }
  /** Its address. With `mapped`, that is sure to be readable. */
  | { readonly kind: 'memory'; readonly code: Code; readonly mapped?: boolean }
  /** Nothing: it can only be collected, which the code does. */
  | { readonly kind: 'scattered'; readonly code: Code };

const DWARF_OPERATIONS: Readonly<Partial<Record<string, Code>>> = {
  plus: ['add'],
  minus: ['sub'],
  mul: ['mul'],
  and: ['bit_and'],
  or: ['bit_or'],
  xor: ['bit_xor'],
  not: ['bit_not'],
  neg: ['bit_not', ['const8', 1], 'add'],
  dup: ['dup'],
  swap: ['swap'],
  nop: [],
};

export function load({ purpose }: Site, size: number): Code {
  if (![1, 2, 4, 8].includes(size))
    throw new DebuggerError(`An agent expression cannot hold a value of ${size} bytes.`);
  return [
    ...(purpose === 'collect' ? [['trace_quick', size] as const] : []),
    `ref${size * 8}` as OperationName,
  ];
}

export function record(place: Place, size: number): Code {
  if (place.kind === 'scattered') return place.code;
  return place.kind === 'memory' ? [...place.code, ...constant(size), 'trace'] : [...place.code, 'pop'];
}

export function registerPlace(site: Site, register: Register): Place {
  const { parts, type, name } = register;
  if (
    parts?.length === 1 &&
    parts[0].offset === 0 &&
    parts[0].register.type.size <= 8 &&
    site.context.env.arch.byteOrder === 'little'
  )
    return registerPlace(site, parts[0].register);
  // A stub collects all registers or none, so any one stands for a register that does not fit the stack.
  if (parts || type.size > 8)
    return { kind: 'scattered', code: record(registerPlace(site, site.context.env.arch.pc), 0) };
  const number = site.registerNumber(name);
  if (number === undefined) throw new DebuggerError(`The target has no register "${name}".`);
  return { kind: 'value', code: [['reg', number]] };
}

function dwarfRegister(site: Site, number: bigint | number): Place {
  const register = site.context.env.arch.dwarfRegister(Number(number));
  if (!register) throw new DebuggerError(`Unable to access DWARF register number ${number}`);
  return registerPlace(site, register);
}

function numberIn(place: Place): Code {
  if (place.kind === 'scattered') throw new DebuggerError('An agent expression cannot compute this address.');
  return place.code;
}

function unwindRow({ context, address }: Site): UnwindRow {
  const row = context.env.space.codeAt(address).unwindRow();
  if (!row) throw new DebuggerError('There is no call-frame information for this address.');
  return row;
}

function frameAddress(site: Site): Code {
  const { cfa } = unwindRow(site);
  if (cfa.kind === 'expression') return numberIn(translate(site, cfa.expression, 'cfa'));
  return [...numberIn(dwarfRegister(site, cfa.register)), ...offsetBy(cfa.offset)];
}

function frameBase(site: Site): Code {
  const base = site.context.env.space.codeAt(site.address).function()?.frameBase;
  const expression = base && expressionAt(base, site.address);
  if (!expression) throw new DebuggerError('Could not find the frame base.');
  return numberIn(translate(site, expression, 'base'));
}

/** What an expression is for limits what it may refer to, so that a damaged one cannot refer to itself. */
type Role = 'variable' | 'base' | 'cfa';

function translateOperation(
  site: Site,
  { context }: DwarfExpression,
  { name, operands }: Operation,
  role: Role,
): Code {
  if (name === 'const') return constant(operands[0]);
  if (name === 'addr') return constant(operands[0] + context.module.bias);
  if (name === 'addrx') return constant(context.indexedAddress(Number(operands[0])) + context.module.bias);
  if (name === 'plus_uconst') return offsetBy(operands[0]);
  if (name === 'breg') return [...numberIn(dwarfRegister(site, operands[0])), ...offsetBy(operands[1])];
  if (name === 'fbreg' && role === 'variable') return [...frameBase(site), ...offsetBy(operands[0])];
  if (name === 'call_frame_cfa' && role !== 'cfa') return frameAddress(site);
  if (name === 'deref' || name === 'deref_size')
    return load(site, Number(operands.at(0) ?? context.addressSize));
  const code = DWARF_OPERATIONS[name];
  if (!code)
    throw new DebuggerError(`DWARF operator DW_OP_${name} cannot be translated to an agent expression`);
  return code;
}

function translate(site: Site, expression: DwarfExpression, role: Role): Place {
  const pieces: Code[] = [];
  let place: Place = { kind: 'scattered', code: [] };
  for (const operation of operationsOf(expression)) {
    const { name, operands } = operation;
    if (name === 'reg') place = dwarfRegister(site, operands[0]);
    else if (name === 'stack_value') place = { kind: 'value', code: place.code };
    else if (name === 'implicit_value' || name === 'implicit_pointer')
      place = { kind: 'scattered', code: [] };
    else if (name === 'piece' || name === 'bit_piece') {
      pieces.push(
        record(
          place,
          name === 'piece' ? Number(operands[0]) : Math.ceil(Number(operands[0] + operands[1]) / 8),
        ),
      );
      place = { kind: 'scattered', code: [] };
    } else {
      const wrap = extend(expression.context.addressSize * 8, false);
      const code: Code = [...place.code, ...translateOperation(site, expression, operation, role), ...wrap];
      place = { kind: 'memory', code, mapped: name === 'fbreg' };
    }
  }
  return pieces.length > 0 ? { kind: 'scattered', code: pieces.flat() } : place;
}

export function variablePlace(site: Site, variable: Variable): Place {
  const { location, name } = variable;
  const { env, scope } = site.context;
  if (location.kind === 'constant')
    return typeof location.value === 'bigint'
      ? { kind: 'value', code: constant(location.value) }
      : { kind: 'scattered', code: [] };
  if (!isAutomatic(variable)) {
    const { address } = locateVariable(variable, { program: env });
    return address === undefined
      ? { kind: 'scattered', code: [] }
      : { kind: 'memory', code: constant(address), mapped: true };
  }
  if (!isWithin(scope, variable.scope)) throw new DebuggerError(`"${name}" belongs to another frame.`);
  const expression = expressionAt(location, site.address);
  return expression ? translate(site, expression, 'variable') : { kind: 'scattered', code: [] };
}

/** Records what it takes to find the caller. */
export function recordReturnAddress(site: Site): Code {
  const { rules, returnAddressRegister } = unwindRow(site);
  const rule = rules.get(returnAddressRegister);
  const place: Place =
    rule?.kind === 'offset'
      ? { kind: 'memory', code: [...frameAddress(site), ...offsetBy(rule.offset)] }
      : { kind: 'value', code: frameAddress(site) };
  return record(place, site.context.env.arch.addressSize);
}
