import { INPUT_RADIX, MAX_VALUE_SIZE, OUTPUT_RADIX } from '../../expr/settings.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Session } from '../session.ts';
import type { Command } from '../table/command.ts';
import { DISPLAY_COMMANDS } from './display.ts';
import { EXAMINE_COMMAND } from './examine.ts';
import { PRINT_COMMANDS } from './print.ts';
import { REGISTER_COMMANDS } from './registers.ts';
import { TYPE_COMMANDS } from './types.ts';

export const DATA_COMMANDS: readonly Command[] = [
  ...PRINT_COMMANDS,
  EXAMINE_COMMAND,
  ...DISPLAY_COMMANDS,
  ...TYPE_COMMANDS,
  ...REGISTER_COMMANDS,
];

/** Refuses the values that the settings for data cannot have. */
export function wireData({ settings }: Session): void {
  settings.onChange(INPUT_RADIX, () => {
    const radix = settings.get(INPUT_RADIX);
    if (radix < 2)
      throw new DebuggerError(`Nonsense input radix \`\`decimal ${radix}''; input radix unchanged.`);
  });
  settings.onChange(OUTPUT_RADIX, () => {
    const radix = settings.get(OUTPUT_RADIX);
    if (![8, 10, 16].includes(radix))
      throw new DebuggerError(`Unsupported output radix \`\`decimal ${radix}''; output radix unchanged.`);
  });
  settings.onChange(MAX_VALUE_SIZE, () => {
    if (settings.get(MAX_VALUE_SIZE) < 16)
      throw new DebuggerError('max-value-size set too low: it is at least 16 bytes');
  });
}
