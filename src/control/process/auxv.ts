import { parseAuxiliaryVector } from '../../target/auxv.ts';
import type { Inferior } from '../inferior.ts';

export { AT_BASE, AT_ENTRY, AT_PAGESZ, AT_SYSINFO_EHDR } from '../../target/auxv.ts';

/** What the kernel told the program at its start, by tag. */
export function auxiliaryVector({ target, arch }: Inferior): Map<number, bigint> {
  return new Map(parseAuxiliaryVector(target?.process?.auxiliaryVector(), arch.platform));
}
