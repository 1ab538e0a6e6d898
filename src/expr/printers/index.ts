import { LIBCXX } from './libcxx.ts';
import { LIBSTDCXX } from './libstdcxx.ts';
import type { Recognizer } from './printer.ts';
import { RUST } from './rust.ts';

export const BUILT_IN_PRINTERS: readonly Recognizer[] = [...LIBSTDCXX, ...LIBCXX, ...RUST];
