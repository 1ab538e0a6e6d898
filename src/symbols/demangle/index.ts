import { encoding, name as entityName } from './grammar.ts';
import { Reader } from './reader.ts';
import { MALFORMED } from './tree.ts';
import { Writer } from './writer.ts';

export interface DemangleOptions {
  /** False gives a function's name alone, as `c++filt -p` does. */
  parameters?: boolean;
  /** False drops the return type that a template function's name carries. */
  returnType?: boolean;
  /** True writes `std::string` and `std::ostream` where the name abbreviates them, as gdb does. */
  typedefs?: boolean;
}

/** What a compiler appends to the name of a copy of a function, as in `.isra.0`. */
const CLONE = /\.[a-z0-9_]+(?:\.\d+)*/gy;

function translate(reader: Reader, { parameters = true, returnType = true }: DemangleOptions): string {
  reader.expect('_Z');
  if (!parameters)
    return new Writer().write(/[TG]/.test(reader.peek()) ? encoding(reader) : entityName(reader));
  let tree = encoding(reader);
  if (!returnType && tree.kind === 'function')
    tree = { ...tree, signature: { ...tree.signature, result: undefined } };
  const rest = reader.input.slice(reader.position);
  if (rest.replace(CLONE, '') !== '') throw MALFORMED;
  return new Writer().write(tree) + rest.replace(CLONE, ' [clone $&]');
}

/** The C++ text of a name mangled by the Itanium ABI, or undefined if it is not one. */
export function demangle(name: string, options: DemangleOptions = {}): string | undefined {
  if (!name.startsWith('_Z')) return undefined;
  for (const oldDependentScopes of [false, true]) {
    const reader = new Reader(name, options.typedefs ?? false, oldDependentScopes);
    try {
      return translate(reader, options);
    } catch (error) {
      if (error !== MALFORMED) throw error;
      if (!reader.sawDependentScope) break;
    }
  }
  return undefined;
}
