#include "layout.h"

#include <cpuid.h>
#include <stdio.h>
#include <string.h>
#include <sys/user.h>

struct layout cpu;
const size_t cpu_frame_registers[3] = {6, 7, 16};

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
