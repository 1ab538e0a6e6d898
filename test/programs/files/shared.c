int version = NUMBER;

int get(void) { return version; }
