/* The checks that the functions on objects share. Each gives false or NULL with a fault. */
#ifndef MOO_ACCESS_H
#define MOO_ACCESS_H

#include "server/server.h"

static inline World *access_world(const Call *call)
{
    return call->task->machine->world;
}

static inline ObjectId access_programmer(const Call *call)
{
    return call->task->frame->programmer;
}

static inline bool access_is_wizard(const Call *call)
{
    return world_is_wizard(access_world(call), access_programmer(call));
}

/* Whether the programmer is `who` or a wizard. */
static inline bool access_acts_for(const Call *call, ObjectId who)
{
    return access_programmer(call) == who || access_is_wizard(call);
}

static inline bool access_allows(const Call *call, const Object *object, ObjectFlag flag)
{
    return (object->flags & flag) != 0 || access_acts_for(call, object->owner);
}

/* The name of the function being called, as a string. */
Value access_function_name(const Call *call);

/* E_PERM, about `subject`, unless `is_allowed`. */
bool access_check(const Call *call, bool is_allowed, Value subject);

bool access_needs_wizard(const Call *call);
bool access_needs_programmer(const Call *call);

/* E_TYPE for what is not an object's number. */
bool access_has_number(const Call *call, Value value);

/* The same, but a waif or an anonymous object passes too. */
bool access_is_object(const Call *call, Value value);

/* As access_has_number, and then `if_invalid` for an invalid object. */
const Object *access_object_or(const Call *call, Value value, ErrorCode if_invalid);

static inline const Object *access_object(const Call *call, Value value)
{
    return access_object_or(call, value, E_INVARG);
}

/* These two are for the functions that take an anonymous object too. A waif is invalid. */
const Object *access_any_object_or(const Call *call, Value value, ErrorCode if_invalid);

static inline const Object *access_any_object(const Call *call, Value value)
{
    return access_any_object_or(call, value, E_INVARG);
}

/* The first argument, which may be anonymous, if the programmer may read it. */
const Object *access_readable(const Call *call);

/* The first argument, which the programmer must have that right to, by its flag or as its owner. */
const Object *access_permitted(const Call *call, ObjectFlag flag);

/* The connection of the first argument, who must be the programmer unless that is a wizard. */
Connection *access_connection(const Call *call);

/* Whether a value is an object or a list of them. */
bool access_are_objects(Value value);

/* Whether a list's elements are just those of a signature's letters. */
bool access_has_shape(const List *list, const char *letters);

/* Turns letters such as "rw" into bits, the first of `known` being 1; E_INVARG for any other. */
bool access_parse_flags(const Call *call, Value text, const char *known, unsigned *flags);
Value access_spell_flags(unsigned flags, const char *known);

#endif
