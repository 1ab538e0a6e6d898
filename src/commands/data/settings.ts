import { INPUT_RADIX, MAX_VALUE_SIZE, OUTPUT_RADIX } from '../../expr/settings.ts';
import {
  HOST_CHARSET,
  HOST_CHARSETS,
  TARGET_CHARSET,
  TARGET_WIDE_CHARSET,
} from '../../expr/text/settings.ts';
import { DebuggerError } from '../../support/errors.ts';
import type { Session } from '../session.ts';
import { showSetting } from '../support/set-show.ts';
import { parseSettingValue } from '../support/setting-values.ts';
import type { Command } from '../table/command.ts';
import { completeWords } from '../table/completers.ts';

const SMALLEST_VALUE_LIMIT = 16;

function inEachRadix(radix: number): string {
  return `decimal ${radix}, hex ${radix.toString(16)}, octal ${radix.toString(8)}.\n`;
}

/** Refuses the values that the settings for data cannot have. */
export function checkDataSettings(session: Session): void {
  const { settings } = session;
  settings.onChange(INPUT_RADIX, () => {
    const radix = settings.get(INPUT_RADIX);
    if (radix < 2)
      throw new DebuggerError(`Nonsense input radix \`\`decimal ${radix}''; input radix unchanged.`);
    if (session.fromUser) session.print(`Input radix now set to ${inEachRadix(radix)}`);
  });
  settings.onChange(OUTPUT_RADIX, () => {
    const radix = settings.get(OUTPUT_RADIX);
    if (![8, 10, 16].includes(radix))
      throw new DebuggerError(`Unsupported output radix \`\`decimal ${radix}''; output radix unchanged.`);
    if (session.fromUser) session.print(`Output radix now set to ${inEachRadix(radix)}`);
  });
  settings.onChange(MAX_VALUE_SIZE, () => {
    if (settings.get(MAX_VALUE_SIZE) >= SMALLEST_VALUE_LIMIT) return;
    settings.set(MAX_VALUE_SIZE, SMALLEST_VALUE_LIMIT);
    session.out.error(`max-value-size set too low, increasing to ${SMALLEST_VALUE_LIMIT} bytes\n`);
  });
}

function setRadix(session: Session, args: string): void {
  const radix = args ? session.evaluateNumber(args) : 10;
  // The output radix is the stricter, so it goes first: a refusal then changes neither.
  for (const { name } of [OUTPUT_RADIX, INPUT_RADIX])
    session.execute(`set ${name} 0d${Math.max(0, radix)}`, false);
  if (session.fromUser) session.print(`Input and output radices now set to ${inEachRadix(radix)}`);
}

function showRadix(session: Session): void {
  const [input, output] = [INPUT_RADIX, OUTPUT_RADIX].map((each) => inEachRadix(session.settings.get(each)));
  session.print(
    input === output
      ? `Input and output radices set to ${input}`
      : `Input radix set to ${input}Output radix set to ${output}`,
  );
}

function setCharset(session: Session, args: string): void {
  const name = parseSettingValue(session, HOST_CHARSET, args);
  for (const each of [HOST_CHARSET, TARGET_CHARSET]) session.settings.set<unknown>(each, name);
}

export const DATA_SETTING_COMMANDS: readonly Command[] = [
  {
    name: 'set radix',
    help: 'Set the base in which numbers are both typed and printed.\nUsage: set radix [8|10|16]\nThe argument is read in the old base. Alone, it goes back to ten.',
    run: setRadix,
  },
  { name: 'show radix', help: 'Show the bases in which numbers are typed and printed.', run: showRadix },
  {
    name: 'set charset',
    help: 'Set the character set of both the terminal and the program.\nUsage: set charset NAME',
    complete: completeWords(HOST_CHARSETS),
    run: setCharset,
  },
  {
    name: 'show charset',
    help: 'Show the character sets of the terminal and the program.',
    run: (session) =>
      [HOST_CHARSET, TARGET_CHARSET, TARGET_WIDE_CHARSET].forEach((each) => showSetting(session, each)),
  },
];
