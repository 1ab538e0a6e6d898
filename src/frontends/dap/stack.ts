import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Thread } from '../../control/thread.ts';
import type { Frame } from '../../stack/frame.ts';
import { hex } from '../../support/bytes.ts';
import { orUndefined } from '../../support/errors.ts';
import type { Adapter, Handlers } from './adapter.ts';

const LABELS: Partial<Record<Frame['kind'], string>> = {
  dummy: '<function called from gdb>',
  signal: '<signal handler called>',
};

function describeFrame(
  { debug, client, frames }: Adapter,
  thread: Thread,
  frame: Frame,
): DebugProtocol.StackFrame {
  const label = LABELS[frame.kind];
  const position = label ? undefined : frame.position;
  return {
    id: frames.add({ thread, level: frame.level }),
    name: label ?? frame.functionName ?? '??',
    instructionPointerReference: hex(frame.pc),
    ...(position
      ? { ...client.place(debug.sources, position), column: client.firstColumn }
      : { line: 0, column: 0, presentationHint: label ? 'label' : 'subtle' }),
  };
}

function nameOf(thread: Thread): string {
  const name = orUndefined(() => thread.name);
  return name ? `${name}: ${thread.targetId}` : thread.targetId;
}

export const STACK_HANDLERS: Handlers<'threads' | 'stackTrace'> = {
  threads: ({ debug }) => ({
    threads: debug.threads.map((thread) => ({ id: thread.globalNumber, name: nameOf(thread) })),
  }),
  stackTrace(adapter, { threadId, startFrame = 0, levels }) {
    const thread = adapter.stoppedThread(threadId);
    const stackFrames: DebugProtocol.StackFrame[] = [];
    let totalFrames = 0;
    for (const frame of thread.stack) {
      // A deep stack is unwound only as far as it is shown. With no total, the client asks until a page is short.
      if (levels && stackFrames.length === levels) return { stackFrames };
      if (totalFrames++ >= startFrame) stackFrames.push(describeFrame(adapter, thread, frame));
    }
    return { stackFrames, totalFrames };
  },
};
