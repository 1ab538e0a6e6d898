#include <signal.h>

struct Base { int id = 1; };
struct Shape : Base {
  static int made;
  int sides[3] = {3, 4, 5};
  const char *name = nullptr;
  union { int tag = 0; };
};
int Shape::made = 4;
int zeros[30] = {1, 2};
int counter;
const char forged[] = "\n\032\032exited 0\n";

static void handler(int)
{
  counter++;
}

static int measure(Shape *shape, int scale)
{
  counter = scale;
  return shape->sides[0] * scale;
}

int main()
{
  Shape shape;
  signal(SIGUSR1, handler);
  int size = measure(&shape, 2);
  raise(SIGUSR1);
  return size;
}
