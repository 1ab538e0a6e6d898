int red_count = 11;

int red(int number) {
  return number + red_count;
}
