import type { OverlayMode } from '../../control/overlays.ts';
import { hex } from '../../support/bytes.ts';
import { DebuggerError } from '../../support/errors.ts';
import { visible } from '../../support/text.ts';
import type { Overlay } from '../../symbols/overlay-map.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';

function overlayNamed({ debug: { inferior } }: Session, name: string): Overlay {
  if (inferior.overlays.mode === 'off')
    throw new DebuggerError(
      "Overlay debugging not enabled.  Use either the 'overlay auto' or\nthe 'overlay manual' command.",
    );
  if (!name) throw new DebuggerError('Argument required: name of an overlay section');
  const overlay = inferior.space.overlays.all.find(({ section }) => section.name === name);
  if (!overlay) throw new DebuggerError(`No overlay section called ${name}`);
  return overlay;
}

function map(session: Session, name: string): void {
  const { space, overlays } = session.debug.inferior;
  space.overlays.map(overlayNamed(session, name));
  overlays.mappingChanged();
}

function unmap(session: Session, name: string): void {
  const { space, overlays } = session.debug.inferior;
  const overlay = overlayNamed(session, name);
  if (!space.overlays.isMapped(overlay)) throw new DebuggerError(`Section ${name} is not mapped`);
  space.overlays.unmap(overlay);
  overlays.mappingChanged();
}

function list(session: Session): void {
  const { overlays } = session.debug.inferior.space;
  const mapped = overlays.all.filter((each) => overlays.isMapped(each));
  if (mapped.length === 0) session.print('No sections are mapped.\n');
  for (const { section, offset } of mapped) {
    const range = (shift: bigint): string => `${hex(section.start + shift)} - ${hex(section.end + shift)}`;
    session.print(`Section ${visible(section.name)}, loaded at ${range(offset)}, mapped at ${range(0n)}\n`);
  }
}

function modeCommand(mode: OverlayMode, help: string): Command {
  return { name: `overlay ${mode}`, help, run: ({ debug }) => debug.inferior.overlays.setMode(mode) };
}

export const OVERLAY_COMMANDS: readonly Command[] = [
  {
    name: 'overlay',
    aliases: ['ov', 'ovly'],
    helpClass: 'support',
    help: 'Debug a program whose sections take turns at the same addresses.\nAn overlay is a section that is loaded at one address and runs at another.\nOverlays that share an address must come from different source files.',
  },
  modeCommand('off', 'Take every section to be where it runs.'),
  modeCommand('manual', 'Debug overlays, as "overlay map" and "overlay unmap" say they are.'),
  modeCommand(
    'auto',
    "Debug overlays, as the program's _ovly_table and _novlys say they are.\nIf it calls _ovly_debug_event after each change, breakpoints also work in overlays kept in ROM.",
  ),
  {
    name: 'overlay map-overlay',
    help: 'Say that an overlay is now in place.\nUsage: overlay map SECTION',
    run: map,
  },
  {
    name: 'overlay unmap-overlay',
    help: 'Say that an overlay is no longer in place.\nUsage: overlay unmap SECTION',
    run: unmap,
  },
  { name: 'overlay list-overlays', help: 'List the overlays that are in place.', run: list },
  {
    name: 'overlay load-target',
    help: "Read the program's table of overlays now.",
    run({ debug: { inferior } }) {
      inferior.overlays.readTable();
      inferior.overlays.mappingChanged();
    },
  },
];
