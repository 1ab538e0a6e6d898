#define FROM_HEADER 7
#define TWICE(x) ((x) + (x))
