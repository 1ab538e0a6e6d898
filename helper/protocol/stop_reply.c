#include "link.h"
#include "packets.h"

#include <stdlib.h>
#include <sys/wait.h>

static void put_exec_path(struct buffer *reply, pid_t pid) {
  struct buffer path = {0};
  read_proc_link(pid, "exe", &path);
  buffer_text(reply, "exec:");
  put_hex(reply, path.bytes, path.length);
  buffer_text(reply, ";");
  free(path.bytes);
}

static void put_reason(struct buffer *reply, const struct stop *stop) {
  enum event_kind kind = stop->event.kind;
  if (kind == EVENT_BREAKPOINT) {
    bool hardware =
        session.hardware_breaks && breakpoint_is_hardware(process_find(stop->pid)->space, stop->event.pc);
    buffer_text(reply, hardware ? "hwbreak:;" : "swbreak:;");
  }
  if (kind == EVENT_BREAKPOINT && stop->event.is_hot) buffer_text(reply, "hot:;");
  if (kind == EVENT_WATCH) {
    static const char *const names[] = {
        [ACCESS_WRITE] = "watch", [ACCESS_READ] = "rwatch", [ACCESS_ANY] = "awatch"};
    buffer_format(reply, "%s:%llx;", names[stop->event.access], (unsigned long long)stop->event.address);
  }
  if (kind == EVENT_CALL_ENTRY || kind == EVENT_CALL_RETURN) {
    buffer_format(reply, "syscall_%s:%llx;", kind == EVENT_CALL_ENTRY ? "entry" : "return",
                  (unsigned long long)stop->event.system_call);
  }
  if (kind == EVENT_VFORK_DONE) buffer_text(reply, "vforkdone:;");
  if (kind == EVENT_EXEC && session.exec_events) put_exec_path(reply, stop->pid);
  if (kind == EVENT_STEPPED && session.gander) buffer_text(reply, "stepped:;");
  if (stop->interrupt == INTERRUPT_FROM_CLIENT && session.gander) buffer_text(reply, "requested:;");
  if (kind == EVENT_FORK || kind == EVENT_VFORK) {
    buffer_text(reply, kind == EVENT_FORK ? "fork:" : "vfork:");
    put_thread_id(reply, stop->event.child, stop->event.child);
    buffer_text(reply, ";");
  }
}

static void put_frame_registers(struct buffer *reply, struct thread *thread) {
  for (size_t index = 0; index < COUNT(cpu_frame_registers); index++) {
    uint8_t number = (uint8_t)cpu_frame_registers[index], value[CPU_LARGEST_REGISTER];
    if (!registers_read(thread->registers, number, value)) return;
    put_hex(reply, &number, 1);
    buffer_text(reply, ":");
    put_hex(reply, value, cpu_register_size(number));
    buffer_text(reply, ";");
  }
}

static void put_thread_stop(struct buffer *reply, const struct stop *stop) {
  buffer_text(reply, "T");
  put_signal(reply, stop->event.kind == EVENT_SIGNAL ? stop->event.signal : SIGTRAP);
  put_reason(reply, stop);
  put_frame_registers(reply, thread_find(stop->tid));
  buffer_text(reply, "thread:");
  put_thread_id(reply, stop->pid, stop->tid);
  buffer_text(reply, ";");
  session.selected = (struct thread_id){stop->pid, stop->tid};
}

void put_stop_reply(struct buffer *reply, const struct stop *stop) {
  if (stop->kind == STOP_THREAD) {
    put_thread_stop(reply, stop);
  } else if (stop->kind == STOP_NOTHING_RESUMED) {
    buffer_text(reply, "N");
  } else if (WIFEXITED(stop->status)) {
    buffer_format(reply, "W%02x;process:%x", WEXITSTATUS(stop->status), stop->pid);
  } else {
    buffer_text(reply, "X");
    put_signal(reply, WTERMSIG(stop->status));
    buffer_format(reply, ";process:%x", stop->pid);
  }
}

void send_thread_notice(const struct thread *thread, bool created) {
  static struct buffer notice;
  if (!session.gander || thread->process->hidden) return;
  notice.length = 0;
  buffer_text(&notice, created ? "GanderThread:created:" : "GanderThread:exited:");
  put_thread_id(&notice, thread->process->pid, thread->tid);
  if (created) buffer_format(&notice, ":%llx", (unsigned long long)cpu_thread_pointer(thread->registers));
  link_notify(&notice);
}
