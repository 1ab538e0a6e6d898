import { countLeading } from '../search.ts';

/** From this address on there is Arm code ('a'), Thumb code ('t'), other code ('x') or data ('d'). */
export interface Mapping {
  readonly address: bigint;
  readonly kind: string;
}

/** `mappings` are in order of address. One in an earlier section says nothing. */
export function mappingAt(
  mappings: readonly Mapping[],
  address: bigint,
  sectionStart: bigint,
): string | undefined {
  const before = countLeading(mappings.length, (index) => mappings[index].address <= address);
  return before > 0 && mappings[before - 1].address >= sectionStart ? mappings[before - 1].kind : undefined;
}
