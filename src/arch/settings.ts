import { enumSetting } from '../support/settings.ts';

export const DISASSEMBLY_FLAVOR = enumSetting(
  'disassembly-flavor',
  ['att', 'intel'],
  'att',
  'The syntax in which x86 instructions are shown.\n"att" puts the source operand first, and "intel" the destination.',
  'The disassembly flavor is "%s".',
);
