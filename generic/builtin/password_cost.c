#include "builtin/password_cost.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    LONGEST_KEY = 511, /* libxcrypt refuses more at once */
    MOST_ROUNDS = 1000000,
    DIGIT_BITS = 6,
    SMALL_NUMBERS = 48 /* that yescrypt spells with one digit */
};

/* Each function gets what follows its method's prefix. */
typedef double CostProc(const char *rest, double key_bytes);

/* A number in base 64, the lowest digit first; infinity if it is none. */
static double read_digits(const char *at, int count)
{
    static const char digits[] = "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    double number = strspn(at, digits) >= (size_t)count ? 0.0 : HUGE_VAL;
    for (int i = 0; i < count && isfinite(number); i++) {
        number += ldexp((double)(strchr(digits, at[i]) - digits), DIGIT_BITS * i);
    }
    return number;
}

static double read_rounds(const char *at)
{
    const unsigned long long rounds = strtoull(at, NULL, 10);
    return rounds > MOST_ROUNDS ? HUGE_VAL : (double)rounds;
}

static double named_rounds(const char *at, double usual)
{
    static const char label[] = "rounds=";
    return strncmp(at, label, strlen(label)) == 0 ? read_rounds(at + strlen(label)) : usual;
}

/* Every round hashes the key about twice. */
static double sha_cost(const char *rest, double key_bytes)
{
    return named_rounds(rest, 5000) * (0.4 + 0.006 * key_bytes);
}

static double sha1_cost(const char *rest, double key_bytes)
{
    return read_rounds(rest) * (1.2 + 0.003 * key_bytes);
}

static double sun_md5_cost(const char *rest, double key_bytes)
{
    (void)key_bytes;
    return (4096 + named_rounds(rest + (rest[0] != '\0'), 0)) * 1.8;
}

static double bcrypt_cost(const char *rest, double key_bytes)
{
    (void)key_bytes;
    return 60.0 * exp2(read_rounds(rest));
}

static double extended_des_cost(const char *rest, double key_bytes)
{
    (void)key_bytes;
    const double count = read_digits(rest, 4);
    return !isfinite(count) ? 0.0 : count > MOST_ROUNDS ? HUGE_VAL : 0.3 * count;
}

/* A block is 128 bytes. Each lane of them is also filled and read by a slower hash. */
static double blocks_cost(double log_blocks, double lanes)
{
    return isfinite(log_blocks) ? (exp2(log_blocks) + 32.0) * lanes : HUGE_VAL;
}

static double scrypt_cost(const char *rest, double key_bytes)
{
    (void)key_bytes;
    return strlen(rest) < 11
               ? 0.0
               : blocks_cost(read_digits(rest, 1), fmax(read_digits(rest + 1, 5), 1.0) *
                                                       fmax(read_digits(rest + 6, 5), 1.0));
}

/* Only the usual form is known: a digit each for the flavor, N and r, and no other parameter. */
static double yescrypt_cost(const char *rest, double key_bytes)
{
    (void)key_bytes;
    for (int i = 0; i < 3; i++) {
        if (read_digits(rest + i, 1) >= SMALL_NUMBERS) {
            return HUGE_VAL;
        }
    }
    return rest[3] != '$'
               ? HUGE_VAL
               : blocks_cost(read_digits(rest + 1, 1) + 1.0, read_digits(rest + 2, 1) + 1.0);
}

static double fixed_cost(const char *rest, double key_bytes)
{
    (void)rest;
    return 10.0 + 4.0 * key_bytes;
}

double password_cost(const char *salt, Tcl_Size key_bytes)
{
    static const struct {
        const char *prefix;
        CostProc *cost;
    } methods[] = {{"$1$", fixed_cost},     {"$2a$", bcrypt_cost},   {"$2b$", bcrypt_cost},
                   {"$2x$", bcrypt_cost},   {"$2y$", bcrypt_cost},   {"$3$", fixed_cost},
                   {"$5$", sha_cost},       {"$6$", sha_cost},       {"$7$", scrypt_cost},
                   {"$gy$", yescrypt_cost}, {"$md5", sun_md5_cost},  {"$sha1$", sha1_cost},
                   {"$y$", yescrypt_cost},  {"_", extended_des_cost}};
    const double hashed = key_bytes > LONGEST_KEY ? 0.0 : (double)key_bytes;
    for (int i = 0; i < (int)COUNT_OF(methods); i++) {
        const size_t size = strlen(methods[i].prefix);
        if (strncmp(salt, methods[i].prefix, size) == 0) {
            return methods[i].cost(salt + size, hashed);
        }
    }
    return salt[0] == '$' ? HUGE_VAL : fixed_cost(salt, hashed);
}
