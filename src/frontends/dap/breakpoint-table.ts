import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import { CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { hex } from '../../support/bytes.ts';
import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Adapter } from './adapter.ts';
import { type Qualifiers, qualify } from './breakpoint-actions.ts';

interface Kind {
  /** Those of one group are set by one request. */
  readonly group: string;
  /** What a stop at one is called, if not by the group's name. */
  readonly reason?: string;
}

interface Entry extends Required<Kind> {
  readonly id: number;
  /** The client's request, as text. */
  readonly key: string;
  readonly breakpoint: Breakpoint;
  /** The description that the client has, as text. */
  told?: string;
}

function describe({ client, debug }: Adapter, { id, breakpoint }: Entry): DebugProtocol.Breakpoint {
  if (!(breakpoint instanceof CodeBreakpoint)) return { id, verified: breakpoint.enabled };
  const location = breakpoint.activeLocations.at(0);
  if (location) {
    const place = location.position && client.place(debug.sources, location.position);
    return { id, verified: true, instructionReference: hex(location.address), ...place };
  }
  if (breakpoint.enabled && breakpoint.locations.length === 0)
    return { id, verified: false, reason: 'pending', message: 'No code that is loaded has this place.' };
  const isInvalid = breakpoint.locations.some(({ conditionInvalid }) => conditionInvalid);
  const message = isInvalid ? 'The condition is not valid here.' : 'It is disabled.';
  return { id, verified: false, reason: 'failed', message };
}

/** The breakpoints that the client has set. Each request replaces one group of them. */
export class ClientBreakpoints {
  private readonly entries = new Map<Breakpoint, Entry>();
  private lastId = 0;

  entryOf(breakpoint: Breakpoint): Entry | undefined {
    return this.entries.get(breakpoint);
  }

  /** One that is asked for again stays as it is, with its count of hits. */
  replace<Wanted extends Qualifiers>(
    adapter: Adapter,
    kind: Kind,
    wanted: readonly Wanted[],
    make: (wanted: Wanted) => Breakpoint,
  ): DebugProtocol.Breakpoint[] {
    const old = [...this.entries.values()].filter((entry) => entry.group === kind.group);
    const results = wanted.map((each) => {
      const key = JSON.stringify(each);
      const at = old.findIndex((entry) => entry.key === key);
      return at >= 0 ? old.splice(at, 1)[0] : attempt(() => this.add(adapter, kind, make(each), each));
    });
    for (const { breakpoint } of old) {
      this.entries.delete(breakpoint);
      adapter.debug.breakpoints.delete(breakpoint);
    }
    return results.map((result) => {
      if (result instanceof DebuggerError)
        return { id: ++this.lastId, verified: false, reason: 'failed', message: result.message };
      const description = describe(adapter, result);
      result.told = JSON.stringify(description);
      return description;
    });
  }

  /** Tells the client when one of them is found, moves or goes. */
  follow(adapter: Adapter): void {
    const { client, debug } = adapter;
    debug.events.breakpointChanged.on((changed) => {
      const entry = this.entries.get(changed);
      if (!entry) return;
      const breakpoint = describe(adapter, entry);
      const { told } = entry;
      entry.told = JSON.stringify(breakpoint);
      if (entry.told !== told) client.notify('breakpoint', { reason: 'changed', breakpoint });
    });
    debug.events.breakpointDeleted.on((deleted) => {
      const id = this.entries.get(deleted)?.id;
      if (this.entries.delete(deleted))
        client.notify('breakpoint', { reason: 'removed', breakpoint: { id, verified: false } });
    });
  }

  private add(
    adapter: Adapter,
    { group, reason = group }: Kind,
    breakpoint: Breakpoint,
    wanted: Qualifiers,
  ): Entry {
    qualify(adapter, breakpoint, wanted);
    if (adapter.ignoresBreakpoints) breakpoint.setEnabled(false);
    adapter.debug.breakpoints.add(breakpoint);
    const entry = { id: ++this.lastId, key: JSON.stringify(wanted), breakpoint, group, reason };
    this.entries.set(breakpoint, entry);
    return entry;
  }
}
