int blue_count = 22;

int blue(int number) {
  int twice = 2 * number;
  return twice + blue_count;
}
