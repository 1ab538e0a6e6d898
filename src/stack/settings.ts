import { booleanSetting, limitSetting, type Setting } from '../support/settings.ts';

export const PAST_MAIN: Setting<boolean> = {
  ...booleanSetting(
    'backtrace past-main',
    false,
    'Whether a backtrace shows the frames that called main.',
    'Whether backtraces should continue past "main" is %s.',
  ),
  aliases: ['backtrace-below-main'],
};

export const PAST_ENTRY = booleanSetting(
  'backtrace past-entry',
  false,
  "Whether a backtrace goes on beyond the program's entry point.",
  'Whether backtraces should continue past the entry point of a program is %s.',
);

export const BACKTRACE_LIMIT = limitSetting(
  'backtrace limit',
  0,
  Infinity,
  'The most frames that a stack is taken to have.',
  'An upper bound on the number of backtrace levels is %s.',
);

export const STACK_SETTINGS: readonly Setting[] = [PAST_MAIN, PAST_ENTRY, BACKTRACE_LIMIT];
