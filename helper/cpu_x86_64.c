#include "cpu.h"

#if !defined(__x86_64__) || !defined(__linux__)
#error "native debugging needs Linux on x86-64"
#endif

#include <cpuid.h>
#include <elf.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ptrace.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <sys/user.h>

const uint8_t cpu_breakpoint[CPU_BREAKPOINT_SIZE] = {0xcc};
const uint8_t cpu_call_instruction[2] = {0x0f, 0x05};
const size_t cpu_frame_registers[3] = {6, 7, 16};

/* Where a register lives: a component of the XSAVE area, by its number there, or user_regs_struct. */
enum area { X87 = 0, SSE = 1, AVX = 2, MASKS = 5, ZMM_HIGH = 6, ZMM_UPPER_16 = 7, KEYS = 9, GENERAL = 63 };
enum feature { CORE, LINUX, SEGMENTS, FEATURE_SSE, FEATURE_AVX, AVX512, PKEYS };

/* Places in the XSAVE area that are the same on every CPU. */
enum { STATUS_WORD = 2, TAG_BYTE = 4, X87_STACK = 32, LEGACY_SIZE = 512, COMPONENTS_IN_USE = 512 };

struct definition {
  char name[12];
  const char *type, *group;
  enum feature feature;
  enum area area;
  /* The kernel may keep fewer bytes than the protocol shows. */
  size_t size, stored_size, offset;
};

static struct {
  struct definition registers[160];
  size_t count, general_count, xsave_size;
  bool has_xsave;
} cpu;

struct registers {
  pid_t tid;
  bool have_general;
  struct user_regs_struct general, saved;
  uint8_t *xsave;
  /* Zero until it is fetched. */
  size_t xsave_size;
};

static void define(struct definition definition) {
  if (definition.stored_size == 0) definition.stored_size = definition.size;
  cpu.registers[cpu.count++] = definition;
}

static void define_run(const char *pattern, int first, int count, size_t stride, struct definition model) {
  for (int index = 0; index < count; index++, model.offset += stride) {
    snprintf(model.name, sizeof model.name, pattern, first + index);
    define(model);
  }
}

#define GENERAL_REGISTER(name, type, feature, size)                                                          \
  { #name, type, NULL, feature, GENERAL, size, 0, offsetof(struct user_regs_struct, name) }
#define QUAD(name) GENERAL_REGISTER(name, "int64", CORE, 8)
#define SEGMENT(name) GENERAL_REGISTER(name, "int32", CORE, 4)
#define X87_CONTROL(name, stored_size, offset)                                                               \
  { name, "int", "float", CORE, X87, 4, stored_size, offset }

static const struct definition general_registers[] = {
    QUAD(rax),
    QUAD(rbx),
    QUAD(rcx),
    QUAD(rdx),
    QUAD(rsi),
    QUAD(rdi),
    GENERAL_REGISTER(rbp, "data_ptr", CORE, 8),
    GENERAL_REGISTER(rsp, "data_ptr", CORE, 8),
    QUAD(r8),
    QUAD(r9),
    QUAD(r10),
    QUAD(r11),
    QUAD(r12),
    QUAD(r13),
    QUAD(r14),
    QUAD(r15),
    GENERAL_REGISTER(rip, "code_ptr", CORE, 8),
    GENERAL_REGISTER(eflags, "i386_eflags", CORE, 4),
    SEGMENT(cs),
    SEGMENT(ss),
    SEGMENT(ds),
    SEGMENT(es),
    SEGMENT(fs),
    SEGMENT(gs),
    GENERAL_REGISTER(orig_rax, "int", LINUX, 8),
    GENERAL_REGISTER(fs_base, "int", SEGMENTS, 8),
    GENERAL_REGISTER(gs_base, "int", SEGMENTS, 8),
};

static const struct definition x87_control_registers[] = {
    X87_CONTROL("fctrl", 2, 0),       X87_CONTROL("fstat", 2, STATUS_WORD),
    X87_CONTROL("ftag", 1, TAG_BYTE), X87_CONTROL("fiseg", 4, 12),
    X87_CONTROL("fioff", 4, 8),       X87_CONTROL("foseg", 4, 20),
    X87_CONTROL("fooff", 4, 16),      X87_CONTROL("fop", 2, 6),
};

/* Intel and AMD lay the components out differently, so the CPU is asked. */
static struct definition in_component(enum area area, size_t skip, enum feature feature, const char *type,
                                      size_t size) {
  unsigned length, offset, unused_c, unused_d;
  __cpuid_count(0xd, area, length, offset, unused_c, unused_d);
  if (offset + length > cpu.xsave_size) cpu.xsave_size = offset + length;
  return (struct definition){"", type, NULL, feature, area, size, 0, offset + skip};
}

static void define_extensions(void) {
  unsigned a, b, c, d, enabled;
  __cpuid(1, a, b, c, d);
  cpu.has_xsave = c & bit_OSXSAVE;
  cpu.xsave_size = LEGACY_SIZE;
  if (!cpu.has_xsave) return;
  __cpuid_count(0xd, 0, a, b, c, d);
  cpu.xsave_size = c;
  __asm__("xgetbv" : "=a"(enabled), "=d"(d) : "c"(0));
  if (enabled >> AVX & 1) define_run("ymm%dh", 0, 16, 16, in_component(AVX, 0, FEATURE_AVX, "uint128", 16));
  if (enabled >> ZMM_UPPER_16 & 1) {
    define_run("xmm%d", 16, 16, 64, in_component(ZMM_UPPER_16, 0, AVX512, "vec128", 16));
    define_run("ymm%dh", 16, 16, 64, in_component(ZMM_UPPER_16, 16, AVX512, "uint128", 16));
    define_run("k%d", 0, 8, 8, in_component(MASKS, 0, AVX512, "uint64", 8));
    define_run("zmm%dh", 0, 16, 32, in_component(ZMM_HIGH, 0, AVX512, "v2ui128", 32));
    define_run("zmm%dh", 16, 16, 64, in_component(ZMM_UPPER_16, 32, AVX512, "v2ui128", 32));
  }
  if (enabled >> KEYS & 1) define_run("pkru", 0, 1, 0, in_component(KEYS, 0, PKEYS, "uint32", 4));
}

__attribute__((constructor)) static void define_registers(void) {
  for (size_t index = 0; index < COUNT(general_registers); index++) define(general_registers[index]);
  cpu.general_count = cpu.count;
  define_run("st%d", 0, 8, 16, (struct definition){"", "i387_ext", NULL, CORE, X87, 10, 0, X87_STACK});
  for (size_t index = 0; index < COUNT(x87_control_registers); index++) define(x87_control_registers[index]);
  define_run("xmm%d", 0, 16, 16, (struct definition){"", "vec128", NULL, FEATURE_SSE, SSE, 16, 0, 160});
  define((struct definition){"mxcsr", "i386_mxcsr", "vector", FEATURE_SSE, SSE, 4, 0, 24});
  define_extensions();
}

/* `bits` names each bit from the lowest up, with "-" for one that is not shown. */
static void describe_flags(struct buffer *xml, const char *type, const char *bits) {
  buffer_format(xml, "<flags id='%s' size='4'>", type);
  for (int bit = 0; *bits; bit++) {
    int length = (int)strcspn(bits, " ");
    if (*bits != '-') buffer_format(xml, "<field name='%.*s' start='%d' end='%d'/>", length, bits, bit, bit);
    bits += length + (bits[length] == ' ');
  }
  buffer_text(xml, "</flags>");
}

static void describe_vectors(struct buffer *xml) {
  static const struct {
    const char *id, *element, *word;
    int count;
  } lanes[] = {
      {"v8bf16", "bfloat16", "bfloat16", 8}, {"v8h", "ieee_half", "half", 8},
      {"v4f", "ieee_single", "float", 4},    {"v2d", "ieee_double", "double", 2},
      {"v16i8", "int8", "int8", 16},         {"v8i16", "int16", "int16", 8},
      {"v4i32", "int32", "int32", 4},        {"v2i64", "int64", "int64", 2},
  };
  for (size_t at = 0; at < COUNT(lanes); at++) {
    buffer_format(xml, "<vector id='%s' type='%s' count='%d'/>", lanes[at].id, lanes[at].element,
                  lanes[at].count);
  }
  buffer_text(xml, "<vector id='v2ui128' type='uint128' count='2'/><union id='vec128'>");
  for (size_t at = 0; at < COUNT(lanes); at++) {
    buffer_format(xml, "<field name='v%d_%s' type='%s'/>", lanes[at].count, lanes[at].word, lanes[at].id);
  }
  buffer_text(xml, "<field name='uint128' type='uint128'/></union>");
}

static void describe_feature(struct buffer *xml, enum feature feature) {
  static const char *const names[] = {"core", "linux", "segments", "sse", "avx", "avx512", "pkeys"};
  size_t start = xml->length;
  buffer_format(xml, "<feature name='org.gnu.gdb.i386.%s'>", names[feature]);
  if (feature == CORE)
    describe_flags(xml, "i386_eflags", "CF - PF - AF - ZF SF TF IF DF OF - - NT - RF VM AC VIF VIP ID");
  if (feature == FEATURE_SSE)
    describe_flags(xml, "i386_mxcsr", "IE DE ZE OE UE PE DAZ IM DM ZM OM UM PM - - FZ");
  if (feature == FEATURE_SSE || feature == AVX512) describe_vectors(xml);
  bool present = false;
  for (size_t number = 0; number < cpu.count; number++) {
    const struct definition *each = &cpu.registers[number];
    if (each->feature != feature) continue;
    present = true;
    buffer_format(xml, "<reg name='%s' bitsize='%zu' type='%s' regnum='%zu'", each->name, each->size * 8,
                  each->type, number);
    if (each->group) buffer_format(xml, " group='%s'", each->group);
    buffer_text(xml, "/>");
  }
  buffer_text(xml, "</feature>");
  if (!present) xml->length = start;
}

void cpu_describe(struct buffer *xml) {
  buffer_text(xml, "<target><architecture>i386:x86-64</architecture><osabi>GNU/Linux</osabi>");
  for (enum feature feature = CORE; feature <= PKEYS; feature++) describe_feature(xml, feature);
  buffer_text(xml, "</target>");
}

size_t cpu_register_count(void) { return cpu.count; }
size_t cpu_general_register_count(void) { return cpu.general_count; }
size_t cpu_register_size(size_t number) { return cpu.registers[number].size; }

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
