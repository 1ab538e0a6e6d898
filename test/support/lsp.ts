import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { createProtocolConnection } from 'vscode-languageserver-protocol/node';
import { GANDER, plainEnvironment, scratch } from './gander.ts';

/** A real protocol connection to the language server, past its initialization. */
export async function connectLanguageServer(gander = GANDER) {
  const cwd = scratch();
  const child = spawn(gander, ['--lsp'], { cwd, env: plainEnvironment(cwd) });
  onTestFinished(() => void child.kill());
  const connection = createProtocolConnection(child.stdout, child.stdin);
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification('initialized', {});
  /** Tells of a document, and gives the diagnostics that follow. */
  const tell = (method, params) =>
    new Promise((resolve) => {
      connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => resolve(diagnostics));
      connection.sendNotification(`textDocument/${method}`, params);
    });
  const open = (uri, text) => tell('didOpen', { textDocument: { uri, languageId: 'gdb', version: 1, text } });
  return { connection, tell, open, ended: once(child, 'close') };
}
