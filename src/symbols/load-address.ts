import type { Module, Section } from './model.ts';

/** Where a section's bytes are put, which need not be where they run. */
export function loadAddressOf({ segments }: Module, section: Section): bigint {
  const { fileOffset, start } = section;
  const home = segments.find(
    (segment) =>
      fileOffset >= segment.fileOffset &&
      fileOffset < segment.fileOffset + segment.fileSize &&
      start - segment.start === BigInt(fileOffset - segment.fileOffset),
  );
  return start + (home?.loadOffset ?? 0n);
}
