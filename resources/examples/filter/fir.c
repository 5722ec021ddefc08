// A low-pass filter of 32 taps. Each call takes one sample and gives one.
#include <stdint.h>

#define TAPS 32

static const int16_t taps[TAPS] = {
  -21, -60, -84, -52, 78, 273, 387, 221, -301, -974, -1305, -731, 1017, 3642, 6306, 7987,
  7987, 6306, 3642, 1017, -731, -1305, -974, -301, 221, 387, 273, 78, -52, -84, -60, -21};
static int16_t history[TAPS];
static uint8_t newest;

int32_t fir(int16_t sample) {
  newest = (newest + 1) & (TAPS - 1);
  history[newest] = sample;
  int32_t sum = 0;
  for (int i = 0; i < TAPS; i++) {
#pragma HLS unroll off
    int16_t earlier = history[(newest - i) & (TAPS - 1)];
    sum += taps[i] * earlier;
  }
  return sum >> 15;
}
