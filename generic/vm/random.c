#include "vm/random.h"

#include "value/platform.h"

void random_seed(Random *random, uint64_t seed)
{
    /* SplitMix64 spreads the seed, so that the state is never all zeroes. */
    for (int i = 0; i < 4; i++) {
        uint64_t mixed = seed += 0x9E3779B97F4A7C15U;
        mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
        mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
        random->state[i] = mixed ^ mixed >> 31;
    }
    random->is_seeded = true;
}

static uint64_t rotated(uint64_t bits, int distance)
{
    return bits << distance | bits >> (64 - distance);
}

uint64_t random_next(Random *random)
{
    if (!random->is_seeded) {
        random_seed(random, (uint64_t)(platform_steady_seconds() * 1e9) ^ (uintptr_t)random << 16);
    }
    uint64_t *const state = random->state;
    const uint64_t result = rotated(state[1] * 5, 7) * 9;
    const uint64_t carried = state[1] << 17;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= carried;
    state[3] = rotated(state[3], 45);
    return result;
}
