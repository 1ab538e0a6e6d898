import type { Session } from '../../../commands/session.ts';
import {
  type DisassembledInstruction,
  instructionAt,
  instructionsBefore,
} from '../../../control/data/disassembly.ts';
import { symbolize } from '../../../expr/print/address.ts';
import { hex } from '../../../support/bytes.ts';
import { orUndefined } from '../../../support/errors.ts';
import type { Contents, Gesture, Row } from '../protocol.ts';
import { breakpointsBy, markerOf, toggleBreakpoint } from './markers.ts';
import { type Moment, notice, REVERSE, styled, type View } from './view.ts';

/** How many instructions are decoded around a place: more than a tall window shows. */
const [BEFORE, AFTER] = [80, 160];
/** Once a place is this near the end of those, more are decoded. */
const MARGIN = 50;
const WIDEST_LABEL = 24;

interface Line {
  readonly address: bigint;
  readonly label: string;
  readonly text: string;
}

export class AssemblyWindow implements View {
  private wanted: bigint | undefined;
  private asked: bigint | undefined;
  /** The middle of the lines, which scrolling moves away from the wanted place. */
  private anchor = 0n;
  private lines: readonly Line[] = [];
  private settingsGeneration = -1;
  private moves = -1;
  private stamp = 0;

  constructor(private readonly session: Session) {
    const { events } = session.debug;
    events.stopped.on(() => (this.asked = undefined));
    events.memoryWritten.on(() => (this.lines = []));
    for (const event of [events.modulesChanged, events.processEnded])
      event.on(() => ([this.wanted, this.lines] = [undefined, []]));
  }

  show(address: bigint): void {
    this.asked = address;
  }

  contents(moment: Moment): Contents {
    this.follow(moment);
    if (this.wanted !== undefined && this.isStale) this.decode();
    if (this.wanted === undefined || this.lines.length === 0)
      return notice('assembly', 'No Assembly Available');
    const marked = breakpointsBy(this.session, ({ address }) => address);
    const width = Math.min(WIDEST_LABEL, Math.max(...this.lines.map(({ label }) => label.length)));
    const rows = this.lines.map((line) =>
      this.row(line, width, markerOf(marked.get(line.address)), line.address === moment.frame?.pc),
    );
    return {
      kind: 'list',
      title: 'assembly',
      rows,
      isPartial: true,
      reveal: { key: hex(this.wanted), stamp: this.stamp },
    };
  }

  act({ action, key }: Gesture): void {
    if (action === 'reach') [this.anchor, this.lines] = [BigInt(key), []];
    if (action !== 'click-margin') return;
    const marked = breakpointsBy(this.session, ({ address }) => address).get(BigInt(key));
    toggleBreakpoint(this.session, marked, { text: `*${key}`, address: key });
  }

  private follow({ moves, frame }: Moment): void {
    const moved = moves !== this.moves || this.wanted === undefined;
    const wanted = this.asked ?? (moved ? (frame?.pc ?? this.wanted ?? this.start()) : undefined);
    [this.asked, this.moves] = [undefined, moves];
    if (wanted === undefined) return;
    this.wanted = this.anchor = wanted;
    this.stamp++;
  }

  private start(): bigint | undefined {
    const { space, executable } = this.session.debug.inferior;
    return space.linkerSymbol(space.mainName)?.address ?? executable?.entry;
  }

  /** A program may rewrite its code, so what is at the anchor is looked at again. */
  private get isStale(): boolean {
    const at = this.lines.findIndex(({ address }) => address === this.anchor);
    const isNearEdge = at < MARGIN || at >= this.lines.length - MARGIN;
    if (isNearEdge || this.settingsGeneration !== this.session.settings.generation) return true;
    return this.instruction(this.anchor)?.text !== this.lines[at].text;
  }

  private instruction(address: bigint): DisassembledInstruction | undefined {
    return orUndefined(() => instructionAt(this.session.debug.inferior, address));
  }

  private decode(): void {
    const { inferior, settings } = this.session.debug;
    const before = orUndefined(() => instructionsBefore(inferior, this.anchor, BEFORE)) ?? [];
    const instructions = before.flatMap((address) => this.instruction(address) ?? []);
    let next = this.instruction(this.anchor);
    for (let count = 0; next && count < AFTER; count++) {
      instructions.push(next);
      next = this.instruction(next.address + BigInt(next.bytes.length));
    }
    this.settingsGeneration = settings.generation;
    this.lines = instructions.map(({ address, text }) => {
      const symbol = symbolize(inferior, address, 'function', true);
      return { address, text, label: symbol ? labelOf(symbol.name, symbol.offset) : '' };
    });
  }

  private row({ address, label, text }: Line, width: number, marker: string, isCurrent: boolean): Row {
    const { session } = this;
    const key = hex(address);
    const spans = [
      styled(session, key, 'address'),
      styled(session, ` ${label.padEnd(width)} `, 'function'),
      styled(session, text),
    ];
    return {
      key,
      margin: [styled(session, `${marker}${isCurrent ? '>' : ' '}`)],
      spans: isCurrent ? spans.map((span) => ({ ...span, rendition: REVERSE })) : spans,
    };
  }
}

/** A long name would push the instruction out of the window. */
function labelOf(name: string, offset: bigint): string {
  const end = `${offset > 0n ? '+' : ''}${offset || ''}>`;
  const room = WIDEST_LABEL - end.length - 1;
  return `<${name.length > room ? `${name.slice(0, room - 3)}...` : name}${end}`;
}
