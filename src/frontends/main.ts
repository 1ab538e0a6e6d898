import { readSync, writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { openProgram } from '../commands/files/program.ts';
import { nextLine } from '../commands/script/reader.ts';
import { sourceFile } from '../commands/script/source.ts';
import { Session } from '../commands/session.ts';
import { CONFIRM, PROMPT } from '../commands/settings.ts';
import { Exit } from '../commands/user-interface.ts';
import { Debugger } from '../control/debugger.ts';
import { InterruptFlag } from '../support/interrupt.ts';
import { TextOutput } from '../support/output.ts';
import { limitSetting, booleanSetting } from '../support/settings.ts';
import { decodeText, encodeText } from '../support/text.ts';
import { VERSION_TEXT } from '../support/version.ts';

function retry(call: () => number): number {
  for (;;) {
    try {
      return call();
    } catch (error) {
      if (!['EAGAIN', 'EINTR'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    }
  }
}
function write(descriptor: number, text: string): void {
  const bytes = encodeText(text);
  for (let at = 0; at < bytes.length; ) at += retry(() => writeSync(descriptor, bytes, at));
}
class Out extends TextOutput {
  override error(text: string): void {
    this.flush();
    write(2, text);
  }
  override flush(): void {
    write(1, this.contents);
    this.contents = '';
  }
}
const out = new Out();
function readLine(prompt: string): string | undefined {
  out.text(prompt);
  out.flush();
  const bytes: number[] = [];
  const byte = Buffer.alloc(1);
  while (retry(() => readSync(0, byte)) > 0) {
    if (byte[0] === 10) return decodeText(Uint8Array.from(bytes));
    bytes.push(byte[0]);
  }
  return bytes.length > 0 ? decodeText(Uint8Array.from(bytes)) : undefined;
}

const words = process.argv.slice(2);
const flags = new Set<string>();
const actions: [string, string][] = [];
const files: string[] = [];
while (words.length > 0) {
  const word = words.shift() ?? '';
  const name = word.replace(/^--?/, '');
  if (name === word) files.push(word);
  else if (name === 'args') files.push(...words.splice(0));
  else if (['x', 'ex', 'iex', 'data-directory'].includes(name)) actions.push([name, words.shift() ?? '']);
  else flags.add(name);
}
const batch = flags.has('batch');
const debug = new Debugger(new InterruptFlag());
const settings = [
  limitSetting('height', 0, Infinity, 'Height.', '%s'),
  limitSetting('width', 0, Infinity, 'Width.', '%s'),
  booleanSetting('pagination', false, 'Paging.', '%s'),
];
const session = new Session(debug, { out, isInteractive: !batch && isatty(0), readLine, settings });
let status = 0;
try {
  const step = (action: () => void): void => void (status = session.report(action) || !batch ? 0 : 1);
  if (batch) debug.settings.set(CONFIRM, false);
  if (flags.has('version')) out.text(VERSION_TEXT);
  if (flags.has('version')) throw new Exit(0);
  session.fromUser = !batch;
  for (const [kind, text] of actions) if (kind === 'iex') step(() => session.execute(text));
  if (files.length > 0) step(() => openProgram(session, files[0]));
  const quoted = files.slice(1).map((word) => word.replace(/[^\w/.,:=+@-]/g, '\\$&') || "''");
  if (quoted.length > 0) session.execute(`set args ${quoted.join(' ')}`);
  for (const [kind, text] of actions) {
    if (kind === 'ex') step(() => session.execute(text));
    if (kind === 'x') step(() => sourceFile(session, text));
  }
  while (!batch) {
    const line = nextLine({ isFile: false, next: readLine }, debug.settings.get(PROMPT));
    if (line === undefined) out.text('quit\n');
    session.enter(line ?? 'quit');
  }
} catch (error) {
  if (!(error instanceof Exit)) throw error;
  status = error.status;
}
out.flush();
debug.close();
process.exit(status);
