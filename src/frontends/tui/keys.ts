import type { Session } from '../../commands/session.ts';
import type { Outcome } from '../editor/editor.ts';
import { moveFocus } from './commands.ts';
import { Tui } from './tui.ts';

const SINGLE_KEYS = new Map(
  Object.entries({
    c: 'continue',
    d: 'down',
    f: 'finish',
    i: 'stepi',
    n: 'next',
    o: 'nexti',
    r: 'run',
    s: 'step',
    u: 'up',
    v: 'info locals',
    w: 'where',
  }),
);

type Action = (tui: Tui) => void;

const toggle: Action = (tui) => (tui.isOpen ? tui.close() : tui.open());

const toggleSingleKey: Action = (tui) => {
  tui.open();
  tui.isSingleKey = !tui.isSingleKey;
};

const oneWindow: Action = (tui) =>
  tui.showLayout(tui.layouts().withOneWindow(tui.call({ op: 'describe' }).focus));

const ACTIONS = new Map<string, Action>([
  ['C-x C-a', toggle],
  ['C-x a', toggle],
  ['C-x A', toggle],
  ['C-x 1', oneWindow],
  ['C-x 2', (tui) => tui.showLayout(tui.layouts().withTwoWindows())],
  ['C-x o', (tui) => moveFocus(tui, 1)],
  ['C-x O', (tui) => moveFocus(tui, 1)],
  ['C-x s', toggleSingleKey],
  ['C-x S', toggleSingleKey],
]);

function aside(tui: Tui, action: Action): Outcome {
  return { kind: 'aside', run: () => tui.perform(() => action(tui)) };
}

/** What a key means to the text interface at the prompt, if anything. */
export function tuiKey(session: Session, name: string, isLineEmpty: boolean): Outcome | undefined {
  const tui = session.state(Tui);
  const action = ACTIONS.get(name);
  if (action) return aside(tui, action);
  if (name === 'C-l' && tui.isOpen) return aside(tui, () => tui.call({ op: 'repaint' }));
  if (!tui.isSingleKey || !isLineEmpty) return undefined;
  if (name === 'q') return aside(tui, toggleSingleKey);
  const text = SINGLE_KEYS.get(name);
  return text === undefined ? undefined : { kind: 'shortcut', text };
}
