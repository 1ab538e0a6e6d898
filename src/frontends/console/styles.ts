import type { Style } from '../../support/output.ts';
import { booleanSetting, enumSetting, type Setting, type Settings } from '../../support/settings.ts';

export const STYLE_ENABLED = booleanSetting(
  'style enabled',
  true,
  'Whether output to a terminal is coloured.\nIt starts off if NO_COLOR is set or in a batch run. With TERM=dumb there is never colour.',
  (_, on) => `CLI output styling is ${on ? 'enabled' : 'disabled'}.`,
);

export const STYLE_SOURCES = booleanSetting(
  'style sources',
  true,
  'Whether source code is highlighted where there is colour.',
  (_, on) => `Source code styling is ${on ? 'enabled' : 'disabled'}.`,
);

const COLOURS = ['none', 'black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const;
const INTENSITIES = ['normal', 'bold', 'dim'] as const;
type Colour = (typeof COLOURS)[number];
type Intensity = (typeof INTENSITIES)[number];

interface Look {
  readonly foreground: Setting<Colour>;
  readonly background: Setting<Colour>;
  readonly intensity: Setting<Intensity>;
}

/** The text interface's borders have styles too. */
type Styled = Style | 'tui-border' | 'tui-active-border';

function look(style: Styled, what: string, colour: Colour, intensity: Intensity = 'normal'): Look {
  const declare = <T extends string>(
    part: string,
    choices: readonly T[],
    initial: T,
    shown: string,
  ): Setting<T> =>
    enumSetting(
      `style ${style} ${part}`,
      choices,
      initial,
      `The ${part} of ${what}.`,
      `The "${style}" style ${shown} is: %s`,
    );
  return {
    foreground: declare('foreground', COLOURS, colour, 'foreground color'),
    background: declare('background', COLOURS, 'none', 'background color'),
    intensity: declare('intensity', INTENSITIES, intensity, 'display intensity'),
  };
}

const LOOKS: Readonly<Record<Styled, Look>> = {
  address: look('address', 'addresses', 'blue'),
  filename: look('filename', 'file names', 'green'),
  function: look('function', 'function names', 'yellow'),
  highlight: look('highlight', 'matches of a search', 'red'),
  metadata: look('metadata', 'remarks such as <optimized out>', 'none', 'dim'),
  title: look('title', 'headings', 'none', 'bold'),
  'tui-active-border': look('tui-active-border', 'the border of the window with the focus', 'cyan'),
  'tui-border': look('tui-border', "other windows' borders", 'none'),
  variable: look('variable', 'variable names', 'cyan'),
  version: look('version', 'the version in the greeting', 'magenta', 'bold'),
};

export const STYLE_SETTINGS: readonly Setting[] = [
  STYLE_ENABLED,
  STYLE_SOURCES,
  ...Object.values(LOOKS).flatMap((each): Setting[] => Object.values(each)),
];

/** The parameters of the escape sequence that selects a style; empty for plain text. */
export function renditionOf(settings: Settings, style: Styled): string {
  const { foreground, background, intensity } = LOOKS[style];
  const colour = (part: Setting<Colour>, black: number): number =>
    settings.get(part) === 'none' ? 0 : black + COLOURS.indexOf(settings.get(part)) - 1;
  const codes = [
    colour(foreground, 30),
    colour(background, 40),
    INTENSITIES.indexOf(settings.get(intensity)),
  ];
  return codes.filter(Boolean).join(';');
}

export function paint(text: string, rendition: string): string {
  return rendition && text ? `\x1b[${rendition}m${text}\x1b[m` : text;
}
