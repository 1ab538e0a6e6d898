/** How a setting's value is typed by the user. */
export type SettingType =
  | { readonly kind: 'boolean' }
  /** The value is 'on', 'off' or 'auto'. */
  | { readonly kind: 'auto-boolean' }
  | { readonly kind: 'enum'; readonly choices: readonly string[] }
  /** A number from 0 up. With `unlimited`, that number and the word "unlimited" are both stored as Infinity. */
  | { readonly kind: 'number'; readonly unlimited?: 0 | -1; readonly signed?: boolean }
  /** Text taken as typed; with `escapes`, backslash escapes are decoded. */
  | { readonly kind: 'string'; readonly escapes?: boolean }
  /** A file name, with `~` expanded. */
  | { readonly kind: 'filename'; readonly optional?: boolean };

/** A setting's declaration. Its value lives in a debugger's Settings. */
export interface Setting<T = unknown> {
  /** The words after `set`, such as "print elements". */
  readonly name: string;
  /** Other spellings, such as the one an older gdb used. */
  readonly aliases?: readonly string[];
  readonly type: SettingType;
  readonly initial: T;
  /** A summary line ("Whether arrays print one element a line."), then any details. */
  readonly help: string;
  /** What `show` prints, without the last newline, given the value as text and as it is. */
  show(text: string, value: T, settings: Settings): string;
}

/** The values of one debugger's settings. */
export class Settings {
  /** Goes up with every assignment, for caches of what depends on settings. */
  generation = 0;
  private readonly values = new Map<Setting, unknown>();
  private readonly listeners = new Map<Setting, (() => void)[]>();

  private readonly derivations = new Map<unknown, { readonly generation: number; readonly value: unknown }>();

  /** What `derive` makes of the settings, kept until one of them changes. */
  derived<T>(derive: (settings: Settings) => T): T {
    const { generation } = this;
    const known = this.derivations.get(derive);
    if (known?.generation === generation) return known.value as T;
    const value = derive(this);
    this.derivations.set(derive, { generation, value });
    return value;
  }

  get<T>(setting: Setting<T>): T {
    const value = this.values.get(setting);
    return value === undefined ? setting.initial : (value as T);
  }

  /** If a listener throws, the old value is put back. */
  set<T>(setting: Setting<T>, value: T): void {
    const old = this.get(setting);
    this.generation++;
    this.values.set(setting, value);
    try {
      for (const listener of this.listeners.get(setting) ?? []) listener();
    } catch (error) {
      this.values.set(setting, old);
      throw error;
    }
  }

  /** Runs `action` with another value in force. */
  with<T, R>(setting: Setting<T>, value: T, action: () => R): R {
    const old = this.get(setting);
    this.set(setting, value);
    try {
      return action();
    } finally {
      this.set(setting, old);
    }
  }

  /** `listener` runs after each assignment, and may refuse it by throwing. */
  onChange(setting: Setting, listener: () => void): void {
    this.listeners.set(setting, [...(this.listeners.get(setting) ?? []), listener]);
  }
}

type Show<T> = string | Setting<T>['show'];

/** A `show` given as a string has "%s" where the value goes. */
export function setting<T>(
  name: string,
  type: SettingType,
  initial: T,
  help: string,
  show: Show<T>,
): Setting<T> {
  return {
    name,
    type,
    initial,
    help,
    show: typeof show === 'string' ? (text) => show.replace('%s', () => text) : show,
  };
}

export function booleanSetting(
  name: string,
  initial: boolean,
  help: string,
  show: Show<boolean>,
): Setting<boolean> {
  return setting(name, { kind: 'boolean' }, initial, help, show);
}

export type AutoBoolean = 'on' | 'off' | 'auto';

export function autoBooleanSetting(
  name: string,
  help: string,
  show: Show<AutoBoolean>,
): Setting<AutoBoolean> {
  return setting<AutoBoolean>(name, { kind: 'auto-boolean' }, 'auto', help, show);
}

export function enumSetting<const T extends string>(
  name: string,
  choices: readonly T[],
  initial: NoInfer<T>,
  help: string,
  show: Show<T>,
): Setting<T> {
  return setting(name, { kind: 'enum', choices }, initial, help, show);
}

/** A number for which `unlimited` (0 or -1) means no limit, stored as Infinity. */
export function limitSetting(
  name: string,
  unlimited: 0 | -1,
  initial: number,
  help: string,
  show: Show<number>,
): Setting<number> {
  return setting(name, { kind: 'number', unlimited }, initial, help, show);
}
