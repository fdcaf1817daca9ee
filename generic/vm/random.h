/* A world's random numbers: xoshiro256**, which a seed repeats exactly on any platform. */
#ifndef MOO_RANDOM_H
#define MOO_RANDOM_H

#include "value/base.h"

/* All zeroes is a generator that seeds itself when it is first used. */
typedef struct {
    uint64_t state[4];
    bool is_seeded;
} Random;

void random_seed(Random *random, uint64_t seed);
uint64_t random_next(Random *random);

#endif
