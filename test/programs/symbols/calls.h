static inline int clamp(int value, int limit) {
  int unused = limit * 2;
  (void)unused;
  if (value > limit) {
    int excess = value - limit;
    sink = excess;
    return limit;
  }
  return value;
}
