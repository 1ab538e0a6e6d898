import type { Import } from '../../model.ts';
import { AT, TAG } from '../constants.ts';
import type { Die } from '../die.ts';
import { ownName, qualifier, symbolName } from '../qualified-name.ts';

/** An alias of an alias leads to the namespace itself. */
const LONGEST_CHAIN = 100;

export function readImport(die: Die): Import | undefined {
  let target: Die | undefined = die;
  for (let step = 0; step < LONGEST_CHAIN && target?.own(AT.import); step++)
    target = target.own(AT.import)?.reference();
  const name = target && symbolName(target);
  if (!target || name === undefined) return undefined;
  const opensAll = die.tag === TAG.namespace || (die.tag === TAG.imported_module && die.name === undefined);
  return { into: qualifier(die), target: name, name: opensAll ? undefined : (die.name ?? ownName(target)) };
}
