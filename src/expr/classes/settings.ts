import { booleanSetting, enumSetting, limitSetting, type Setting } from '../../support/settings.ts';

export const OVERLOAD_RESOLUTION = booleanSetting(
  'overload-resolution',
  true,
  "Whether a call picks among overloads by its arguments' types.\nWhen it is off, the first that takes that many arguments is called.",
  'Overload resolution in evaluating C++ functions is %s.',
);

export const DEBUG_OVERLOAD = booleanSetting(
  'debug overload',
  false,
  'Whether each call lists the overloads that it has weighed.',
  (_, on) => `Debugging of C++ overloading is ${Number(on)}.`,
);

export const DEMANGLE = booleanSetting(
  'print demangle',
  true,
  "Whether the linker's names for C++ and Rust functions are shown as the source has them.",
  'Demangling of encoded C++/ObjC names when displaying symbols is %s.',
);

export const ASM_DEMANGLE = booleanSetting(
  'print asm-demangle',
  false,
  'Whether names are also demangled in disassembly and by "x".',
  'Demangling of C++/ObjC names in disassembly listings is %s.',
);

export const DEMANGLE_STYLE = enumSetting(
  'demangle-style',
  ['auto', 'gnu-v3', 'rust', 'none'],
  'auto',
  'How names are taken to be mangled.\n"gnu-v3" is the Itanium ABI, which every current C++ compiler follows, and "rust" is both of rustc\'s schemes. "none" shows them as they are.',
  'The current C++ demangling style is "%s".',
);

export const TYPE_METHODS = booleanSetting(
  'print type methods',
  true,
  'Whether "ptype" lists the methods of a class.',
  'Printing of methods defined in a class in C++ is %s',
);

export const TYPE_TYPEDEFS = booleanSetting(
  'print type typedefs',
  true,
  'Whether "ptype" lists the typedefs of a class.',
  'Printing of typedefs defined in a class in C++ is %s',
);

export const NESTED_TYPE_LIMIT = limitSetting(
  'print type nested-type-limit',
  -1,
  0,
  'How many levels of the types defined in a class "ptype" lists.',
  (text, levels) =>
    levels === 0
      ? 'Will not print nested types defined in a class'
      : `Will print ${text} nested type${levels === 1 ? '' : 's'} defined in a class`,
);

export const CLASS_SETTINGS: readonly Setting[] = [
  OVERLOAD_RESOLUTION,
  DEBUG_OVERLOAD,
  DEMANGLE,
  ASM_DEMANGLE,
  DEMANGLE_STYLE,
  TYPE_METHODS,
  TYPE_TYPEDEFS,
  NESTED_TYPE_LIMIT,
];
