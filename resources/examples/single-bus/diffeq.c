// Euler steps for y'' + 3xy' + 3y = 0, in wrapping integers.
#include <stdint.h>

uint32_t diffeq(uint32_t a, uint32_t b) {
  uint32_t x = 0, y = 1, u = 2;
  while (x < b) {
    uint32_t next_u = u - 3 * x * u * a - 3 * y * a;
    y += u * a;
    u = next_u;
    x += a;
  }
  return y ^ u;
}
