// The greatest common divisor, by subtraction. Neither input may be zero.
#include <stdint.h>

uint32_t gcd(uint32_t a, uint32_t b) {
  uint32_t x = a, y = b;
  while (x != y) {
    if (x > y) x -= y;
    else y -= x;
  }
  return x;
}
