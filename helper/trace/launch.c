#include "launch.h"

#include "../terminal.h"
#include "lifecycle.h"
#include "status.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/personality.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static void complain(const char *what, const char *name) {
  dprintf(STDERR_FILENO, "%s%s: %s\n", what, name, strerror(errno));
}

static void use_terminal(const char *path) {
  setsid();
  int tty = open(path, O_RDWR | O_NOCTTY);
  if (tty < 0) {
    complain("", path);
    _exit(1);
  }
  /* This fails for a terminal that another session controls, which still serves for input and output. */
  ioctl(tty, TIOCSCTTY, 0);
  for (int stream = 0; stream < 3; stream++) dup2(tty, stream);
}

static void reset_signals(void) {
  /* The C library refuses to touch the signals that it keeps for itself. All zeros is SIG_DFL. */
  const uint64_t default_action[4] = {0}, none = 0;
  for (int number = 1; number < NSIG; number++)
    syscall(SYS_rt_sigaction, number, default_action, NULL, sizeof none);
  syscall(SYS_rt_sigprocmask, SIG_SETMASK, &none, NULL, sizeof none);
}

static _Noreturn void become_program(const struct launch *launch, int gate) {
  char byte;
  if (read(gate, &byte, 1) != 1) _exit(127);
  if (launch->tty) use_terminal(launch->tty);
  close_from(3);
  if (launch->directory && chdir(launch->directory) < 0) {
    complain("Error changing to ", launch->directory);
    _exit(127);
  }
  if (launch->disable_randomization &&
      personality((unsigned)personality(0xffffffff) | ADDR_NO_RANDOMIZE) < 0) {
    complain("warning: Error disabling address space randomization", "");
  }
  reset_signals();
  environ = launch->environment;
  /* A name with no slash is first looked for here, as a debugger does. */
  execv(launch->arguments[0], launch->arguments);
  execvp(launch->arguments[0], launch->arguments);
  complain("Cannot exec ", launch->arguments[0]);
  _exit(127);
}

/* The child waits at a gate until it is traced and has the terminal. */
static pid_t start_traced(const struct launch *launch) {
  int gate[2];
  if (pipe2(gate, O_CLOEXEC) < 0) return -1;
  pid_t pid = fork();
  if (pid == 0) {
    close(gate[1]);
    become_program(launch, gate[0]);
  }
  /* What the shell forks for itself is not traced. */
  bool traced =
      pid > 0 && ptrace(PTRACE_SEIZE, pid, NULL, (long)(PTRACE_O_TRACEEXEC | PTRACE_O_EXITKILL)) == 0;
  if (traced) {
    if (!launch->tty) setpgid(pid, pid);
    terminal_adopt(pid, launch->tty != NULL);
    terminal_lend();
    traced = write(gate[1], "", 1) == 1;
  }
  int error = errno;
  close(gate[0]);
  close(gate[1]);
  errno = error;
  return traced ? pid : -1;
}

/* A redirection can block for ever, on a named pipe for one. */
static int await_status(pid_t pid, int cancel_descriptor, bool *cancelled) {
  int status = 0;
  while (waitpid(pid, &status, __WALL | (*cancelled ? 0 : WNOHANG)) == 0) {
    if (status_sleep(cancel_descriptor)) continue;
    *cancelled = true;
    kill(pid, SIGKILL);
  }
  return status;
}

/* Returns the status of the last exec, or of the process's end. */
static int await_last_exec(pid_t pid, const struct launch *launch) {
  bool cancelled = false;
  for (unsigned execs = 0;;) {
    int status = await_status(pid, launch->cancel_descriptor, &cancelled);
    if (cancelled && WIFSIGNALED(status)) return W_EXITCODE(0, SIGINT);
    if (!WIFSTOPPED(status) || (status >> 16 == PTRACE_EVENT_EXEC && ++execs >= launch->execs)) return status;
    ptrace(PTRACE_CONT, pid, NULL, (long)(status >> 16 ? 0 : WSTOPSIG(status)));
  }
}

bool launch_program(const struct launch *launch, struct stop *stop) {
  pid_t pid = start_traced(launch);
  if (pid <= 0) return false;
  int status = await_last_exec(pid, launch);
  terminal_reclaim();
  struct process *process = process_add(pid, space_open(pid))->process;
  ptrace(PTRACE_SETOPTIONS, pid, NULL, lifecycle_options() | PTRACE_O_EXITKILL);
  status_handle(pid, status);
  status_catch_up();
  struct thread *thread;
  while ((thread = thread_find(pid)) && !thread_is_stopped(thread) && status_await(-1)) {
  }
  if (thread) {
    thread->event.kind = EVENT_NONE;
    *stop = (struct stop){.kind = STOP_THREAD, .pid = pid, .tid = pid};
  } else {
    *stop = (struct stop){.kind = STOP_PROCESS_ENDED, .pid = pid, .status = process->exit_status};
    process_remove(process);
  }
  return true;
}
