import { attempt, DebuggerError } from '../../support/errors.ts';
import type { Target, ThreadId } from '../../target/target.ts';
import type { Inferior } from '../inferior.ts';
import { DETACH_ON_FORK, FOLLOW_EXEC_MODE, FOLLOW_FORK_MODE } from '../settings.ts';
import type { Thread } from '../thread.ts';
import { detach, loadProgram, openRunningProgram } from './lifecycle.ts';

/** A fork whose child is stopped, waiting for the user to go on with one process or both. */
export interface PendingFork {
  readonly kind: 'fork' | 'vfork';
  readonly child: Target;
}

/** A new inferior for a process that is a copy of another, with the same files and inserted breakpoints. */
function adoptChild(parent: Inferior, child: Target, pid: number): Thread {
  const inferior = parent.debug.addInferior(child);
  inferior.useArchitecture(parent.arch.platform);
  inferior.copyFrom(parent);
  inferior.libraries.copyFrom(parent.libraries);
  inferior.sites.copyFrom(parent.sites);
  inferior.publishModules();
  const thread = inferior.threadWithId({ pid, tid: pid });
  thread.learnPointer();
  return thread;
}

function leave(parent: Inferior): void {
  detach(parent);
  parent.dormant = true;
  parent.publishModules();
}

/** Acts on a thread's fork as the settings say. If the child is followed, the very Thread object becomes the child's. */
export function followFork(thread: Thread): void {
  const { pendingFork, inferior: parent } = thread;
  if (!pendingFork) return;
  const { kind, child } = pendingFork;
  const { settings, events, breakpoints } = parent.debug;
  const pid = child.process?.pid ?? 0;
  const followsChild = settings.get(FOLLOW_FORK_MODE) === 'child';
  thread.pendingFork = undefined;
  if (!followsChild && settings.get(DETACH_ON_FORK)) {
    events.processNews.emit(`Detaching after ${kind} from child process ${pid}`);
    return child.execution?.detach([]);
  }
  if (followsChild)
    events.processNews.emit(`Attaching after ${thread.targetId} ${kind} to child process ${pid}`);
  const other = adoptChild(parent, child, pid);
  if (kind === 'vfork')
    other.inferior.vforkParent = { parent, detaches: followsChild && settings.get(DETACH_ON_FORK) };
  if (!followsChild) return;
  // A command in progress, such as `next` over the call of fork, then goes on in the child.
  thread.tradePlacesWith(other);
  for (const breakpoint of breakpoints.all) if (breakpoint.thread === thread) breakpoint.thread = other;
  for (const watchpoint of parent.debug.watching.all) {
    if (watchpoint.inferior !== parent) continue;
    watchpoint.inferior = thread.inferior;
    watchpoint.rebind();
  }
  parent.debug.selectThread(thread);
  if (kind === 'vfork' || !settings.get(DETACH_ON_FORK)) return;
  events.processNews.emit(`Detaching after fork from parent process ${parent.pid}`);
  leave(parent);
}

/** A vforked child has left its parent's memory, by exec or exit, so the parent can be let go. */
export function releaseVforkParent(child: Inferior, how: 'exec' | 'exit'): void {
  const { parent, detaches } = child.vforkParent ?? {};
  child.vforkParent = undefined;
  if (!parent?.target) return;
  // What was inserted and removed through the child happened to the parent too.
  parent.sites.copyFrom(child.sites);
  if (!detaches) return;
  child.debug.events.processNews.emit(`Detaching vfork parent process ${parent.pid} after child ${how}`);
  leave(parent);
}

/** The process has called exec: it has one thread, a new program, and none of the old breakpoints. */
export function followExec(old: Inferior, id: ThreadId, path: string): Thread {
  const { debug, target } = old;
  debug.selectInferior(old);
  releaseVforkParent(old, 'exec');
  debug.events.executed.emit({ pid: id.pid, path });
  old.sites.forget();
  debug.events.processEnded.emit(old);
  for (const each of old.threads) if (each.id.tid !== id.tid) old.removeThread(each.id);
  const isNew = debug.settings.get(FOLLOW_EXEC_MODE) === 'new';
  const inferior = isNew ? debug.addInferior(target) : old;
  if (isNew) old.forgetProcess();
  const thread = inferior.threadWithId(id);
  thread.forgetImage();
  debug.selectThread(thread);
  const fault = attempt(() => loadProgram(inferior, openRunningProgram(inferior, path)));
  if (fault instanceof DebuggerError) {
    debug.events.warning.emit(fault.message);
    loadProgram(inferior, undefined);
  }
  return thread;
}
