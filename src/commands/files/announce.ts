import { SYMBOL_LOADING, VERBOSE } from '../../control/files/settings.ts';
import { visible } from '../../support/text.ts';
import type { Module } from '../../symbols/model.ts';
import type { Session } from '../session.ts';

/** Says what is being done to a file's symbols, unless a script is at work or the user wants silence. */
export function announce({ out, settings, fromUser }: Session, doing: string, name: string): boolean {
  if (!(fromUser || settings.get(VERBOSE)) || settings.get(SYMBOL_LOADING) === 'off') return false;
  out.text(`${doing} symbols from `);
  out.field('file', visible(name), 'filename');
  out.text('...\n');
  return true;
}

export function announceSymbols(session: Session, name: string, module: Module): void {
  if (!announce(session, 'Reading', name)) return;
  if (module.debugPath) announce(session, 'Reading', module.debugPath);
  if (!module.hasDebugInfo && session.debug.modules.reading !== 'never')
    session.print(`(No debugging symbols found in ${visible(name)})\n`);
}
