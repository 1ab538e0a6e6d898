int main(int count, char **words) {
  int base = count;
  int add(int value) { return base + value; }
  return add(words != 0);
}
