import type { Breakpoint } from '../../control/breakpoints/breakpoint.ts';
import { type BreakpointLocation, CodeBreakpoint } from '../../control/breakpoints/code-breakpoint.ts';
import { ExceptionCatchpoint } from '../../control/breakpoints/exceptions.ts';
import { targetCondition, targetTestsConditions } from '../../control/breakpoints/target-conditions.ts';
import { Tracepoint } from '../../control/trace/tracepoint.ts';
import { Watchpoint } from '../../control/watch/watchpoint.ts';
import { paddedAddress, printSymbolic } from '../../expr/print/address.ts';
import { PRINT } from '../../expr/settings.ts';
import { Value } from '../../expr/value.ts';
import type { Column } from '../../support/structure.ts';
import { visible } from '../../support/text.ts';
import { numbersIn } from '../arguments.ts';
import { printFileName } from '../files/source-lines.ts';
import { formatScript } from '../script/reader.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { Catchpoint } from '../../control/breakpoints/catchpoint.ts';
import { describeCatchpoint } from './catch.ts';

/** A catchpoint does not show where it is. */
function hasPlaces(breakpoint: Breakpoint): breakpoint is CodeBreakpoint {
  return breakpoint instanceof CodeBreakpoint && breakpoint.type !== 'catchpoint';
}

/** Several locations, or one that differs from its breakpoint, get rows of their own. */
function listedLocations(breakpoint: Breakpoint): readonly BreakpointLocation[] {
  if (!hasPlaces(breakpoint)) return [];
  const { locations } = breakpoint;
  return locations.length > 1 ||
    locations.some(({ enabled, conditionInvalid }) => !enabled || conditionInvalid)
    ? locations
    : [];
}

function shownType(breakpoint: Breakpoint): string {
  return breakpoint instanceof CodeBreakpoint && breakpoint.awaitsResolver
    ? 'STT_GNU_IFUNC resolver'
    : breakpoint.type;
}

const COLUMNS: readonly Column[] = ['number', 'type', 'disp', 'enabled', 'addr'];

/** Lines below a row. Some belong to a column. */
type Detail = readonly [text: string | false | undefined, column?: Column];

class BreakpointTable {
  /** Of the columns before What; the address column's is 0 if it is not shown. */
  private readonly widths: readonly number[];

  constructor(
    private readonly session: Session,
    breakpoints: readonly Breakpoint[],
  ) {
    const hasAddresses = breakpoints.some((each) =>
      each instanceof Watchpoint
        ? each.inferior.target?.execution && each.requests.length > 0
        : each instanceof CodeBreakpoint && !(each instanceof Tracepoint) && each.locations.length > 0,
    );
    const address = hasAddresses && session.debug.inferior.arch.addressSize > 4 ? 18 : 10;
    this.widths = [
      7,
      Math.max(14, ...breakpoints.map((each) => shownType(each).length)),
      4,
      3,
      session.settings.get(PRINT.address) ? address : 0,
    ];
  }

  printHeader(): void {
    const { out } = this.session;
    out.structure?.open({ kind: 'heading' });
    this.printColumns(['Num', 'Type', 'Disp', 'Enb', 'Address']);
    out.text('What\n');
    out.structure?.close('heading');
  }

  print(breakpoint: Breakpoint): void {
    const { out } = this.session;
    const { number, disposition, enabled } = breakpoint;
    const head = [String(number), shownType(breakpoint), disposition, enabled ? 'y' : 'n'];
    const listed = listedLocations(breakpoint);
    const only = hasPlaces(breakpoint) ? breakpoint.locations[0] : undefined;
    out.structure?.open({ kind: 'row' });
    if (listed.length > 0) this.printColumns([...head, '<MULTIPLE>']);
    else if (only) this.printLocation(head, only);
    else {
      this.printColumns([...head, hasPlaces(breakpoint) ? '<PENDING>' : '']);
      out.field(
        'what',
        breakpoint instanceof Catchpoint ? describeCatchpoint(this.session, breakpoint) : breakpoint.what,
      );
    }
    if (breakpoint.thread && only && listed.length === 0) out.text(` thread ${breakpoint.thread.label}`);
    out.text('\n');
    for (const [text, name] of details(breakpoint)) {
      if (text && name) out.structure?.mark({ kind: 'column', name });
      if (text) out.text(text);
    }
    out.structure?.close('row');
    listed.forEach((location, index) => {
      const state = location.conditionInvalid ? 'N*' : !location.enabled ? 'n' : enabled ? 'y' : 'y-';
      out.structure?.open({ kind: 'row' });
      this.printLocation([`${number}.${index + 1}`, '', '', state], location);
      out.text('\n');
      out.structure?.close('row');
    });
  }

  private printColumns(cells: readonly string[]): void {
    const { out } = this.session;
    cells.forEach((cell, index) => {
      if (this.widths[index] === 0) return;
      const name = COLUMNS[index];
      if (cell || name !== 'addr') out.structure?.mark({ kind: 'column', name });
      out.field(name, cell, cell.startsWith('0x') ? 'address' : undefined);
      out.text(' '.repeat(Math.max(0, this.widths[index] - cell.length) + 1));
    });
    out.structure?.mark({ kind: 'column', name: 'what' });
  }

  private printLocation(
    head: readonly string[],
    { inferior, address, position, function: owner }: BreakpointLocation,
  ): void {
    const { session } = this;
    const { out } = session;
    this.printColumns([...head, paddedAddress(inferior, address)]);
    // As in gdb, `x` then looks at the last breakpoint listed.
    session.debug.variables.set('_', Value.ofInteger(inferior, inferior.types.dataPointer, address));
    if (!position) return void printSymbolic(inferior, address, '', out);
    if (owner) {
      out.text('in ');
      out.field('func', visible(owner.fullName), 'function');
      out.text(' ');
      out.wrapPoint(this.widths.reduce((sum, width) => sum + width + Math.sign(width), 0));
      out.text('at ');
    }
    printFileName(session, position.file);
    out.text(`:${position.line}${session.debug.qualifiesThreads ? ` inf ${inferior.number}` : ''}`);
  }
}

function tracepointDetails({
  condition,
  usage,
  commands,
  passCount,
  installed,
  locations,
}: Tracepoint): string {
  const indented = (...lines: (string | false | undefined)[]): string =>
    lines.map((line) => (line ? `\t${line}\n` : '')).join('');
  const { hits = 0, bytes = 0 } = usage ?? {};
  return (
    indented(
      condition && `trace only if ${condition}`,
      hits > 0 && `tracepoint already hit ${hits} time${hits === 1 ? '' : 's'}`,
      bytes > 0 && `trace buffer usage ${bytes} bytes`,
    ) +
    formatScript(commands, ' '.repeat(8)) +
    indented(
      passCount > 0 && `pass count ${passCount} `,
      locations.length === 1 && `${installed ? '' : 'not '}installed on target`,
    )
  );
}

/** Who tests the condition, which gdb says only of a remote target that could. */
function evaluator(breakpoint: Breakpoint): string {
  const locations = breakpoint instanceof CodeBreakpoint ? breakpoint.locations : [];
  if (!locations.some(({ inferior }) => inferior.remote && targetTestsConditions(inferior))) return '';
  const count = breakpoint.type === 'hw breakpoint' ? 0 : locations.filter(targetCondition).length;
  return ` (${count === 0 ? 'host' : count === locations.length ? 'target' : 'host or target'} evals)`;
}

function details(breakpoint: Breakpoint): Detail[] {
  if (breakpoint instanceof Tracepoint) return [[tracepointDetails(breakpoint)]];
  const { condition, thread, hitCount, ignoreCount, enableCount, commands, type } = breakpoint;
  const shownAsTyped = breakpoint instanceof CodeBreakpoint && breakpoint.extra !== '';
  const lines: Detail[] = [
    [
      breakpoint instanceof ExceptionCatchpoint &&
        breakpoint.pattern &&
        `matching: ${breakpoint.pattern.text}`,
    ],
    [condition !== undefined && !shownAsTyped && `stop only if ${condition}${evaluator(breakpoint)}`, 'cond'],
    [thread && !shownAsTyped && `stop only in thread ${thread.label}`],
    [
      hitCount > 0 &&
        `${type === 'catchpoint' ? type : 'breakpoint'} already hit ${hitCount} time${hitCount === 1 ? '' : 's'}`,
    ],
    [ignoreCount > 0 && `ignore next ${ignoreCount} hits`, 'ignore'],
    [
      enableCount > 1 && `disable ${ignoreCount > 0 ? 'additional' : 'after next'} ${enableCount} hits`,
      'ignore',
    ],
  ];
  return [
    ...lines.map(([line, column]): Detail => [line && `\t${line}\n`, column]),
    [formatScript(commands, ' '.repeat(8)), 'script'],
  ];
}

/** Lists those of some breakpoints that a list of numbers picks, and tells whether there were any. */
export function listBreakpoints(session: Session, all: readonly Breakpoint[], list: string): boolean {
  const numbers = new Set([...numbersIn(session, list)].map(({ number }) => number));
  const chosen = all.filter(({ number }) => list === '' || numbers.has(number));
  if (chosen.length === 0) return false;
  session.debug.tracing.updateUsage();
  const table = new BreakpointTable(session, chosen);
  session.out.structure?.open({ kind: 'breakpoint-table' });
  table.printHeader();
  for (const breakpoint of chosen) table.print(breakpoint);
  if (chosen.some((each) => listedLocations(each).some(({ conditionInvalid }) => conditionInvalid))) {
    session.print('(*): Breakpoint condition is invalid at this location.\n');
  }
  session.out.structure?.close('breakpoint-table');
  return true;
}

export const INFO_BREAKPOINTS: Command = {
  name: 'info breakpoints',
  aliases: ['info b'],
  help: 'List breakpoints, with their places, conditions, counts and commands.\nUsage: info breakpoints [LIST]\nDisp says what follows a stop: "keep", "del" (delete) or "dis" (disable).',
  run(session, args) {
    if (listBreakpoints(session, session.debug.breakpoints.all, args)) return;
    session.out.structure?.open({ kind: 'breakpoint-table' });
    session.print(
      args ? `No breakpoint or watchpoint matching '${args}'.\n` : 'No breakpoints or watchpoints.\n',
    );
    session.out.structure?.close('breakpoint-table');
  },
};
