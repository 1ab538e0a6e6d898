import { placeBreakpoint } from '../../../commands/breakpoints/create.ts';
import type { Session } from '../../../commands/session.ts';
import { type BreakpointLocation, CodeBreakpoint } from '../../../control/breakpoints/code-breakpoint.ts';
import type { LocationSpec } from '../../../control/locations/spec.ts';

export interface Marked {
  readonly breakpoint: CodeBreakpoint;
  readonly location: BreakpointLocation;
}

/** The selected program's breakpoints, by the row that `keyOf` puts each location in. */
export function breakpointsBy<K>(
  { debug }: Session,
  keyOf: (location: BreakpointLocation) => K | undefined,
): Map<K, Marked[]> {
  const rows = new Map<K, Marked[]>();
  for (const breakpoint of debug.breakpoints.all) {
    if (!(breakpoint instanceof CodeBreakpoint) || breakpoint.type === 'catchpoint') continue;
    for (const location of breakpoint.locations) {
      const key = location.inferior === debug.inferior ? keyOf(location) : undefined;
      if (key !== undefined) rows.set(key, [...(rows.get(key) ?? []), { breakpoint, location }]);
    }
  }
  return rows;
}

/** "b" or for hardware "h", in capitals once it has been hit; then whether it is enabled. */
export function markerOf(marked: readonly Marked[] | undefined): string {
  if (!marked) return '  ';
  const letter = marked.some(({ breakpoint }) => breakpoint.type === 'hw breakpoint') ? 'h' : 'b';
  const wasHit = marked.some(({ breakpoint }) => breakpoint.hitCount > 0);
  const isEnabled = marked.some(({ breakpoint, location }) => breakpoint.activeLocations.includes(location));
  return (wasHit ? letter.toUpperCase() : letter) + (isEnabled ? '+' : '-');
}

/** Deletes a row's breakpoints, or sets one if it has none. */
export function toggleBreakpoint(
  session: Session,
  marked: readonly Marked[] | undefined,
  spec: LocationSpec,
): void {
  if (!marked) return placeBreakpoint(session, spec);
  for (const breakpoint of new Set(marked.map((each) => each.breakpoint))) {
    session.debug.breakpoints.delete(breakpoint);
    session.print(`Deleted breakpoint ${breakpoint.number}\n`);
  }
}
