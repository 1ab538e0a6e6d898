import { demangle } from '../demangle/index.ts';
import { demangleRust, isRustName } from '../demangle/rust.ts';

/** A linker's name as the source would have it, with a function's parameters; any other name as it is. */
export function readableName(name: string): string {
  if (!name.startsWith('_Z') && !name.startsWith('_R')) return name;
  const [, mangled, suffix] = /^([^@]*)(.*)$/s.exec(name) ?? [];
  if (isRustName(mangled)) return (demangleRust(mangled) ?? mangled) + suffix;
  return (demangle(mangled, { returnType: false }) ?? mangled) + suffix;
}
