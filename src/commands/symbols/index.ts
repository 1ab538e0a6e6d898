import type { Command } from '../table/command.ts';
import { MODULE_COMMANDS } from './modules.ts';
import { PROBE_COMMANDS } from './probes.ts';
import { SEARCH_COMMANDS } from './search.ts';
import { WHEREABOUTS_COMMANDS } from './whereabouts.ts';

export const SYMBOL_COMMANDS: readonly Command[] = [
  ...SEARCH_COMMANDS,
  ...MODULE_COMMANDS,
  ...PROBE_COMMANDS,
  ...WHEREABOUTS_COMMANDS,
];
