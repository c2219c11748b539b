/* The core for any CPU, and the choice between the paths. */
#include "cpu/core.h"

static const tfvs_core portable_core = CORE_NAMED("portable");
extern const tfvs_core tfvs_avx2_core;

const tfvs_core *tfvs_select(bool portable) {
#ifdef TFVS_HAVE_AVX2
    if (!portable && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt") &&
        __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
        return &tfvs_avx2_core;
#endif
    (void)portable;
    return &portable_core;
}
