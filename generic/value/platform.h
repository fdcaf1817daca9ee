/* What differs by platform; unix/ and win/ each implement it. */
#ifndef MOO_PLATFORM_H
#define MOO_PLATFORM_H

/* Seconds on a clock that nobody can set. */
double platform_steady_seconds(void);

#endif
