/*
 * For each type T: make_T returns the global T_value; take_T, with integers and doubles around it, and
 * take_T_late, with the registers used up, return whether all their arguments were right.
 */
#include <stdarg.h>
#include <stdint.h>

typedef long double ldouble;
typedef __int128 wide;
typedef _Complex float cfloat;
typedef _Complex double cdouble;
typedef _Complex long double cldouble;
typedef __float128 quad;
typedef signed char tiny;
typedef float vec4 __attribute__((vector_size(16)));
typedef struct { float a, b, c; } floats;
typedef struct { double a; int b; } mixed;
typedef struct { float a; int b; float c; } merged;
typedef struct { long a, b; } pair;
typedef struct { long a, b, c; } large;
typedef struct { long double a; } boxed;
typedef struct { char a[3]; } chars;
typedef struct { float a; unsigned b : 5; } bits;
typedef struct __attribute__((packed)) { char a; int b; } packed;
typedef union { long double a; long b; } either;

#define TYPE(T, same, ...)                                                                          \
  T T##_value = __VA_ARGS__;                                                                        \
  static int is_##T(T x) { T y = T##_value; return same; }                                          \
  T make_##T(void) { return T##_value; }                                                            \
  int check_##T(void) { return is_##T(make_##T()); }                                                \
  int take_##T(long a, double b, T x, long c, double d) {                                           \
    return a == 1 && b == 2 && is_##T(x) && c == 3 && d == 4;                                       \
  }                                                                                                 \
  int take_##T##_late(long a, long b, long c, long d, long e, long f, long g, double h, double i,   \
                      double j, double k, double l, double m, double n, T x, long o, double p) {    \
    return g == 7 && n == 7 && is_##T(x) && o == 8 && p == 9 &&                                     \
           (uintptr_t)__builtin_frame_address(0) % 16 == 0;                                         \
  }

TYPE(tiny, x == y, -5)
TYPE(float, x == y, 1.5f)
TYPE(ldouble, x == y, 1.1L)
TYPE(wide, x == y, (wide)0x1234 << 70 | 9)
TYPE(quad, x == y, 1.1Q)
TYPE(cfloat, x == y, 1.5f + 2.5fi)
TYPE(cdouble, x == y, 1.5 + 2.5i)
TYPE(cldouble, x == y, 1.1L + 2.2Li)
TYPE(vec4, x[0] == y[0] && x[3] == y[3], {1, 2, 3, 4})
TYPE(floats, x.a == y.a && x.b == y.b && x.c == y.c, {1, 2, 3})
TYPE(mixed, x.a == y.a && x.b == y.b, {1.5, 2})
TYPE(merged, x.a == y.a && x.b == y.b && x.c == y.c, {1, 2, 3})
TYPE(pair, x.a == y.a && x.b == y.b, {5, 6})
TYPE(large, x.a == y.a && x.c == y.c, {5, 6, 7})
TYPE(boxed, x.a == y.a, {1.1L})
TYPE(chars, x.a[0] == y.a[0] && x.a[2] == y.a[2], {{1, 2, 3}})
TYPE(bits, x.a == y.a && x.b == y.b, {1.5f, 19})
TYPE(packed, x.a == y.a && x.b == y.b, {1, 70000})
TYPE(either, x.a == y.a, {1.1L})

double sum(int count, ...) {
  va_list rest;
  va_start(rest, count);
  double total = 0;
  while (count-- > 0) total += va_arg(rest, double);
  return total;
}

int main(void) { return 0; }
