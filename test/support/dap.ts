import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { expect, onTestFinished, vi } from 'vitest';
import { GANDER, PATIENCE, plainEnvironment, scratch } from './gander.ts';

/** The protocol's own test client, on a real adapter's standard streams. */
export class DapClient extends DebugClient {
  events = [];
  seen = 0;

  constructor(gander = GANDER) {
    super('', '', 'gander');
    const cwd = scratch();
    this.child = spawn(gander, ['-q', '-i=dap'], { cwd, env: plainEnvironment(cwd) });
    this.ended = once(this.child, 'close');
    onTestFinished(() => void this.child.kill());
    this.connect(this.child.stdout, this.child.stdin);
  }

  emit(name, event) {
    this.events.push(event);
    return super.emit(name, event);
  }

  async ask(command, args = {}) {
    return (await this.send(command, args)).body;
  }

  /** The body of the next such event that has not been waited for. */
  async next(name) {
    const find = () => this.events.findIndex(({ event }, index) => index >= this.seen && event === name);
    await vi.waitFor(() => expect(find(), `${name}\n${this.output('console')}`).not.toBe(-1), PATIENCE);
    this.seen = find() + 1;
    return this.events[this.seen - 1].body;
  }

  output(category) {
    return this.events.map(({ body }) => (body?.category === category ? body.output : '')).join('');
  }

  /** `configure` holds requests by name. Their responses' bodies are returned. */
  async begin(request, settings, configure = {}) {
    await this.initializeRequest();
    await this.next('initialized');
    await this.ask(request, settings);
    const bodies = [];
    for (const [command, args] of Object.entries(configure)) bodies.push(await this.ask(command, args));
    await this.configurationDoneRequest();
    return bodies;
  }

  /** The next stop, with its innermost frame. */
  async stopped() {
    const stop = await this.next('stopped');
    const { stackFrames } = await this.ask('stackTrace', { threadId: stop.threadId });
    this.frameId = stackFrames[0].id;
    return { ...stackFrames[0], ...stop, stackFrames };
  }

  async move(command, args = {}) {
    await this.ask(command, { threadId: 1, ...args });
    return this.stopped();
  }

  async value(expression, context = 'watch') {
    return (await this.ask('evaluate', { expression, context, frameId: this.frameId })).result;
  }

  /** Children by name. */
  async children({ variablesReference }, page = {}) {
    const { variables } = await this.ask('variables', { variablesReference, ...page });
    return Object.fromEntries(variables.map((each) => [each.name, each]));
  }

  async scope(wanted, frameId = this.frameId) {
    return (await this.ask('scopes', { frameId })).scopes.find(({ name }) => name === wanted);
  }
}
