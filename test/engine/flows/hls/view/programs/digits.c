#include <stdint.h>

uint32_t digits(uint32_t number, uint8_t base) {
  uint32_t sum = 0;
  for (uint32_t by = base + 2; number != 0; number /= by) sum += number % by;
  return sum;
}
