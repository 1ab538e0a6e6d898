#include <stdio.h>

static int square(int side)
{
  int area = side * side;
  area += 100;
  return area;
}

int main(void)
{
  int total = 3;
  total += square(7);
  printf("total is %d\n", total);
  return 0;
}
