import { Cursor } from '../../support/cursor.ts';
import { orUndefined } from '../../support/errors.ts';
import type { Module } from '../../symbols/model.ts';

const TAG = { architecture: 6, profile: 7, floatArguments: 28, compatibility: 32 } as const;
const HARD_FLOAT_FLAG = 0x400;
/** By Tag_CPU_arch, as gdb names them. */
const NAMES =
  'armv3m armv4 armv4t armv5t armv5te armv5tej armv6 armv6kz armv6t2 armv6k armv7 armv6-m armv6s-m armv7e-m armv8-a armv8-r armv8-m.base armv8-m.main'.split(
    ' ',
  );
export const VERSION_NAMES: readonly string[] = NAMES;

/** The numeric attributes of the whole file, which come first in the section. */
function readAttributes(bytes: Uint8Array): Map<number, number> {
  const found = new Map<number, number>();
  const cursor = new Cursor(bytes, 'little', '.ARM.attributes', 5);
  if (cursor.string() !== 'aeabi' || cursor.u8() !== 1) return found;
  const end = cursor.offset - 1 + cursor.u32();
  while (cursor.offset < end) {
    const tag = cursor.uleb();
    const isText = tag === 4 || tag === 5 || (tag > TAG.compatibility && tag % 2 === 1);
    if (!isText) found.set(tag, cursor.uleb());
    if (isText || tag === TAG.compatibility) cursor.string();
  }
  return found;
}

/** What a program was built for. */
export function buildOf(program: Module | undefined): {
  name?: string;
  isMicrocontroller: boolean;
  hardFloat: boolean;
} {
  const section = program?.sections.find(({ name }) => name === '.ARM.attributes');
  const attributes = program && section && orUndefined(() => readAttributes(program.contentsOf(section)));
  return {
    name: NAMES[attributes?.get(TAG.architecture) ?? -1],
    isMicrocontroller: attributes?.get(TAG.profile) === 'M'.charCodeAt(0),
    hardFloat:
      attributes?.get(TAG.floatArguments) === 1 || ((program?.machineFlags ?? 0) & HARD_FLOAT_FLAG) !== 0,
  };
}
