import { lazy } from '../../support/lazy.ts';
import type { AddressRange } from '../model.ts';
import { RangeMap } from '../search.ts';
import { codeRanges } from './address-lists.ts';
import type { DebugInfo } from './debug-info.ts';
import { takeUnit } from './forms.ts';
import type { DwarfUnit } from './unit.ts';

interface UnitRange extends AddressRange {
  readonly unitOffset: number;
}

function readAranges(info: DebugInfo): UnitRange[] {
  const section = info.file.cursorNamed('.debug_aranges');
  const ranges: UnitRange[] = [];
  while (!section.atEnd) {
    const { offset } = section;
    const { body, offsetSize } = takeUnit(section);
    body.skip(2);
    const unitOffset = body.unsigned(offsetSize);
    const size = body.u8();
    if (![2, 4, 8].includes(size) || body.u8() !== 0) throw body.error('unsupported address size', offset);
    body.skip((offset - body.offset) & (2 * size - 1));
    while (body.offset + 2 * size <= body.end) {
      const start = body.bigUnsigned(size);
      const length = body.bigUnsigned(size);
      if (length > 0n && info.isCode(start)) ranges.push({ start, end: start + length, unitOffset });
    }
  }
  return ranges;
}

/** Finds the unit that holds a link-time address. */
export class UnitMap {
  private readonly aranges = lazy(() => this.info.file.guard([], () => readAranges(this.info)));
  private readonly listed = lazy(() => new RangeMap(this.aranges()));
  /** clang writes no .debug_aranges, and a program may mix compilers. */
  private readonly unlisted = lazy(() => {
    const known = new Set(this.aranges().map(({ unitOffset }) => unitOffset));
    const rangesOf = (unit: DwarfUnit): UnitRange[] => {
      this.info.interrupt.poll();
      return unit
        .guard([], () => codeRanges(unit.root))
        .map((range) => ({ ...range, unitOffset: unit.offset }));
    };
    return new RangeMap(this.info.units().flatMap((unit) => (known.has(unit.offset) ? [] : rangesOf(unit))));
  });

  constructor(private readonly info: DebugInfo) {}

  at(address: bigint): DwarfUnit | undefined {
    if (!this.info.isCode(address)) return undefined;
    const range = this.listed().at(address) ?? this.unlisted().at(address);
    return range && this.info.unitHolding(range.unitOffset);
  }
}
