import type { CodePlace } from '../../control/locations/resolve.ts';
import type { LocationSpec } from '../../control/locations/spec.ts';
import { DebuggerError } from '../../support/errors.ts';
import { enumSetting } from '../../support/settings.ts';
import { compareText, visible } from '../../support/text.ts';
import { numbersIn } from '../arguments.ts';
import type { Session } from '../session.ts';

export const MULTIPLE_SYMBOLS = enumSetting(
  'multiple-symbols',
  ['ask', 'all', 'cancel'],
  'all',
  'What "break" does with a name that several functions have.\n"ask" shows a menu, and sets a breakpoint on each that is picked.',
  'How the debugger handles ambiguities in expressions is "%s".',
);

interface Choice {
  readonly title: string;
  readonly spec: LocationSpec;
}

function choicesAmong(session: Session, spec: LocationSpec, places: readonly CodePlace[]): Choice[] {
  const choices = places.flatMap(({ function: symbol }): Choice[] => {
    const file = symbol && (symbol.declaration?.file ?? symbol.unit.primaryFile);
    if (!symbol || !file || spec.line || spec.address || spec.label) return [];
    const { fullName } = symbol;
    const text = `${file.path}:${fullName}`;
    return [
      {
        title: `${session.debug.sources.displayName(file)}:${fullName}`,
        spec: { text, source: file.path, function: fullName, qualified: true, chosen: [fullName] },
      },
    ];
  });
  return [...new Map(choices.map((each) => [each.spec.text, each])).values()].sort((left, right) =>
    compareText(left.spec.text, right.spec.text),
  );
}

/** The locations that the user picks, if a name is ambiguous and the user wants to be asked. Undefined stands for all. */
export function pickLocations(
  session: Session,
  spec: LocationSpec,
  places: readonly CodePlace[],
): LocationSpec[] | undefined {
  const mode = session.settings.get(MULTIPLE_SYMBOLS);
  const choices = mode === 'all' ? [] : choicesAmong(session, spec, places);
  if (choices.length < 2) return undefined;
  if (mode === 'cancel')
    throw new DebuggerError('canceled because the command is ambiguous\nSee set/show multiple-symbol.');
  session.print(
    ['cancel', 'all', ...choices.map(({ title }) => visible(title))]
      .map((each, index) => `[${index}] ${each}\n`)
      .join(''),
  );
  const answer = session.ui.readLine('> ', 'choice')?.trim();
  if (!answer) throw new DebuggerError('Argument required (one or more choice numbers).');
  const numbers = [...new Set([...numbersIn(session, answer)].map(({ number }) => number))];
  if (numbers.includes(0)) throw new DebuggerError('canceled');
  if (numbers.includes(1)) return undefined;
  return numbers.flatMap((number) => {
    if (number - 2 >= choices.length) session.print(`No choice number ${number}.\n`);
    return choices.at(number - 2)?.spec ?? [];
  });
}
