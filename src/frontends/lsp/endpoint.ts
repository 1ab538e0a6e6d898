/* The language server's connection and open documents, on the main thread. It is built into dist/lsp.mjs. */
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as lsp from 'vscode-languageserver-protocol/node';
import { VERSION } from '../../support/version.ts';
import type { Endpoint, EngineSide } from '../threads/protocol-link.ts';
import type { Answers, Question, Reply } from './questions.ts';

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Full },
  completionProvider: {},
  hoverProvider: true,
  definitionProvider: true,
};
const SEVERITIES = { error: lsp.DiagnosticSeverity.Error, warning: lsp.DiagnosticSeverity.Warning };

function pathOf(uri: string): string | undefined {
  return uri.startsWith('file:///') ? fileURLToPath(uri) : undefined;
}

class LanguageServer {
  private readonly connection = lsp.createProtocolConnection(process.stdin, process.stdout);
  private readonly texts = new Map<string, string>();
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private state: 'new' | 'serving' | 'shut-down' = 'new';
  private takesMarkdown = false;

  constructor(private readonly engine: EngineSide<Question>) {
    this.followLifecycle();
    this.followDocuments();
    this.connection.onRequest(lsp.CompletionRequest.type, (place) => this.complete(place));
    this.connection.onRequest(lsp.HoverRequest.type, (place) => this.hover(place));
    this.connection.onRequest(lsp.DefinitionRequest.type, (place) => this.define(place));
    this.connection.listen();
  }

  take(reply: Reply): void {
    this.waiting.shift()?.(reply);
  }

  private followLifecycle(): void {
    const { connection } = this;
    const exit = (): void => void this.engine.post({ kind: 'exit', status: +(this.state !== 'shut-down') });
    connection.onRequest(lsp.InitializeRequest.type, ({ capabilities }) => {
      this.state = 'serving';
      this.takesMarkdown = capabilities?.textDocument?.hover?.contentFormat?.includes('markdown') ?? false;
      return { capabilities: CAPABILITIES, serverInfo: { name: 'gander', version: VERSION } };
    });
    connection.onRequest(lsp.ShutdownRequest.type, () => void (this.state = 'shut-down'));
    connection.onNotification(lsp.ExitNotification.type, exit);
    connection.onError(([error]) => process.stderr.write(`gander: ${error.message}\n`));
    connection.onClose(exit);
    process.stdout.on('error', exit);
  }

  private followDocuments(): void {
    const { connection } = this;
    connection.onNotification(lsp.DidOpenTextDocumentNotification.type, ({ textDocument }) =>
      this.update(textDocument, textDocument.text),
    );
    connection.onNotification(lsp.DidChangeTextDocumentNotification.type, (change) =>
      this.update(change.textDocument, change.contentChanges.at(-1)?.text),
    );
    connection.onNotification(lsp.DidCloseTextDocumentNotification.type, ({ textDocument: { uri } }) => {
      this.texts.delete(uri);
      return connection.sendNotification(lsp.PublishDiagnosticsNotification.type, { uri, diagnostics: [] });
    });
  }

  private async update({ uri, version }: lsp.VersionedTextDocumentIdentifier, text?: string): Promise<void> {
    if (text === undefined || this.state !== 'serving') return;
    this.texts.set(uri, text);
    const problems = await this.ask('problems', {
      textDocument: { uri },
      position: { line: 0, character: 0 },
    });
    if (this.texts.get(uri) !== text) return;
    await this.connection.sendNotification(lsp.PublishDiagnosticsNotification.type, {
      uri,
      version,
      diagnostics: problems.map((each) => ({
        ...each,
        severity: SEVERITIES[each.severity],
        source: 'gander',
      })),
    });
  }

  private async complete(place: lsp.TextDocumentPositionParams): Promise<lsp.CompletionList> {
    const { range, items, truncated } = await this.ask('completions', place);
    return {
      isIncomplete: truncated,
      items: items.map(({ word, summary }) => ({
        label: word,
        kind: summary === undefined ? lsp.CompletionItemKind.Value : lsp.CompletionItemKind.Function,
        detail: summary,
        textEdit: { range, newText: word },
      })),
    };
  }

  private async hover(place: lsp.TextDocumentPositionParams): Promise<lsp.Hover | null> {
    const help = await this.ask('help', place);
    if (!help) return null;
    // Indented, it is a block of code whatever it holds.
    const contents: lsp.MarkupContent = this.takesMarkdown
      ? { kind: 'markdown', value: help.text.replace(/^/gm, '    ') }
      : { kind: 'plaintext', value: help.text };
    return { contents, range: help.range };
  }

  private async define(place: lsp.TextDocumentPositionParams): Promise<lsp.Location | null> {
    const found = await this.ask('definition', place);
    if (!found) return null;
    const { path, range } = found;
    const { uri } = place.textDocument;
    return { uri: path === undefined || path === pathOf(uri) ? uri : pathToFileURL(path).href, range };
  }

  private async ask<Kind extends keyof Answers>(
    kind: Kind,
    { textDocument: { uri }, position }: lsp.TextDocumentPositionParams,
  ): Promise<Answers[Kind]> {
    const { ErrorCodes, ResponseError } = lsp;
    const text = this.texts.get(uri);
    if (this.state === 'new') throw new ResponseError(ErrorCodes.ServerNotInitialized, 'Not initialized.');
    if (this.state !== 'serving') throw new ResponseError(ErrorCodes.InvalidRequest, 'Already shut down.');
    if (text === undefined) throw new ResponseError(ErrorCodes.InvalidParams, `${uri} is not open.`);
    if (!lsp.Position.is(position)) throw new ResponseError(ErrorCodes.InvalidParams, 'Bad position.');
    this.engine.post({ kind, file: { text, path: pathOf(uri) }, position });
    const reply = await new Promise<Reply>((resolve) => this.waiting.push(resolve));
    if ('fault' in reply) throw new ResponseError(ErrorCodes.InternalError, reply.fault);
    return reply.answer as Answers[Kind];
  }
}

export const open: Endpoint<Question, Reply> = (engine) => {
  const server = new LanguageServer(engine);
  return (reply) => server.take(reply);
};
