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

export function printOptions(settings: Settings, overrides: Partial<PrintOptions> = {}): PrintOptions {
  const options: Record<string, unknown> = {};
  for (const [name, setting] of Object.entries(PRINT)) options[name] = settings.get<unknown>(setting);
  const radix = settings.get(OUTPUT_RADIX);
  return {
    ...(options as SettingValues),
    radixFormat: radix === 16 ? 'x' : radix === 8 ? 'o' : undefined,
    ...overrides,
  };
}
