/* A stopped thread's registers, and what they tell of traps and system calls. */
#include "layout.h"

#include <elf.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/user.h>

const uint8_t cpu_breakpoint[CPU_BREAKPOINT_SIZE] = {0xcc};
const uint8_t cpu_call_instruction[2] = {0x0f, 0x05};

struct registers {
  pid_t tid;
  bool have_general;
  struct user_regs_struct general, saved;
  uint8_t *xsave;
  /* Zero until it is fetched. */
  size_t xsave_size;
};

struct registers *registers_new(pid_t tid) {
  struct registers *registers = allocate(sizeof *registers);
  registers->tid = tid;
  return registers;
}

void registers_free(struct registers *registers) {
  free(registers->xsave);
  free(registers);
}

void registers_forget(struct registers *registers) {
  registers->have_general = false;
  registers->xsave_size = 0;
}

/* All zeros, with have_general false, if the thread is gone. */
static struct user_regs_struct *general(struct registers *registers) {
  if (!registers->have_general) {
    memset(&registers->general, 0, sizeof registers->general);
    registers->have_general = ptrace(PTRACE_GETREGS, registers->tid, NULL, &registers->general) == 0;
  }
  return &registers->general;
}

/* Returns the size that the kernel used, or zero. */
static size_t transfer_xsave(struct registers *registers, int request, size_t size) {
  struct iovec area = {registers->xsave, size};
  long set = cpu.has_xsave ? NT_X86_XSTATE : NT_PRFPREG;
  return ptrace(request, registers->tid, set, &area) == 0 ? area.iov_len : 0;
}

static uint8_t *locate(struct registers *registers, const struct definition *definition) {
  if (definition->area == GENERAL) {
    uint8_t *bytes = (uint8_t *)general(registers);
    return registers->have_general ? bytes + definition->offset : NULL;
  }
  if (!registers->xsave) registers->xsave = allocate(cpu.xsave_size);
  if (!registers->xsave_size)
    registers->xsave_size = transfer_xsave(registers, PTRACE_GETREGSET, cpu.xsave_size);
  bool fetched = definition->offset + definition->size <= registers->xsave_size;
  return fetched ? registers->xsave + definition->offset : NULL;
}

static bool is_tag_word(const struct definition *definition) {
  return definition->area == X87 && definition->offset == TAG_BYTE;
}

enum tag { TAG_VALID, TAG_ZERO, TAG_SPECIAL, TAG_EMPTY };

/* XSAVE keeps one bit for each x87 register. The full tag follows from the register's value. */
static enum tag full_tag(const uint8_t *xsave, int physical) {
  if (!(xsave[TAG_BYTE] >> physical & 1)) return TAG_EMPTY;
  int top = xsave[STATUS_WORD + 1] >> 3 & 7;
  const uint8_t *value = xsave + X87_STACK + 16 * ((physical - top) & 7);
  uint64_t significand;
  memcpy(&significand, value, sizeof significand);
  int exponent = (value[9] & 0x7f) << 8 | value[8];
  if (exponent == 0) return significand == 0 ? TAG_ZERO : TAG_SPECIAL;
  return exponent != 0x7fff && significand >> 63 ? TAG_VALID : TAG_SPECIAL;
}

bool registers_read(struct registers *registers, size_t number, uint8_t *value) {
  const struct definition *definition = &cpu.registers[number];
  const uint8_t *stored = locate(registers, definition);
  if (!stored) return false;
  memset(value, 0, definition->size);
  if (is_tag_word(definition)) {
    for (int at = 0; at < 8; at++) value[at / 4] |= (uint8_t)(full_tag(registers->xsave, at) << at % 4 * 2);
  } else {
    memcpy(value, stored, definition->stored_size);
  }
  return true;
}

bool registers_write(struct registers *registers, size_t number, const uint8_t *value) {
  const struct definition *definition = &cpu.registers[number];
  uint8_t *stored = locate(registers, definition);
  if (!stored) return false;
  if (is_tag_word(definition)) {
    *stored = 0;
    for (int at = 0; at < 8; at++)
      *stored |= (uint8_t)(((value[at / 4] >> at % 4 * 2 & 3) != TAG_EMPTY) << at);
  } else {
    memcpy(stored, value, definition->stored_size);
  }
  bool written;
  if (definition->area == GENERAL) {
    written = ptrace(PTRACE_SETREGS, registers->tid, NULL, &registers->general) == 0;
  } else {
    /* A component that is not marked as in use would be reset instead. */
    if (cpu.has_xsave)
      registers->xsave[COMPONENTS_IN_USE + definition->area / 8] |= 1 << definition->area % 8;
    written = transfer_xsave(registers, PTRACE_SETREGSET, registers->xsave_size) > 0;
  }
  registers_forget(registers);
  return written;
}

uint64_t cpu_pc(struct registers *registers) { return general(registers)->rip; }

void cpu_set_pc(struct registers *registers, uint64_t pc) {
  general(registers)->rip = pc;
  ptrace(PTRACE_POKEUSER, registers->tid, offsetof(struct user_regs_struct, rip), pc);
}

enum trap cpu_trap_kind(const siginfo_t *info) {
  if (info->si_code == SI_KERNEL) return TRAP_IS_BREAKPOINT;
  if (info->si_code == TRAP_HWBKPT) return TRAP_IS_DEBUG_REGISTER;
  /* A step over a system call ends with TRAP_BRKPT. */
  if (info->si_code == TRAP_TRACE || info->si_code == TRAP_BRKPT) return TRAP_IS_STEP;
  return info->si_code == SIGTRAP ? TRAP_IS_STEP_INTO_HANDLER : TRAP_IS_OTHER;
}

uint64_t cpu_trapped_at(struct registers *registers) { return cpu_pc(registers) - CPU_BREAKPOINT_SIZE; }

long cpu_system_call(struct registers *registers) { return (long)general(registers)->orig_rax; }

void registers_save(struct registers *registers) { registers->saved = *general(registers); }

void registers_restore(struct registers *registers) {
  registers->general = registers->saved;
  registers->have_general = ptrace(PTRACE_SETREGS, registers->tid, NULL, &registers->general) == 0;
}

void cpu_prepare_call(struct registers *registers, uint64_t site, long number, const uint64_t arguments[6],
                      bool entered) {
  struct user_regs_struct call = registers->saved;
  call.rip = site;
  call.rax = (uint64_t)number;
  call.orig_rax = (uint64_t)(entered ? number : -1);
  call.rdi = arguments[0];
  call.rsi = arguments[1];
  call.rdx = arguments[2];
  call.r10 = arguments[3];
  call.r8 = arguments[4];
  call.r9 = arguments[5];
  ptrace(PTRACE_SETREGS, registers->tid, NULL, &call);
  registers_forget(registers);
}

/* The frame is rax, rcx and rdx, and then rax as `lahf; seto al` leaves it. */
void cpu_leave_patch(struct registers *registers, const uint64_t frame[CPU_PATCH_FRAME_WORDS],
                     enum patch_frame saved, uint64_t stack, uint64_t pc) {
  enum { LOW_FLAGS = 0xd5, OVERFLOW_BIT = 11 };
  struct user_regs_struct *now = general(registers);
  if (saved != NOTHING_SAVED) {
    now->rax = frame[0];
    now->rcx = frame[1];
    now->rdx = frame[2];
  }
  if (saved == FLAGS_SAVED) {
    now->eflags &= ~(uint64_t)(LOW_FLAGS | 1 << OVERFLOW_BIT);
    now->eflags |= (frame[3] >> 8 & LOW_FLAGS) | (frame[3] & 1) << OVERFLOW_BIT;
  }
  now->rsp += stack;
  now->rip = pc;
  ptrace(PTRACE_SETREGS, registers->tid, NULL, now);
}

void finish_instruction(struct registers *registers, size_t length, uint64_t flags) {
  general(registers)->rip += length;
  registers->general.eflags = flags;
  ptrace(PTRACE_SETREGS, registers->tid, NULL, &registers->general);
}

bool cpu_has_shadow_stack(pid_t tid) {
  enum { SHADOW_STACK_SET = 0x204 };
  uint64_t pointer;
  return ptrace(PTRACE_GETREGSET, tid, (long)SHADOW_STACK_SET, &(struct iovec){&pointer, sizeof pointer}) ==
         0;
}

long cpu_call_result(struct registers *registers) { return (long)general(registers)->rax; }

void cpu_call_arguments(struct registers *registers, uint64_t arguments[6]) {
  const struct user_regs_struct *now = general(registers);
  memcpy(arguments, (uint64_t[]){now->rdi, now->rsi, now->rdx, now->r10, now->r8, now->r9},
         6 * sizeof *arguments);
}

uint64_t cpu_stack_pointer(struct registers *registers) { return general(registers)->rsp; }

uint64_t cpu_thread_pointer(struct registers *registers) { return general(registers)->fs_base; }

uint64_t cpu_clone_flags(struct registers *registers) {
  long call = cpu_system_call(registers);
  return call == SYS_fork ? 0 : call == SYS_vfork ? CLONE_VM | CLONE_VFORK : general(registers)->rdi;
}

uint64_t cpu_restart_address(struct registers *registers) {
  enum { RESTARTSYS = 512, RESTARTNOINTR = 513, RESTARTNOHAND = 514, RESTART_RESTARTBLOCK = 516 };
  uint64_t error = -general(registers)->rax;
  bool restarts = (error >= RESTARTSYS && error <= RESTARTNOHAND) || error == RESTART_RESTARTBLOCK;
  return restarts && cpu_system_call(registers) >= 0 ? cpu_pc(registers) - 2 : 0;
}

bool cpu_is_system_call(const uint8_t *code) {
  return (code[0] == 0x0f && code[1] == 0x05) || (code[0] == 0xcd && code[1] == 0x80);
}

size_t cpu_repeating_length(const uint8_t *code) {
  static const uint8_t prefixes[] = {0xf2, 0xf3, 0x66, 0x67, 0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65};
  bool repeats = false;
  size_t at = 0;
  for (; at < CPU_LONGEST_INSTRUCTION - 2 && memchr(prefixes, code[at], sizeof prefixes); at++) {
    repeats |= code[at] == 0xf2 || code[at] == 0xf3;
  }
  if (code[at] >> 4 == 4) at++;
  bool works_on_strings = (code[at] >= 0xa4 && code[at] <= 0xa7) || (code[at] >= 0xaa && code[at] <= 0xaf);
  return repeats && works_on_strings ? at + 1 : 0;
}
