#include <stdint.h>

uint8_t crc(uint8_t value, uint8_t data) {
  value ^= data;
  for (int i = 0; i < 8; i++) value = value & 0x80 ? (value << 1) ^ 7 : value << 1;
  return value;
}
