/* The patterns that were compiled last. A build without PCRE2 has this much of matcher.h. */
#ifndef MOO_CACHE_H
#define MOO_CACHE_H

#include "value/value.h"

/* A NULL one is empty. */
typedef struct PatternCache PatternCache;

void pattern_cache_free(TAKEN PatternCache *cache);

/* A list of {source, hits} for its Perl patterns. Only a build with PCRE2 has this. */
Value pattern_cache_perl_hits(const PatternCache *cache);

#endif
