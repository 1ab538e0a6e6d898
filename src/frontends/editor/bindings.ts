import { after, before, wordEnd, wordStart } from './characters.ts';
import type { Editor, Outcome } from './editor.ts';
import * as edits from './edits.ts';
import type { Line } from './line.ts';

/** False rings the bell. */
export type Action = (editor: Editor) => Outcome | boolean;
type Motion = (text: string, point: number) => number;

const lineStart: Motion = () => 0;
const lineEnd: Motion = (text) => text.length;

const onLine =
  (edit: (line: Line) => boolean): Action =>
  ({ line }) =>
    edit(line);

const move = (motion: Motion): Action =>
  onLine((line) => {
    line.point = motion(line.text, line.point);
    return true;
  });

const erase = (motion: Motion): Action =>
  onLine((line) => {
    const [from, to] = [line.point, motion(line.text, line.point)].sort((left, right) => left - right);
    line.replace(from, to, '');
    return from < to;
  });

const kill =
  (motion: Motion): Action =>
  (editor) =>
    editor.killTo(motion(editor.line.text, editor.line.point));

const setMark = onLine((line) => {
  line.mark = line.point;
  return true;
});

const commentOut: Action = (editor) => {
  editor.line.replace(0, 0, '#');
  return editor.accept();
};

/** Readline's Emacs keys. */
const BINDINGS: readonly (readonly [keys: readonly string[], action: Action])[] = [
  [['C-a', 'home'], move(lineStart)],
  [['C-e', 'end'], move(lineEnd)],
  [['C-b', 'left'], move(before)],
  [['C-f', 'right'], move(after)],
  [['M-b', 'C-left', 'M-left'], move(wordStart)],
  [['M-f', 'C-right', 'M-right'], move(wordEnd)],
  [['C-@', 'M- '], setMark],
  [['C-x C-x'], onLine(edits.swapPointAndMark)],

  [['DEL', 'C-h'], erase(before)],
  [['delete'], erase(after)],
  [['C-d'], (editor) => (editor.line.text === '' ? { kind: 'end' } : erase(after)(editor))],
  [['M-\\'], onLine(edits.deleteSpaces)],
  [['C-k'], kill(lineEnd)],
  [['C-u', 'C-x DEL'], kill(lineStart)],
  [['C-w'], kill(edits.spacedWordStart)],
  [['M-d', 'C-delete'], kill(wordEnd)],
  [['M-DEL', 'M-C-h'], kill(wordStart)],
  [['C-y'], (editor) => editor.yank()],
  [['M-y'], (editor) => editor.yankOlder()],
  [['M-.', 'M-_'], (editor) => editor.yankLastWord()],

  [['C-t'], onLine(edits.transposeCharacters)],
  [['M-t'], onLine(edits.transposeWords)],
  [['M-u'], onLine((line) => edits.changeCase(line, (word) => word.toUpperCase()))],
  [['M-l'], onLine((line) => edits.changeCase(line, (word) => word.toLowerCase()))],
  [['M-c'], onLine((line) => edits.changeCase(line, edits.capitalize))],
  [['C-_', 'C-x C-u'], onLine((line) => line.undo())],
  [['M-r'], onLine(edits.revert)],
  [['M-C-i'], (editor) => editor.type('\t')],

  [['C-p', 'up'], (editor) => editor.recall(editor.index - 1)],
  [['C-n', 'down'], (editor) => editor.recall(editor.index + 1)],
  [['M-<'], (editor) => editor.recall(0)],
  [['M->'], (editor) => editor.recall(editor.history.length)],
  [['C-r'], (editor) => editor.beginSearch(true)],
  [['C-s'], (editor) => editor.beginSearch(false)],

  [['C-i'], (editor) => editor.complete()],
  [['M-?', 'M-='], (editor) => editor.listCompletions()],

  [['C-m', 'C-j'], (editor) => editor.accept()],
  [['C-o'], (editor) => ({ ...editor.accept(), following: editor.index + 1 })],
  [['M-#'], commentOut],
  [['C-l'], () => ({ kind: 'clear-screen' })],
];

export function emacsBindings(): Map<string, Action> {
  return new Map(BINDINGS.flatMap(([keys, action]) => keys.map((key) => [key, action] as const)));
}
