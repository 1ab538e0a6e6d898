import { typeOf } from '../../expr/evaluate.ts';
import { languageNamed } from '../../expr/languages/index.ts';
import { Value } from '../../expr/value.ts';
import { DebuggerError, orUndefined } from '../../support/errors.ts';
import { readUnsigned } from '../../support/bytes.ts';
import { functionReturning, type Type } from '../../symbols/types.ts';
import { readString } from '../../expr/text/read-string.ts';
import { decodeText } from '../../support/text.ts';
import { readableName } from '../../symbols/names/readable.ts';
import { readMemory } from '../../target/memory.ts';
import type { Debugger } from '../debugger.ts';
import type { Inferior } from '../inferior.ts';
import type { CodePlace } from '../locations/resolve.ts';
import { pointerArgument } from '../process/arguments.ts';
import type { Thread } from '../thread.ts';
import { CodeBreakpoint } from './code-breakpoint.ts';

export type ExceptionEvent = 'throw' | 'rethrow' | 'catch';

const FUNCTIONS: Readonly<Record<ExceptionEvent, string>> = {
  throw: '__cxa_throw',
  rethrow: '__cxa_rethrow',
  catch: '__cxa_begin_catch',
};
const LONGEST_TYPE_NAME = 1 << 16;
const [UNWIND_PART, HEADER_SIZE] = [80n, 112n];

interface Thrown {
  readonly address: bigint;
  readonly typeName: string;
}

function wordAt({ memory, arch }: Inferior, address: bigint, index: number): bigint {
  return readUnsigned(
    readMemory(memory, address + BigInt(index * arch.addressSize), arch.addressSize),
    arch.byteOrder,
  );
}

function typeNameAt(inferior: Inferior, info: bigint): string {
  // A type that is private to its file has a star before its name.
  const mangled = decodeText(
    readString(inferior, wordAt(inferior, info, 1), 1, LONGEST_TYPE_NAME).bytes,
  ).replace(/^\*/, '');
  return readableName(`_ZTS${mangled}`).replace('typeinfo name for ', '');
}

/** The C++ runtime keeps the exceptions being handled in a list for each thread, which only this function gives. */
function caughtException(thread: Thread): bigint {
  const { inferior } = thread;
  const globals = inferior.space.linkerSymbol('__cxa_get_globals');
  if (!globals) throw new DebuggerError('The C++ runtime has no __cxa_get_globals.');
  const type = functionReturning(inferior.types.dataPointer, []);
  const list = inferior.debug
    .contextIn(thread.stack.innermost)
    .callFunction(Value.at(inferior, type, globals.address), []);
  return wordAt(inferior, list.toInteger(), 0);
}

/** The exception that a thread is about to throw, rethrow or catch. */
export function thrownIn(thread: Thread): Thrown {
  const { inferior, pc } = thread;
  const name = inferior.space.codeAt(pc).linkerSymbol();
  const event = name?.address === pc ? name.name : undefined;
  if (event === FUNCTIONS.throw)
    return {
      address: pointerArgument(thread, 0),
      typeName: typeNameAt(inferior, pointerArgument(thread, 1)),
    };
  if ((event !== FUNCTIONS.catch && event !== FUNCTIONS.rethrow) || inferior.arch.addressSize !== 8)
    throw new DebuggerError('not handling a C++ exception');
  // In the ABI's 64-bit layout the header begins with the type, and ends with the unwinder's part, before the object.
  const header =
    event === FUNCTIONS.catch ? pointerArgument(thread, 0) - UNWIND_PART : caughtException(thread);
  // What std::rethrow_exception throws has a header of its own, which begins with the address of the object.
  const isDependent = (wordAt(inferior, header + UNWIND_PART, 0) & 0xffn) === 1n;
  const address = isDependent ? wordAt(inferior, header, 0) : header + HEADER_SIZE;
  return { address, typeName: typeNameAt(inferior, wordAt(inferior, address - HEADER_SIZE, 0)) };
}

/** `$_exception` */
export function exceptionValue(debug: Debugger): Value {
  if (!debug.thread) throw new DebuggerError('not handling a C++ exception');
  const { address, typeName } = thrownIn(debug.thread);
  const context = { ...debug.context(), language: languageNamed('c++') };
  const type: Type = typeOf(context.language.parse(typeName, context).expression, context);
  return Value.at(debug.inferior, type, address);
}

/** `catch throw` and its like: a breakpoint at the first instruction of the runtime's function. */
export class ExceptionCatchpoint extends CodeBreakpoint {
  constructor(
    debug: Debugger,
    readonly event: ExceptionEvent,
    readonly pattern?: { readonly text: string; readonly regExp: RegExp },
  ) {
    super(debug, { text: FUNCTIONS[event] }, [], 'catchpoint');
    this.rebind();
  }

  override get what(): string {
    return `exception ${this.event}`;
  }

  override get command(): string {
    return `${this.disposition === 'del' ? 't' : ''}catch ${this.event}${this.pattern ? ` ${this.pattern.text}` : ''}`;
  }

  /** An exception whose type cannot be read is not let by. */
  override concerns(thread: Thread): boolean {
    const { pattern } = this;
    return !pattern || (orUndefined(() => pattern.regExp.test(thrownIn(thread).typeName)) ?? true);
  }

  protected override placesIn({ space }: Inferior): CodePlace[] {
    const symbols = space.modules.flatMap((module) => module.linkerSymbolsNamed(FUNCTIONS[this.event]));
    return symbols.map(({ address, module }) => ({ address, module }));
  }
}
