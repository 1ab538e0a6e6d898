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

function usualOptions(settings: Settings): PrintOptions {
  const radix = settings.get(OUTPUT_RADIX);
  const values = PRINT_SETTINGS.map(([name, setting]) => [name, settings.get<unknown>(setting)]);
  return {
    ...(Object.fromEntries(values) as SettingValues),
    radixFormat: radix === 16 ? 'x' : radix === 8 ? 'o' : undefined,
    format: undefined,
    summary: undefined,
  };
}

export function printOptions(settings: Settings, overrides?: Partial<PrintOptions>): PrintOptions {
  const usual = settings.derived(usualOptions);
  return overrides ? { ...usual, ...overrides } : usual;
}
