import { integerBytes, readSigned, readUnsigned } from '../support/bytes.ts';
import { DebuggerError, OptimizedOutError, orUndefined, UnavailableError } from '../support/errors.ts';
import { inRange } from '../symbols/code.ts';
import type {
  DwarfExpression,
  LinkerSymbol,
  Location,
  ProgramSymbol,
  Scope,
  Variable,
} from '../symbols/model.ts';
import { bare, type DynamicNumber, type Type } from '../symbols/types.ts';
import type { Program } from './context.ts';
import { evaluateLocation, evaluateNumber, type Surroundings } from './dwarf/machine.ts';
import type { Frame } from './frame.ts';
import { absentStorage, fixedStorage, MemoryStorage, type Storage } from './storage.ts';
import { operationAt, operationsOf } from './dwarf/operations.ts';

export function surroundingsOf(program: Program, frame: Frame | undefined): Surroundings {
  return { program, activation: frame?.activation };
}

/** The expression that is in force at an address. */
export function expressionAt(location: Location, address: bigint | undefined): DwarfExpression | undefined {
  if (location.kind === 'expression') return location.expression;
  if (location.kind !== 'list' || address === undefined) return undefined;
  // An empty range at a function's entry says where a parameter is before any instruction has run.
  const holds = (entry: { start: bigint; end: bigint; expression: DwarfExpression }): boolean =>
    inRange(entry, address) || (entry.start === address && isFunctionEntry(entry.expression, address));
  return location.entries.find(holds)?.expression;
}

function isFunctionEntry({ context }: DwarfExpression, address: bigint): boolean {
  for (let scope = context.module.scopeAt(address); scope; scope = scope.parent) {
    if (scope.function && !scope.function.inlinedAt) return scope.function.entry === address;
  }
  return false;
}

export function locate(location: Location, type: Type, where: Surroundings): Storage {
  if (location.kind === 'constant') {
    const { value } = location;
    return fixedStorage(
      typeof value === 'bigint' ? integerBytes(value, type.size, where.program.arch.byteOrder) : value,
    );
  }
  const expression = expressionAt(location, where.activation?.code.address);
  try {
    if (expression) return evaluateLocation(expression, type.size, where);
  } catch (error) {
    if (error instanceof UnavailableError) return absentStorage('unavailable');
    if (!(error instanceof OptimizedOutError)) throw error;
  }
  return absentStorage('optimized out');
}

export function locateLinkerSymbol(symbol: LinkerSymbol, { program, activation }: Surroundings): Storage {
  if (symbol.kind !== 'thread-local')
    return new MemoryStorage(
      program.memory,
      program.space.overlays.presentAddress(symbol.name, symbol.address),
    );
  if (!activation)
    throw new DebuggerError(`Cannot access memory at address 0x${symbol.address.toString(16)}`);
  return new MemoryStorage(
    program.memory,
    activation.thread.threadLocalAddress(symbol.module, symbol.address),
  );
}

export function locateVariable(variable: Variable, where: Surroundings): Storage {
  const { space } = where.program;
  const name = variable.linkageName ?? variable.name;
  if (variable.location.kind === 'external') {
    const symbol = space.linkerSymbol(name);
    if (!symbol) throw new DebuggerError(`Missing ELF symbol "${name}".`);
    return locateLinkerSymbol(symbol, where);
  }
  // A global that is defined in assembler, or as an alias, is described without a location.
  const linked = variable.external && variable.location.kind === 'optimized-out' && space.linkerSymbol(name);
  if (linked && linked.global) return locateLinkerSymbol(linked, where);
  // A library's variable gives way to a copy in the executable, or in a library loaded before it.
  if (variable.external && variable.unit.module !== space.modules[0]) {
    const copy =
      boundSymbol(variable, name, where.program) ??
      space.modules[0]?.linkerSymbolsNamed(name).find((symbol) => symbol.global && symbol.kind === 'data');
    if (copy && isExported(variable, name)) return locateLinkerSymbol(copy, where);
  }
  const home = locate(variable.location, variable.type, where);
  const address = home.address === undefined ? undefined : space.overlays.presentAddress(name, home.address);
  return address === undefined || address === home.address
    ? home
    : new MemoryStorage(where.program.memory, address);
}

/** The definition that the dynamic linker chose for the variable's own module, once it has done so. */
function boundSymbol(
  { unit }: Variable,
  name: string,
  { space, memory, arch }: Program,
): LinkerSymbol | undefined {
  const slot = unit.module.slotFor(name);
  if (slot === undefined) return undefined;
  const address = readUnsigned(memory.readSome(slot, arch.addressSize), arch.byteOrder);
  const candidates = space.moduleAt(address)?.linkerSymbolsNamed(name);
  return candidates?.find((symbol) => symbol.address === address && symbol.kind === 'data');
}

function isExported(variable: Variable, name: string): boolean {
  return variable.unit.module.linkerSymbolsNamed(name).some((symbol) => symbol.global);
}

export function isThreadLocal({ location }: Variable): boolean {
  return (
    location.kind === 'expression' &&
    orUndefined(() => operationsOf(location.expression))?.at(-1)?.name === 'form_tls_address'
  );
}

/** Whether the variable belongs to one call of its function, and so needs that call's frame. */
export function isAutomatic(variable: Variable): boolean {
  const { location, scope } = variable;
  if (!scope.parent) return false;
  if (location.kind !== 'expression') return location.kind === 'list';
  const first = orUndefined(() => operationAt(location.expression, 0))?.name;
  return first !== 'addr' && first !== 'addrx' && !(first?.startsWith('const') && isThreadLocal(variable));
}

/** The innermost frame, from `start` outward, that is running in a scope. */
export function frameRunning(wanted: Scope, start: Frame | undefined): Frame | undefined {
  for (let frame = start; frame; frame = frame.caller) {
    for (let scope = frame.scope; scope; scope = scope.function ? undefined : scope.parent) {
      if (scope === wanted) return frame;
    }
  }
  return undefined;
}

export function evaluateDynamic(number: DynamicNumber, where: Surroundings): bigint {
  const { arch } = where.program;
  if (number.kind === 'expression')
    return BigInt.asIntN(arch.addressSize * 8, evaluateNumber(number.expression, where));
  const type = bare(number.type);
  const { bytes, gaps } = locate(number.location, type, where).read(0, type.size);
  if (gaps) throw new OptimizedOutError();
  return (type.kind === 'integer' && type.signed ? readSigned : readUnsigned)(bytes, arch.byteOrder);
}

/** The parameters of the frame's function, in order. */
export function parametersOf(frame: Frame): Variable[] {
  return frame.function?.body.symbols.filter(isParameter) ?? [];
}

function isParameter(symbol: ProgramSymbol): symbol is Variable {
  return symbol.kind === 'variable' && symbol.isParameter;
}

/** The local variables in sight of the frame, those of the innermost block first. */
export function localsOf(frame: Frame): Variable[] {
  const locals: Variable[] = [];
  for (let scope = frame.scope; scope?.parent; scope = scope.function ? undefined : scope.parent) {
    for (const symbol of scope.symbols) {
      if (symbol.kind === 'variable' && !symbol.isParameter && symbol.location.kind !== 'external')
        locals.push(symbol);
    }
  }
  return locals;
}
