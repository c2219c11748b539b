/* The core for x86-64 with AVX2, POPCNT and BMI2. The build gives this file those flags. */
#include "cpu/core.h"

const tfvs_core tfvs_avx2_core = CORE_NAMED("avx2");
