import { visibleLines } from '../support/text.ts';
import type { Session } from './session.ts';
import { CONFIRM, INTERACTIVE_MODE } from './settings.ts';

export interface Question {
  /** The answer that Enter gives. Without one, the user must type an answer, and a script answers yes. */
  readonly fallback?: boolean;
}

function isAnswerable({ settings, ui, input }: Session): boolean {
  const mode = settings.get(INTERACTIVE_MODE);
  return mode === 'auto' ? ui.isInteractive && !input.isFile : mode === 'on';
}

export function confirm(session: Session, question: string, { fallback }: Question = {}): boolean {
  const assumed = fallback ?? true;
  if (!session.settings.get(CONFIRM)) return assumed;
  const [yes, no] = [fallback === true ? '[y]' : 'y', fallback === false ? '[n]' : 'n'];
  const prompt = `${visibleLines(question)}(${yes} or ${no}) `;
  const letter = assumed ? 'Y' : 'N';
  if (!isAnswerable(session)) {
    session.print(`${prompt}[answered ${letter}; input not from terminal]\n`);
    return assumed;
  }
  for (;;) {
    const answer = session.ui.readLine(prompt, 'query')?.trim().toLowerCase();
    if (answer === undefined) session.print(`EOF [answered ${letter}; input not from terminal]\n`);
    if (answer === undefined || (answer === '' && fallback !== undefined)) return assumed;
    if (answer[0] === 'y' || answer[0] === 'n') return answer[0] === 'y';
    session.print(`Please answer ${yes} or ${no}.\n`);
  }
}
