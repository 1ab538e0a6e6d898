import type { Settings } from '../../support/settings.ts';
import { OUTPUT_RADIX, PRINT } from '../settings.ts';

type SettingValues = { readonly [Name in keyof typeof PRINT]: (typeof PRINT)[Name]['initial'] };

export interface PrintOptions extends SettingValues {
  /** A letter of `print/FMT`. */
  readonly format?: string;
  /** The format that the output radix gives to integers that have none. */
  readonly radixFormat?: 'x' | 'o';
  /** Structures and arrays print as "...", as in a frame's arguments. */
  readonly summary?: boolean;
}

const PRINT_SETTINGS = Object.entries(PRINT);

export function printOptions(settings: Settings, overrides: Partial<PrintOptions> = {}): PrintOptions {
  const radix = settings.get(OUTPUT_RADIX);
  const options: Record<string, unknown> = {
    radixFormat: radix === 16 ? 'x' : radix === 8 ? 'o' : undefined,
  };
  for (const [name, setting] of PRINT_SETTINGS) options[name] = settings.get<unknown>(setting);
  return Object.assign(options as unknown as PrintOptions, overrides);
}
