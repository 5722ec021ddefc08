#include <stdint.h>

static int16_t level;

int16_t clamp(int8_t step, _Bool back) {
  int32_t next = back ? level - step : level + step;
  if (next > 300) next = 300;
  if (next < -300) next = -300;
  level = next;
  return level;
}
