struct inner { char tag; long wide; };
union either { struct inner pair; short small; };
struct holes {
  char first;
  int flag : 1;
  int mode : 5;
  double real;
  struct inner nested;
  union { int number; char bytes[20]; } choice;
  struct inner *link;
  enum { OFF, ON } state;
  char last;
};
typedef struct holes holes_t;
typedef struct { int x; } point;
typedef enum colour { RED, GREEN } colour_t;
typedef int (*handler)(int);

holes_t whole;
union either either;
static point origin;
colour_t colour = GREEN;
__thread int own;
const char *const words[2] = {"a", "b"};

static int twice(int n) { return 2 * n; }
handler current = twice;

int walk(int from, long to) {
  static int calls;
  register int sum = 0;
  for (int at = from; at < to; at++) sum += current(at);
done:
  return sum + calls++ + origin.x;
}

int main(void) { return walk(1, 4) == 0; }
