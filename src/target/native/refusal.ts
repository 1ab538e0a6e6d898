import { readFileSync } from 'node:fs';

function contentsOf(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

const YAMA_RULES: Readonly<Record<string, string>> = {
  '1': 'lets a process be traced only by its ancestors',
  '2': 'lets only root trace a process',
  '3': 'forbids tracing altogether',
};

/** Lines that say why the kernel will not let a process be traced, since its own error covers every cause. */
export function explainRefusal(pid: number, proc = '/proc', me = process.getuid?.()): string[] {
  const status = contentsOf(`${proc}/${pid}/status`);
  const field = (name: string): string[] =>
    new RegExp(`^${name}:\\s*(.*)$`, 'm').exec(status)?.[1].split(/\s+/) ?? [];
  const [[tracer], [leader], [state], users] = ['TracerPid', 'Tgid', 'State', 'Uid'].map(field);
  const scope = contentsOf(`${proc}/sys/kernel/yama/ptrace_scope`).trim();
  if (status === '') return [];
  if (leader !== String(pid)) return [`warning: ${pid} is a thread of process ${leader}; attach to that`];
  if (tracer !== '0') return [`warning: process ${pid} is already traced by process ${tracer}`];
  if (state === 'Z') return [`warning: process ${pid} is a zombie - the process has already terminated`];
  const owner = users.find((user) => Number(user) !== me);
  if (me !== 0 && owner) return [`warning: process ${pid} belongs to another user (uid ${owner})`];
  if (!YAMA_RULES[scope] || (me === 0 && scope !== '3')) return [];
  return [`warning: Yama ${YAMA_RULES[scope]}: /proc/sys/kernel/yama/ptrace_scope is ${scope}`];
}
