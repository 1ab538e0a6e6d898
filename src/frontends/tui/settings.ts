import { DebuggerError } from '../../support/errors.ts';
import { booleanSetting, enumSetting, type Setting, setting, type Settings } from '../../support/settings.ts';
import { renditionOf, STYLE_ENABLED } from '../console/styles.ts';
import type { Looks } from './protocol.ts';

const RENDITIONS = {
  normal: '',
  standout: '7',
  reverse: '7',
  half: '2',
  'half-standout': '2;7',
  bold: '1',
  'bold-standout': '1;7',
} as const;
type Mode = keyof typeof RENDITIONS;
const MODES = Object.keys(RENDITIONS) as Mode[];

const BORDER_KIND = enumSetting(
  'tui border-kind',
  ['space', 'ascii', 'acs'],
  'acs',
  'What the borders of windows are drawn with.\n"acs" is line-drawing characters, if the locale is UTF-8.',
  'The kind of border for TUI windows is "%s".',
);

const BORDER_MODE = enumSetting(
  'tui border-mode',
  MODES,
  'normal',
  'How the border of a window without the focus looks.',
  'The attribute mode to use for the TUI window borders is "%s".',
);

const ACTIVE_BORDER_MODE = enumSetting(
  'tui active-border-mode',
  MODES,
  'bold',
  'How the border of the window with the focus looks.',
  'The attribute mode to use for the active TUI window border is "%s".',
);

const WIDEST_TAB = 64;

export const TAB_WIDTH = setting(
  'tui tab-width',
  { kind: 'number' },
  8,
  `How many columns apart the tab stops of the source window are, from 1 to ${WIDEST_TAB}.`,
  'TUI tab width is %s spaces.',
);

export const COMPACT_SOURCE = booleanSetting(
  'tui compact-source',
  false,
  'Whether line numbers in the source window take no more room than the longest needs.',
  'TUI source window compactness is %s.',
);

const MOUSE_EVENTS = booleanSetting(
  'tui mouse-events',
  true,
  'Whether the windows take the mouse.\nWhile they do, most terminals select text only with Shift held.',
  'TUI mouse events are %s.',
);

export const TUI_SETTINGS: readonly Setting[] = [
  BORDER_KIND,
  BORDER_MODE,
  ACTIVE_BORDER_MODE,
  TAB_WIDTH,
  COMPACT_SOURCE,
  MOUSE_EVENTS,
];

export function wireTuiSettings(settings: Settings): void {
  settings.onChange(TAB_WIDTH, () => {
    const width = settings.get(TAB_WIDTH);
    if (width < 1 || width > WIDEST_TAB)
      throw new DebuggerError(`Tab width must be from 1 to ${WIDEST_TAB}.`);
  });
}

function hasUnicode(): boolean {
  const { LC_ALL, LC_CTYPE, LANG } = process.env;
  return /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || '');
}

export function looksOf(settings: Settings): Looks {
  const kind = settings.get(BORDER_KIND);
  const rendition = (mode: Setting<Mode>, style: 'tui-border' | 'tui-active-border'): string =>
    [RENDITIONS[settings.get(mode)], settings.get(STYLE_ENABLED) && renditionOf(settings, style)]
      .filter(Boolean)
      .join(';');
  return {
    borderKind: kind === 'acs' && !hasUnicode() ? 'ascii' : kind,
    border: rendition(BORDER_MODE, 'tui-border'),
    activeBorder: rendition(ACTIVE_BORDER_MODE, 'tui-active-border'),
    tabWidth: settings.get(TAB_WIDTH),
    usesMouse: settings.get(MOUSE_EVENTS),
  };
}
