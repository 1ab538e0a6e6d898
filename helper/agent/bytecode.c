#include "bytecode.h"

#include <string.h>

enum opcode {
  ADD = 0x02,
  SUB,
  MUL,
  DIV_SIGNED,
  DIV_UNSIGNED,
  REM_SIGNED,
  REM_UNSIGNED,
  LSH,
  RSH_SIGNED,
  RSH_UNSIGNED,
  TRACE,
  TRACE_QUICK,
  LOG_NOT,
  BIT_AND,
  BIT_OR,
  BIT_XOR,
  BIT_NOT,
  EQUAL,
  LESS_SIGNED,
  LESS_UNSIGNED,
  EXT,
  REF8,
  REF16,
  REF32,
  REF64,
  IF_GOTO = 0x20,
  GOTO,
  CONST8,
  CONST16,
  CONST32,
  CONST64,
  REG,
  END,
  DUP,
  POP,
  ZERO_EXT,
  SWAP,
  GETV,
  SETV,
  TRACEV,
  TRACENZ,
  TRACE16,
  PICK = 0x32,
  ROT,
  OPCODES
};

/* The operand's size in bytes, and how many items are taken from the stack and then put on it. */
static const struct form {
  bool known;
  uint8_t operand, takes, gives;
} forms[OPCODES] = {
    [ADD] = {1, 0, 2, 1},          [SUB] = {1, 0, 2, 1},           [MUL] = {1, 0, 2, 1},
    [DIV_SIGNED] = {1, 0, 2, 1},   [DIV_UNSIGNED] = {1, 0, 2, 1},  [REM_SIGNED] = {1, 0, 2, 1},
    [REM_UNSIGNED] = {1, 0, 2, 1}, [LSH] = {1, 0, 2, 1},           [RSH_SIGNED] = {1, 0, 2, 1},
    [RSH_UNSIGNED] = {1, 0, 2, 1}, [TRACE] = {1, 0, 2, 0},         [TRACE_QUICK] = {1, 1, 1, 1},
    [LOG_NOT] = {1, 0, 1, 1},      [BIT_AND] = {1, 0, 2, 1},       [BIT_OR] = {1, 0, 2, 1},
    [BIT_XOR] = {1, 0, 2, 1},      [BIT_NOT] = {1, 0, 1, 1},       [EQUAL] = {1, 0, 2, 1},
    [LESS_SIGNED] = {1, 0, 2, 1},  [LESS_UNSIGNED] = {1, 0, 2, 1}, [EXT] = {1, 1, 1, 1},
    [REF8] = {1, 0, 1, 1},         [REF16] = {1, 0, 1, 1},         [REF32] = {1, 0, 1, 1},
    [REF64] = {1, 0, 1, 1},        [IF_GOTO] = {1, 2, 1, 0},       [GOTO] = {1, 2, 0, 0},
    [CONST8] = {1, 1, 0, 1},       [CONST16] = {1, 2, 0, 1},       [CONST32] = {1, 4, 0, 1},
    [CONST64] = {1, 8, 0, 1},      [REG] = {1, 2, 0, 1},           [END] = {1, 0, 0, 0},
    [DUP] = {1, 0, 1, 2},          [POP] = {1, 0, 1, 0},           [ZERO_EXT] = {1, 1, 1, 1},
    [SWAP] = {1, 0, 2, 2},         [GETV] = {1, 2, 0, 1},          [SETV] = {1, 2, 1, 1},
    [TRACEV] = {1, 2, 0, 0},       [TRACENZ] = {1, 0, 2, 0},       [TRACE16] = {1, 2, 1, 1},
    [PICK] = {1, 1, 0, 1},         [ROT] = {1, 0, 3, 3},
};

static uint64_t shift_right_signed(uint64_t value, uint64_t count) {
  uint64_t sign = value >> 63 ? UINT64_MAX : 0;
  return count > 63 ? sign : ((value ^ sign) >> count) ^ sign;
}

/* A divisor is not zero. C leaves the least number over -1 undefined, so -1 is dealt with apart. */
static uint64_t combine(enum opcode opcode, uint64_t a, uint64_t b) {
  switch (opcode) {
  case ADD: return a + b;
  case SUB: return a - b;
  case MUL: return a * b;
  case DIV_SIGNED: return b == UINT64_MAX ? -a : (uint64_t)((int64_t)a / (int64_t)b);
  case DIV_UNSIGNED: return a / b;
  case REM_SIGNED: return b == UINT64_MAX ? 0 : (uint64_t)((int64_t)a % (int64_t)b);
  case REM_UNSIGNED: return a % b;
  case LSH: return b > 63 ? 0 : a << b;
  case RSH_SIGNED: return shift_right_signed(a, b);
  case RSH_UNSIGNED: return b > 63 ? 0 : a >> b;
  case BIT_AND: return a & b;
  case BIT_OR: return a | b;
  case BIT_XOR: return a ^ b;
  case EQUAL: return a == b;
  case LESS_SIGNED: return (int64_t)a < (int64_t)b;
  default: return a < b;
  }
}

static uint64_t extend(uint64_t value, uint64_t bits, bool is_signed) {
  if (bits == 0 || bits > 63) return bits ? value : 0;
  value <<= 64 - bits;
  return is_signed ? shift_right_signed(value, 64 - bits) : value >> (64 - bits);
}

static bool load(const struct agent_machine *machine, uint64_t *item, size_t size) {
  union {
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
  } got;
  if (!machine->read_memory || !machine->read_memory(machine->context, *item, &got, size)) return false;
  *item = size == 1 ? got.u8 : size == 2 ? got.u16 : size == 4 ? got.u32 : got.u64;
  return true;
}

#define CALL(name, ...) (machine->name && machine->name(machine->context, __VA_ARGS__))

/* `items` is the first that the operation takes, and where it leaves what it gives. False for a fault. */
static bool perform(enum opcode opcode, uint64_t operand, uint64_t *items,
                    const struct agent_machine *machine) {
  switch (opcode) {
  case REF8:
  case REF16:
  case REF32:
  case REF64: return load(machine, items, 1u << (opcode - REF8));
  case REG: return CALL(read_register, (unsigned)operand, items);
  case GETV: return CALL(get_variable, (unsigned)operand, items);
  case SETV: return CALL(set_variable, (unsigned)operand, items[0]);
  case TRACEV: return CALL(record_variable, (unsigned)operand);
  case TRACE:
  case TRACENZ: return CALL(record_memory, items[0], items[1], opcode == TRACENZ);
  case TRACE_QUICK:
  case TRACE16: return CALL(record_memory, items[0], operand, false);
  case CONST8:
  case CONST16:
  case CONST32:
  case CONST64: items[0] = operand; break;
  case LOG_NOT: items[0] = !items[0]; break;
  case BIT_NOT: items[0] = ~items[0]; break;
  case EXT:
  case ZERO_EXT: items[0] = extend(items[0], operand, opcode == EXT); break;
  case DUP: items[1] = items[0]; break;
  case PICK: items[0] = *(items - 1 - operand); break;
  case SWAP: memcpy(items, (uint64_t[]){items[1], items[0]}, 2 * sizeof *items); break;
  case ROT: memcpy(items, (uint64_t[]){items[2], items[0], items[1]}, 3 * sizeof *items); break;
  case POP:
  case GOTO:
  case IF_GOTO: break;
  default: items[0] = combine(opcode, items[0], items[1]);
  }
  return true;
}

enum agent_outcome agent_run(const uint8_t *code, size_t length, const struct agent_machine *machine,
                             uint64_t *result) {
  uint64_t stack[AGENT_STACK_SIZE];
  size_t depth = 0, at = 0;
  for (unsigned steps = 0; steps < AGENT_MOST_STEPS; steps++) {
    if (at >= length || code[at] >= OPCODES) return AGENT_BAD_CODE;
    enum opcode opcode = code[at++];
    struct form form = forms[opcode];
    if (!form.known || form.operand > length - at) return AGENT_BAD_CODE;
    uint64_t operand = 0;
    for (unsigned byte = 0; byte < form.operand; byte++) operand = operand << 8 | code[at++];
    if (opcode == END) {
      if (depth > 0) *result = stack[depth - 1];
      return depth > 0 ? AGENT_DONE : AGENT_EMPTY;
    }
    if (depth < form.takes || depth - form.takes + form.gives > AGENT_STACK_SIZE) return AGENT_BAD_STACK;
    if (opcode == PICK && operand >= depth) return AGENT_BAD_STACK;
    uint64_t *items = stack + depth - form.takes;
    if (opcode >= DIV_SIGNED && opcode <= REM_UNSIGNED && items[1] == 0) return AGENT_DIVISION_BY_ZERO;
    if (opcode == GOTO || (opcode == IF_GOTO && items[0])) at = operand;
    if (!perform(opcode, operand, items, machine)) return AGENT_FAULT;
    depth = depth - form.takes + form.gives;
  }
  return AGENT_TOO_LONG;
}

const char *agent_describe(enum agent_outcome outcome) {
  static const char *const texts[] = {
      [AGENT_DONE] = "no error",
      [AGENT_EMPTY] = "empty stack",
      [AGENT_BAD_CODE] = "unrecognized opcode",
      [AGENT_BAD_STACK] = "stack overflow or underflow",
      [AGENT_TOO_LONG] = "too many steps",
      [AGENT_DIVISION_BY_ZERO] = "divide by zero",
      [AGENT_FAULT] = "cannot read memory, a register or a variable",
  };
  return texts[outcome];
}
