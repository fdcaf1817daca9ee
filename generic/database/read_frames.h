/* What a forked task and each frame of a suspended one have in common in a database. */
#ifndef MOO_READ_FRAMES_H
#define MOO_READ_FRAMES_H

#include "database/read_lines.h"

enum {
    OBSOLETE_LINES = 4
};

/* The numbers on the line that describes a frame. */
typedef enum {
    FRAME_RECEIVER = 0,
    FRAME_PLAYER = 3,
    FRAME_PROGRAMMER = 5,
    FRAME_LOCATION = 6,
    FRAME_DEBUG = 8,
    FRAME_NUMBERS
} FrameNumber;

void line_reader_enter_task(LineReader *reader, int64_t id);
void read_frame_numbers(LineReader *reader, int64_t numbers[FRAME_NUMBERS]);

/* Gives the value back, having failed unless a verb could be on it. */
Value frame_location_of(LineReader *reader, TAKEN Value value);

/* A list of {name, value}, or of {name} where `read_one` gives TYPE_NONE. */
Value read_frame_variables(LineReader *reader, Value (*read_one)(void *data), void *data);

#endif
