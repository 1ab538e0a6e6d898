import { type Argument, conventionFor } from '../../arch/architecture.ts';
import { UNKNOWN_RETURN } from '../../expr/builtin-types.ts';
import { isPassedByReference } from '../../expr/classes/methods.ts';
import type { Context } from '../../expr/context.ts';
import { cast } from '../../expr/operators/cast.ts';
import { decay, isIntegral, toAddress } from '../../expr/operators/kinds.ts';
import { Value } from '../../expr/value.ts';
import { machineState } from '../../stack/registers.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { functionReturning, type FunctionType, type Type } from '../../symbols/types.ts';
import type { Debugger } from '../debugger.ts';
import type { Stop } from '../events.ts';
import type { Inferior } from '../inferior.ts';
import { AT_ENTRY, auxiliaryVector } from '../process/auxv.ts';
import {
  COERCE_FLOAT_TO_DOUBLE,
  MAY_CALL_FUNCTIONS,
  UNWIND_ON_SIGNAL,
  UNWIND_ON_TERMINATE,
} from '../settings.ts';
import type { PendingCall, Thread } from '../thread.ts';
import { resultShape, Temporaries } from './class-arguments.ts';
import { abandonCall, noteOutermostCall, rawRegisters, restoreRegisters } from './pending-call.ts';
import { type Plan, runTo } from './plan.ts';
import { announce, runPlan } from './proceed.ts';
import { passingAt, returnedValue } from './results.ts';

/** Converts an argument as a C compiler would at the call. */
function passed(value: Value, parameter: Type | undefined, prototyped: boolean, context: Context): Argument {
  const { types, space, settings } = context.env;
  let converted = parameter ? cast(value, parameter, context) : decay(value, context);
  const { shape } = converted;
  // Compilers count on a small integer filling its register even when there is a prototype.
  if (isIntegral(shape) && shape.size < types.int.size) converted = cast(converted, types.int, context);
  const promotesFloat = !(parameter && prototyped) && settings.get(COERCE_FLOAT_TO_DOUBLE);
  if (shape.kind === 'float' && shape.format === 'single' && promotesFloat)
    converted = cast(converted, types.double, context);
  return { type: space.resolve(converted.type), bytes: converted.bytes };
}

function signatureOf(callee: Value, returnType: Type | undefined, args: readonly Value[]): FunctionType {
  const { shape, env } = callee;
  const type = shape.kind === 'pointer' ? env.space.resolve(shape.target) : shape;
  if (type.kind === 'function' && type.returns !== UNKNOWN_RETURN) return type;
  // Without debug information, the arguments' own types are taken for the prototype.
  const parameters = args.map(({ shape: each, type: declared }) =>
    each.kind === 'array' && !each.vector
      ? env.types.pointerTo(each.element)
      : each.kind === 'function'
        ? env.types.pointerTo(each)
        : declared,
  );
  return functionReturning(returnType ?? env.types.int, parameters);
}

/** The called function returns to the entry point, which nothing runs a second time. */
function returnAddressIn(inferior: Inferior): bigint {
  const entry = inferior.executable?.entry ?? auxiliaryVector(inferior).get(AT_ENTRY);
  if (entry === undefined) throw new DebuggerError('Entry point address is not known.');
  return inferior.arch.codeAddress?.(entry) ?? entry;
}

function beginCall(
  thread: Thread,
  address: bigint,
  type: FunctionType,
  args: readonly Argument[],
  lastingResult: bigint | undefined,
): { call: PendingCall; resultAddress?: bigint } {
  const { inferior, stop, hiddenInlineFrames, selectedLevel } = thread;
  const convention = conventionFor(inferior.arch, type);
  const returns = resultShape(inferior.space, type.returns);
  const returnAddress = returnAddressIn(inferior);
  const registers = rawRegisters(thread);
  const signalInfo = stop.signal ? thread.process.readSignalInfo(thread.id) : undefined;
  const below = (top: bigint, size: number): bigint =>
    (top - BigInt(size)) & -BigInt(Math.max(convention.stackAlignment, 64));
  const free = below(thread.sp, convention.redZone + 1);
  const needsRoom =
    lastingResult === undefined && returns.kind !== 'void' && convention.returnsInMemory(returns);
  const top = needsRoom ? below(free, returns.size) : free;
  const resultAddress = needsRoom ? top : lastingResult;
  noteOutermostCall(thread, returnAddress);
  try {
    const stackPointer = convention.beginCall(
      { address, type, arguments: args, returnAddress, stackPointer: top, resultAddress },
      machineState(thread),
    );
    const call = {
      returnAddress,
      stackPointer,
      registers,
      stop,
      hiddenInlineFrames,
      selectedLevel,
      signalInfo,
    };
    thread.dummyFrames.push(call);
    thread.stop = {};
    return { call, resultAddress };
  } catch (error) {
    restoreRegisters(thread, registers);
    noteOutermostCall(thread);
    throw error;
  }
}

/** Where an exception that nothing catches would end the program. */
function terminateIn({ space, settings }: Inferior): bigint | undefined {
  return settings.get(UNWIND_ON_TERMINATE) ? space.linkerSymbol('_ZSt9terminatev')?.address : undefined;
}

function* awaitReturn(thread: Thread, call: PendingCall, terminate: bigint | undefined): Plan {
  const back = { address: call.returnAddress, accept: (): boolean => thread.sp === call.stackPointer };
  yield* terminate === undefined ? runTo(back) : runTo(back, { address: terminate });
  return { reason: 'call-returned' };
}

function uncaughtException(name: string): DebuggerError {
  return new DebuggerError(
    `The program being debugged entered a std::terminate call, most likely
caused by an unhandled C++ exception.  GDB blocked this call in order
to prevent the program from being terminated, and has restored the
context to its original state before the call.
To change this behaviour use "set unwind-on-terminating-exception off".
Evaluation of the expression containing the function (${name})
will be abandoned.`,
  );
}

/** Calls a function in the selected thread, and puts the thread back afterwards. */
export function callFunction(
  debug: Debugger,
  callee: Value,
  values: readonly Value[],
  returnType?: Type,
): Value {
  if (!debug.settings.get(MAY_CALL_FUNCTIONS))
    throw new DebuggerError('Cannot call functions in the program: may-call-functions is off.');
  if (!debug.inferior.target?.execution)
    throw new DebuggerError("You can't do that without a process to debug.");
  const thread = debug.requireLiveThread();
  const context = debug.context();
  const address = toAddress(callee, context);
  const type = signatureOf(callee, returnType, values);
  if (values.length < type.parameters.length) throw new DebuggerError('Too few arguments in function call.');
  if (type.parameters.some((each) => passingAt(thread.inferior, address, each, 'argument') !== 'usual'))
    throw new DebuggerError('Cannot call a function that takes such a value: how it is passed is not known.');
  const temporaries = new Temporaries(context);
  const args = values.map((value, index) => {
    const parameter = type.parameters.at(index);
    const pointer = parameter && temporaries.pointerFor(value, parameter);
    return pointer
      ? { type: pointer.shape, bytes: pointer.bytes }
      : passed(value, parameter, type.prototyped, context);
  });
  const result = runCall(thread, address, type, args);
  temporaries.destroy();
  return result;
}

function runCall(thread: Thread, address: bigint, type: FunctionType, args: readonly Argument[]): Value {
  const { inferior } = thread;
  const { debug, space } = inferior;
  // Such an object may point into itself, so it must stay where it is made.
  const lasting = isPassedByReference(space, type.returns)
    ? allocateInProgram(debug, space.resolve(type.returns).size)
    : undefined;
  const { call, resultAddress } = beginCall(thread, address, type, args, lasting);
  const terminate = terminateIn(inferior);
  const name = (): string => space.codeAt(address).functionName() ?? `at ${hex(address)}`;
  let stop: Stop;
  debug.events.calling.emit();
  try {
    stop = runPlan(debug, thread, awaitReturn(thread, call, terminate), { unwatched: true });
  } catch (error) {
    // Most likely a breakpoint could not be inserted, and nothing has run.
    if (!thread.exited && thread.pc === address) abandonCall(thread, call);
    debug.events.called.emit();
    throw error;
  }
  if (stop.kind !== 'stopped' || stop.thread !== thread || stop.arrival?.reason !== 'call-returned') {
    throw interruptedCall(debug, thread, call, stop, name());
  }
  debug.events.called.emit();
  try {
    if (thread.pc === terminate) throw uncaughtException(name());
    if (inferior.space.resolve(type.returns).kind === 'void') return Value.void(inferior);
    const result =
      resultAddress === undefined
        ? returnedValue(thread, type, address)
        : Value.at(inferior, type.returns, resultAddress);
    if (!result) throw new DebuggerError('Function return value unknown.');
    return result.movedTo(lasting === undefined ? undefined : result.home);
  } finally {
    abandonCall(thread, call);
  }
}

function interruptedCall(
  debug: Debugger,
  thread: Thread,
  call: PendingCall,
  stop: Stop,
  name: string,
): DebuggerError {
  announce(debug, stop);
  const abandoned = `Evaluation of the expression containing the function\n(${name}) will be abandoned.`;
  const later = 'When the function is done executing, GDB will silently stop.';
  const say = (...lines: string[]): DebuggerError => new DebuggerError(lines.join('\n'));
  if (stop.kind !== 'stopped')
    return say('The program being debugged exited while in a function called from GDB.', abandoned);
  if (stop.thread !== thread) {
    const what = stop.signal
      ? 'The program received a signal in another thread while'
      : 'The current thread has changed while';
    return say(
      stop.signal ? `${what}\nmaking a function call from GDB.` : `${what} making a function call from GDB.`,
      abandoned,
      later,
    );
  }
  if (!stop.signal)
    return say('The program being debugged stopped while in a function called from GDB.', abandoned, later);
  const signalled = 'The program being debugged was signaled while in a function called from GDB.';
  if (!debug.settings.get(UNWIND_ON_SIGNAL)) {
    const remains = 'GDB remains in the frame where the signal was received.';
    return say(signalled, remains, 'To change this behavior use "set unwindonsignal on".', abandoned, later);
  }
  abandonCall(thread, call);
  const restored = 'GDB has restored the context to what it was before the call.';
  return say(signalled, restored, 'To change this behavior use "set unwindonsignal off".', abandoned);
}

/** Takes memory from the program's malloc, for a string or array that an expression needs there. */
export function allocateInProgram(debug: Debugger, size: number): bigint {
  const { inferior } = debug;
  const { types } = inferior;
  if (!inferior.target?.execution)
    throw new DebuggerError('evaluation of this expression requires the target program to be active');
  const malloc = inferior.space.linkerSymbol('malloc');
  if (!malloc)
    throw new DebuggerError(
      'evaluation of this expression requires the program to have a function "malloc".',
    );
  const callee = Value.at(
    inferior,
    functionReturning(types.dataPointer, [types.unsignedLong]),
    malloc.address,
  );
  const address = callFunction(debug, callee, [
    Value.ofInteger(inferior, types.unsignedLong, BigInt(size)),
  ]).toInteger();
  if (address === 0n) throw new DebuggerError('No memory available to program: call to malloc failed');
  return address;
}
