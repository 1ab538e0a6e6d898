import { booleanSetting, enumSetting, type Setting } from '../../support/settings.ts';

export const FRAME_ARGUMENTS = enumSetting(
  'print frame-arguments',
  ['all', 'scalars', 'none', 'presence'],
  'scalars',
  'Which arguments show their values when a frame is printed.\nThe others show "...". With "presence", one "..." stands for all of them.',
  'Printing of non-scalar frame arguments is "%s".',
);

export const RAW_FRAME_ARGUMENTS = booleanSetting(
  'print raw-frame-arguments',
  false,
  "Whether a frame's arguments print as their members, without any printer for their type.",
  'Printing of frame arguments in raw form is %s.',
);

export const ENTRY_VALUES = enumSetting(
  'print entry-values',
  ['no', 'only', 'preferred', 'if-needed', 'both', 'compact', 'default'],
  'default',
  'When an argument also shows, as NAME@entry, the value that it had on entry.\nOptimised code often records that where the present value is lost.',
  'Printing of function arguments at function entry is "%s".',
);

export const FRAME_INFO = enumSetting(
  'print frame-info',
  ['auto', 'source-line', 'location', 'source-and-location', 'location-and-address', 'short-location'],
  'auto',
  'What is shown of a frame.\nWith "auto", each command chooses.',
  'Printing of frame information is "%s".',
);

export const FRAME_SETTINGS: readonly Setting[] = [
  FRAME_ARGUMENTS,
  RAW_FRAME_ARGUMENTS,
  ENTRY_VALUES,
  FRAME_INFO,
];
