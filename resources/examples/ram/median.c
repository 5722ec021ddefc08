// The median of nine pseudo-random numbers, by insertion sort.
#include <stdint.h>

uint32_t median(uint32_t a, uint32_t b) {
  int32_t items[9];
  for (int i = 0; i < 9; i++) {
    a = a * 1664525u + b;
    int32_t item = (int32_t)a >> 8;
    int j = i;
    for (; j > 0 && items[j - 1] > item; j--) items[j] = items[j - 1];
    items[j] = item;
  }
  return (uint32_t)items[4];
}
