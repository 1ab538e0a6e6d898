#include <complex.h>
#include <stdlib.h>
#include <wchar.h>

typedef char bytes4 __attribute__((vector_size(4)));

struct shape {
  int sides;
  union {
    int radius;
    struct {
      short width, height;
    };
  };
};

char text[] = "hello\0wide world\0\0end";
char latin[] = "caf\xe9 \xb1";
char ebcdic[] = "\xc8\x85\x93\x93\x96\x25";
wchar_t wide[] = L"naïve";
int numbers[40] = {1, 2, 3, 2, 1};
int spare[40];
bytes4 lanes = {65, 66, 67, 68};
struct shape square = {4, {9}};
double complex turn = 1.5 + 2 * I;
_Decimal64 price = 1.50dd;

static inline int checked(int number) {
  if (number < 0)
    abort();
  return number * number;
}

int area(int side) {
  int total = 0;
  for (int row = 0; row < side; row++)

    total += side;
  return total + checked(side);
}

int varying(int count) {
  struct {
    char tag;
    int items[count];
    int last;
  } record;
  int grid[2][count];
  for (int index = 0; index < count; index++)
    record.items[index] = grid[0][index] = grid[1][index] = index * 2;
  record.tag = 'r';
  record.last = 7;
  return record.last + grid[1][0]; /* filled */
}

int main(int argc, char **argv) {
  (void)argv;
  return varying(3) + area(argc) == 0;
}
