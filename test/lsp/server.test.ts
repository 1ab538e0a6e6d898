import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { scratch } from '../support/gander.ts';
import { connectLanguageServer } from '../support/lsp.ts';

const range = (line, start, end) => ({ start: { line, character: start }, end: { line, character: end } });

test('diagnostics follow the edits, and the server ends as it is told', async () => {
  const { connection, open, tell, ended } = await connectLanguageServer();
  const uri = 'untitled:one';
  expect(await open(uri, '\ufeffecho é\r\n  frob\r\n')).toMatchObject([
    { range: range(1, 2, 6), severity: 1 },
  ]);
  const contentChanges = [{ text: 'define frob\nend\nfrob\n' }];
  expect(await tell('didChange', { textDocument: { uri, version: 2 }, contentChanges })).toEqual([]);
  expect(await connection.sendRequest('shutdown')).toBeNull();
  await connection.sendNotification('exit');
  expect(await ended).toEqual([0, null]);
});

test('completion, help and definitions know the built-in commands and the user’s', async () => {
  const folder = scratch({ 'lib.gdb': '\ndefine shared\nend\n' });
  const [uri, library] = ['init', 'lib.gdb'].map((name) => pathToFileURL(join(folder, name)).href);
  const { connection, open } = await connectLanguageServer();
  const text =
    'source lib.gdb\ndefine greet\nend\ndocument greet\nSay hello.\nend\ngreet\nshared\ni b 1\nset print pretty o\ngre\n';
  await open(uri, text);
  const ask = (method, line, character) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri },
      position: { line, character },
    });
  expect((await ask('completion', 9, 18)).items.map(({ textEdit }) => textEdit)).toEqual(
    ['off', 'on'].map((newText) => ({ newText, range: range(9, 17, 18) })),
  );
  expect((await ask('completion', 10, 3)).items).toMatchObject([{ label: 'greet', detail: 'Say hello.' }]);
  expect((await ask('completion', 4, 0)).items).toEqual([]);
  expect((await ask('hover', 6, 2)).contents.value).toBe('greet\n\nSay hello.');
  expect((await ask('hover', 8, 2)).contents.value).toMatch(/^info breakpoints\n/);
  expect(await ask('hover', 8, 4)).toBeNull();
  expect(await ask('definition', 6, 0)).toEqual({ uri, range: range(1, 0, 12) });
  expect(await ask('definition', 7, 3)).toEqual({ uri: library, range: range(1, 0, 13) });
  expect(await ask('definition', 8, 0)).toBeNull();
});
