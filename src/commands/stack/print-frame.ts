import { paddedAddress } from '../../expr/print/address.ts';
import { PRINT } from '../../expr/settings.ts';
import type { Frame } from '../../stack/frame.ts';
import { orUndefined } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Declaration } from '../../symbols/model.ts';
import { printNextInstructions } from '../data/machine/disassemble.ts';
import { Listing, printFileName } from '../files/source-lines.ts';
import type { Session } from '../session.ts';
import { printArguments } from './arguments.ts';
import { FRAME_INFO } from './settings.ts';

export type FrameView = Exclude<typeof FRAME_INFO.initial, 'auto'>;

function printLocation(session: Session, frame: Frame, view: FrameView): void {
  const { out, debug } = session;
  const { position, functionName, pc } = frame;
  const wantsAddress = !position || frame.isMidLine || view === 'location-and-address';
  if (wantsAddress && session.settings.get(PRINT.address)) {
    out.field('addr', paddedAddress(debug.inferior, pc), 'address');
    out.text(' in ');
  }
  out.field('func', visible(functionName ?? '??'), 'function');
  out.wrapPoint(3);
  out.structure?.open({ kind: 'arguments' });
  out.text(' (');
  printArguments(session, frame);
  out.text(')');
  out.structure?.close('arguments');
  if (view === 'short-location') return out.text('\n');
  if (position) {
    out.structure?.open({ kind: 'place' });
    out.wrapPoint(3);
    out.text(' at ');
    printFileName(session, position.file);
    out.text(':');
    out.field('line', String(position.line));
    out.structure?.close('place');
  }
  const { module } = frame.activation.code;
  const library =
    position && functionName
      ? undefined
      : debug.inferior.libraries.list.find((each) => module && each.module === module);
  if (library) {
    out.structure?.open({ kind: 'library' });
    out.wrapPoint(2);
    out.text(' from ');
    out.field('from', visible(library.name), 'filename');
    out.structure?.close('library');
  }
  out.text('\n');
}

function printMadeUp({ out }: Session, by: 'dummy' | 'signal'): void {
  out.structure?.mark({ kind: 'made-up-frame', by });
  out.field('kind', by === 'dummy' ? '<function called from gdb>' : '<signal handler called>', 'metadata');
  out.text('\n');
}

/** Tells an editor which line to show, if it has asked to be told and the file is there. */
export function markPosition(
  { out, debug }: Session,
  { file, line }: Declaration,
  address: bigint,
  isMidLine: boolean,
): boolean {
  const text = out.structure && orUndefined(() => debug.sources.read(file));
  if (!text || line > text.lines.length) return false;
  const position = { path: text.path, line, offset: text.offsetOf(line), address, isMidLine };
  out.structure?.mark({ kind: 'position', position });
  return true;
}

function printSourceLine(session: Session, frame: Frame, position: Declaration, alone: boolean): void {
  const midLine = alone && frame.isMidLine;
  if (session.viewer?.showsSource || markPosition(session, position, frame.pc, midLine)) return;
  if (midLine && session.settings.get(PRINT.address)) {
    session.out.field('addr', paddedAddress(session.debug.inferior, frame.pc), 'address');
    session.print('\t');
  }
  session.state(Listing).printAtStop(position);
}

/** Prints a frame. Unless told otherwise, its line becomes the one that `list` shows next. */
export function printFrame(
  session: Session,
  frame: Frame,
  wanted: FrameView,
  { numbered = false, setsPosition = true } = {},
): void {
  const { out } = session;
  const chosen = session.settings.get(FRAME_INFO);
  const view = chosen === 'auto' ? wanted : chosen;
  const { position, kind } = frame;
  const isMadeUp = kind === 'dummy' || kind === 'signal';
  out.structure?.open({ kind: 'frame' });
  if (view !== 'source-line' || !position || isMadeUp) {
    out.structure?.open({ kind: 'location', level: numbered ? frame.level : 0, pc: frame.pc });
    if (numbered) out.field('level', `#${frame.level}`.padEnd(3) + ' ');
    if (isMadeUp) printMadeUp(session, kind);
    else printLocation(session, frame, view);
    out.structure?.close('location');
  }
  if (view.startsWith('source') && !isMadeUp) {
    if (position) printSourceLine(session, frame, position, view === 'source-line');
    printNextInstructions(session, frame);
  }
  out.structure?.close('frame');
  if (position && setsPosition && !isMadeUp) session.state(Listing).centreOn(position);
}
