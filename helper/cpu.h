/* All that the helper knows about the CPU. The files of x86_64/ implement this. */
#pragma once

#include "base.h"

#include <signal.h>

enum { CPU_BREAKPOINT_SIZE = 1, CPU_LONGEST_INSTRUCTION = 15, CPU_LARGEST_REGISTER = 32 };

extern const uint8_t cpu_breakpoint[CPU_BREAKPOINT_SIZE];

/* Registers go by their numbers in the target description. The general ones, which are cheap, come first. */
void cpu_describe(struct buffer *xml);
size_t cpu_register_count(void);
size_t cpu_general_register_count(void);
size_t cpu_register_size(size_t number);
/* The frame pointer, stack pointer and pc. */
extern const size_t cpu_frame_registers[3];

/* A stopped thread's registers, each group fetched when it is first needed. */
struct registers;

struct registers *registers_new(pid_t tid);
void registers_free(struct registers *registers);
/* For when the thread runs. */
void registers_forget(struct registers *registers);
bool registers_read(struct registers *registers, size_t number, uint8_t *value);
bool registers_write(struct registers *registers, size_t number, const uint8_t *value);

/* Zero if the thread is gone. */
uint64_t cpu_pc(struct registers *registers);
void cpu_set_pc(struct registers *registers, uint64_t pc);
uint64_t cpu_stack_pointer(struct registers *registers);
uint64_t cpu_thread_pointer(struct registers *registers);
/* From that pointer to the address of the thread's vector of thread-local blocks. */
enum { CPU_THREAD_VECTOR_OFFSET = 8 };

enum trap {
  TRAP_IS_BREAKPOINT,
  TRAP_IS_STEP,
  TRAP_IS_STEP_INTO_HANDLER,
  TRAP_IS_DEBUG_REGISTER,
  TRAP_IS_OTHER
};

enum trap cpu_trap_kind(const siginfo_t *info);
/* The address of the breakpoint instruction that has just trapped. */
uint64_t cpu_trapped_at(struct registers *registers);

/* The system call that the thread is in, or -1. */
long cpu_system_call(struct registers *registers);
/* For a thread in fork, vfork, clone or clone3. For clone3 it gives the address of the flags. */
uint64_t cpu_clone_flags(struct registers *registers);
/* If the kernel is going to restart an interrupted system call, its instruction's address. Otherwise zero. */
uint64_t cpu_restart_address(struct registers *registers);

/* These look at CPU_LONGEST_INSTRUCTION bytes of code. */
bool cpu_is_system_call(const uint8_t *code);
/* The length of an instruction that takes many single steps to get past. Zero for any other. */
size_t cpu_repeating_length(const uint8_t *code);
/* How many bytes of memory an instruction reads or writes. For rare vector instructions it may be too many.
 */
size_t cpu_access_width(const uint8_t *code);

/* A plain instruction that only stores to one place, which the helper can do for a thread. */
struct store {
  size_t length, width;
  int operation;
  uint64_t operand, flags;
};

/* False for any other instruction. */
bool cpu_decode_store(struct registers *registers, const uint8_t *code, struct store *store);
/* Whether it needs the old value. */
bool cpu_store_reads(const struct store *store);
/* Gives the new value, and notes the flags that go with it. */
uint64_t cpu_store_result(struct store *store, uint64_t old);
void cpu_finish_store(struct registers *registers, const struct store *store);

/* For making a thread run a system call. With `entered` it is at another's entry, which this one displaces.
 */
extern const uint8_t cpu_call_instruction[2];
void registers_save(struct registers *registers);
void registers_restore(struct registers *registers);
void cpu_prepare_call(struct registers *registers, uint64_t site, long number, const uint64_t arguments[6],
                      bool entered);
long cpu_call_result(struct registers *registers);
void cpu_call_arguments(struct registers *registers, uint64_t arguments[6]);

/* For patches. What one saves of a thread's registers is at the stack pointer. */
enum { CPU_JUMP_SIZE = 5, CPU_PATCH_FRAME_WORDS = 4 };
enum patch_frame { NOTHING_SAVED, REGISTERS_SAVED, FLAGS_SAVED };
void cpu_leave_patch(struct registers *registers, const uint64_t frame[CPU_PATCH_FRAME_WORDS],
                     enum patch_frame saved, uint64_t stack, uint64_t pc);
/* It would catch a patch's imitation of a call. */
bool cpu_has_shadow_stack(pid_t tid);

/* Numbered as in the protocol's Z packets. */
enum access { ACCESS_EXECUTE = 1, ACCESS_WRITE, ACCESS_READ, ACCESS_ANY };
enum { CPU_DEBUG_SLOTS = 4, CPU_WIDEST_DEBUG_SLOT = 8 };
#define CPU_DEBUG_ADDRESS_LIMIT UINT64_C(0x7ffffffff000)

/* A debug register. It is off if `length` is zero. */
struct debug_slot {
  uint64_t address;
  unsigned length;
  enum access access;
};

void cpu_set_debug_slots(pid_t tid, const struct debug_slot slots[CPU_DEBUG_SLOTS]);
/* A bit for each slot that has fired since the last call. */
unsigned cpu_take_debug_hits(pid_t tid);
