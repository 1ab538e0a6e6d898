import { booleanSetting, enumSetting, limitSetting, setting, type Setting } from '../support/settings.ts';
import { CLASS_SETTINGS } from './classes/settings.ts';
import { HOST_CHARSET, TARGET_CHARSET, TARGET_WIDE_CHARSET } from './text/settings.ts';

export const DEBUG_EXPRESSION = setting(
  'debug expression',
  { kind: 'number' },
  0,
  'Whether each expression is shown as the tree that it was parsed into.\nAny number but 0 turns it on.',
  'Expression debugging is %s.',
);

export const MAX_VALUE_SIZE = limitSetting(
  'max-value-size',
  -1,
  65536,
  'The most bytes that one value may have.\nThis keeps a damaged size from using up memory. It is at least 16.',
  (text, value) => `Maximum value size is ${value === Infinity ? text : `${text} bytes`}.`,
);

export const INPUT_RADIX = setting(
  'input-radix',
  { kind: 'number' },
  10,
  'The base of numbers typed without a prefix.',
  'Default input radix for entering numbers is %s.',
);

export const OUTPUT_RADIX = setting(
  'output-radix',
  { kind: 'number' },
  10,
  'The base in which integers print: 8, 10 or 16.',
  'Default output radix for printing of values is %s.',
);

export const LANGUAGE = enumSetting(
  'language',
  'auto local unknown ada asm c c++ d fortran go minimal modula-2 objective-c opencl pascal rust'.split(' '),
  'auto',
  'The language of expressions and printed values.\nWith "auto" it follows the selected frame.',
  'The current source language is "%s".',
);

export const SEVENBIT_STRINGS = booleanSetting(
  'print sevenbit-strings',
  false,
  'Whether characters outside ASCII print as octal escapes.',
  'Printing of 8-bit characters in strings as \\nnn is %s.',
);

export const SYMBOL_FILENAME = booleanSetting(
  'print symbol-filename',
  false,
  'Whether a symbolic address also gives its source file and line.',
  'Printing of source filename and line number with <symbol> is %s.',
);

export const MAX_SYMBOLIC_OFFSET = limitSetting(
  'print max-symbolic-offset',
  0,
  Infinity,
  'The farthest that an address may be from a symbol and still be named after it.',
  'The largest offset that will be printed in <symbol+1234> form is %s.',
);

/** The settings that `print -NAME` can override for one command. */
export const PRINT = {
  object: booleanSetting(
    'print object',
    false,
    'Whether an object with virtual functions is shown as its real class, rather than its declared one.',
    "Printing of object's derived type based on vtable info is %s.",
  ),
  staticMembers: booleanSetting(
    'print static-members',
    true,
    "Whether a class's static members are shown with its objects.",
    'Printing of C++ static members is %s.',
  ),
  vtbl: booleanSetting(
    'print vtbl',
    false,
    "Whether an object's pointer to its virtual table is followed by the functions in it.",
    'Printing of C++ virtual function tables is %s.',
  ),
  address: booleanSetting(
    'print address',
    true,
    'Whether pointers and frames show their addresses.',
    'Printing of addresses is %s.',
  ),
  array: booleanSetting(
    'print array',
    false,
    'Whether arrays print one element a line.',
    'Pretty formatting of arrays is %s.',
  ),
  arrayIndexes: booleanSetting(
    'print array-indexes',
    false,
    'Whether each array element is preceded by its index.',
    'Printing of array indexes is %s.',
  ),
  elements: limitSetting(
    'print elements',
    0,
    200,
    'The most elements of an array, or characters of a string, to print.',
    'Limit on string chars or array elements to print is %s.',
  ),
  maxDepth: limitSetting(
    'print max-depth',
    -1,
    20,
    'How deeply nested structures and arrays print before they become {...}.',
    'Maximum print depth is %s.',
  ),
  nibbles: booleanSetting(
    'print nibbles',
    false,
    'Whether binary numbers print in groups of four bits.',
    'Printing binary values in groups is %s.',
  ),
  nullStop: booleanSetting(
    'print null-stop',
    false,
    'Whether a character array prints only as far as its first zero.',
    'Printing of char arrays to stop at first null char is %s.',
  ),
  pretty: booleanSetting(
    'print pretty',
    false,
    'Whether structures print one member a line.',
    'Pretty formatting of structures is %s.',
  ),
  rawValues: booleanSetting(
    'print raw-values',
    false,
    'Whether values print as their members, without any printer for their type.',
    'Whether to print values in raw form is %s.',
  ),
  repeats: limitSetting(
    'print repeats',
    0,
    10,
    'The longest run of equal elements that prints in full.',
    'Threshold for repeated print elements is %s.',
  ),
  symbol: booleanSetting(
    'print symbol',
    true,
    'Whether a pointer also shows the symbol that it points into.',
    'Printing of symbols when printing pointers is %s.',
  ),
  union: booleanSetting(
    'print union',
    true,
    'Whether a union inside another value shows its members.',
    'Printing of unions interior to structures is %s.',
  ),
} as const;

export const EXPRESSION_SETTINGS: readonly Setting[] = [
  DEBUG_EXPRESSION,
  HOST_CHARSET,
  TARGET_CHARSET,
  TARGET_WIDE_CHARSET,
  MAX_VALUE_SIZE,
  INPUT_RADIX,
  OUTPUT_RADIX,
  SEVENBIT_STRINGS,
  SYMBOL_FILENAME,
  MAX_SYMBOLIC_OFFSET,
  ...Object.values(PRINT),
  ...CLASS_SETTINGS,
];
