#include "pattern/cache.h"

#ifdef HAVE_PCRE2

#include "pattern/matcher.h"
#include "value/list.h"
#include "value/text.h"

_Static_assert(sizeof(Tcl_UniChar) == sizeof(uint16_t), "Tcl's characters must be PCRE2's");

enum {
    CACHED_PATTERNS = 32,
    CACHED_BYTES = 1 << 20,
    LONGEST_PATTERN = 1 << 15,
    LONGEST_QUICK_PATTERN = 256,
    /* PCRE2 counts steps afresh for each place at which a match might begin. */
    QUICK_STEPS = 256,
    WATCHED_STEPS = 10000000,
    QUICK_WORK_PER_CHARACTER = 16,
    CHARACTERS_PER_WORK = 256,
    COMPILING_WORK_PER_CHARACTER = 256,
    PERL_NESTING = 250,
    MOO_NESTING = 410, /* each of 99 groups may become four, one within another */
    FIRST_STACK_BYTES = 32 << 10,
    MOST_STACK_BYTES = 16 << 20
};

typedef enum {
    FORM_QUICK,
    FORM_WATCHED,
    FORM_COUNT
} Form;

struct Pattern {
    Tcl_Size references;
    Tcl_Obj *source;
    Dialect dialect;
    uint32_t options;
    pcre2_code *forms[FORM_COUNT]; /* either may be NULL */
    bool is_jitted[FORM_COUNT];
    uint32_t group_count;
    bool skips_end;
    int64_t hits; /* in the cache */
};

/* What one match at a time can use. */
struct Workspace {
    pcre2_match_context *contexts[FORM_COUNT];
    pcre2_jit_stack *stack; /* made for the first watched match; NULL without a JIT */
    pcre2_match_data *data;
    uint32_t group_count; /* that `data` has room for */
    const PCRE2_SIZE *offsets;
};

struct PatternCache {
    Pattern *patterns[CACHED_PATTERNS]; /* the most recently used first */
    Tcl_Size count;
    Workspace *spare;
    Value unused_group;
};

static void pattern_release(TAKEN Pattern *pattern)
{
    if (pattern != NULL && --pattern->references == 0) {
        Tcl_DecrRefCount(pattern->source);
        pcre2_code_free(pattern->forms[FORM_QUICK]);
        pcre2_code_free(pattern->forms[FORM_WATCHED]);
        free(pattern);
    }
}

static void workspace_free(Workspace *workspace)
{
    if (workspace != NULL) {
        pcre2_match_context_free(workspace->contexts[FORM_QUICK]);
        pcre2_match_context_free(workspace->contexts[FORM_WATCHED]);
        pcre2_jit_stack_free(workspace->stack);
        pcre2_match_data_free(workspace->data);
        free(workspace);
    }
}

static Workspace *workspace_new(uint32_t group_count)
{
    Workspace *const workspace = memory_new(sizeof *workspace);
    workspace->group_count = group_count < PATTERN_GROUPS ? PATTERN_GROUPS : group_count;
    workspace->data = pcre2_match_data_create(workspace->group_count + 1, NULL);
    for (int form = 0; form < FORM_COUNT; form++) {
        pcre2_match_context *const context = pcre2_match_context_create(NULL);
        if (context == NULL || workspace->data == NULL) {
            pcre2_match_context_free(context);
            workspace_free(workspace);
            return NULL;
        }
        pcre2_set_match_limit(context, form == FORM_QUICK ? QUICK_STEPS : WATCHED_STEPS);
        pcre2_set_heap_limit(context, MOST_STACK_BYTES >> 10);
        workspace->contexts[form] = context;
    }
    workspace->offsets = pcre2_get_ovector_pointer(workspace->data);
    return workspace;
}

void pattern_cache_free(TAKEN PatternCache *cache)
{
    if (cache == NULL) {
        return;
    }
    for (Tcl_Size i = 0; i < cache->count; i++) {
        pattern_release(cache->patterns[i]);
    }
    workspace_free(cache->spare);
    value_release(cache->unused_group);
    free(cache);
}

Value pattern_cache_perl_hits(const PatternCache *cache)
{
    const Value all = list_reserved(CACHED_PATTERNS);
    for (Tcl_Size i = 0; cache != NULL && i < cache->count; i++) {
        const Pattern *const pattern = cache->patterns[i];
        if (pattern->dialect == DIALECT_PERL) {
            list_push(all.list, LIST_OF(text_from_obj(pattern->source), value_int(pattern->hits)));
        }
    }
    return all;
}

static PatternCache *cache_of(PatternCache **cache)
{
    if (*cache == NULL) {
        *cache = memory_new(sizeof **cache);
        (*cache)->unused_group = LIST_OF(value_int(0), value_int(-1));
    }
    return *cache;
}

/* Puts a pattern first, in place of the entry at `index`. */
static void cache_promote(PatternCache *cache, Tcl_Size index, TAKEN Pattern *pattern)
{
    for (; index > 0; index--) {
        cache->patterns[index] = cache->patterns[index - 1];
    }
    cache->patterns[0] = pattern;
}

static BORROWED Pattern *cache_find(PatternCache *cache, Dialect dialect, Tcl_Obj *source,
                                    uint32_t options)
{
    const Tcl_Size size = text_size(source);
    for (Tcl_Size i = 0; i < cache->count; i++) {
        Pattern *const pattern = cache->patterns[i];
        if (pattern->options == options && pattern->dialect == dialect &&
            (pattern->source == source ||
             (text_size(pattern->source) == size &&
              memcmp(pattern->source->bytes, source->bytes, (size_t)size) == 0))) {
            pattern->hits++;
            cache_promote(cache, i, pattern);
            return pattern;
        }
    }
    return NULL;
}

static size_t compiled_bytes(const Pattern *pattern)
{
    size_t bytes = 0;
    for (int form = 0; form < FORM_COUNT; form++) {
        size_t size = 0;
        size_t jitted_size = 0;
        if (pattern->forms[form] != NULL) {
            pcre2_pattern_info(pattern->forms[form], PCRE2_INFO_SIZE, &size);
            pcre2_pattern_info(pattern->forms[form], PCRE2_INFO_JITSIZE, &jitted_size);
        }
        bytes += size + jitted_size;
    }
    return bytes;
}

/* The cache is no one world's, so `-memory` cannot count it. It is kept small instead. */
static void cache_add(PatternCache *cache, Pattern *pattern)
{
    Tcl_Size staying = 0;
    for (size_t bytes = 0; staying < cache->count && staying < CACHED_PATTERNS - 1; staying++) {
        bytes += compiled_bytes(cache->patterns[staying]);
        if (bytes > CACHED_BYTES) {
            break;
        }
    }
    while (cache->count > staying) {
        pattern_release(cache->patterns[--cache->count]);
    }
    pattern->references++;
    cache_promote(cache, cache->count++, pattern);
}

static void widen(Tcl_Obj *text, uint16_t *restrict units)
{
    const Characters characters = text_characters(text);
    if (characters.units != NULL) {
        memcpy(units, characters.units, (size_t)characters.length * sizeof *units);
        return;
    }
    /* Blocks of a fixed size become vector instructions. */
    uint8_t block[16];
    Tcl_Size at = 0;
    for (; characters.length - at >= COUNT_OF(block); at += COUNT_OF(block)) {
        memcpy(block, characters.bytes + at, sizeof block);
        for (Tcl_Size i = 0; i < COUNT_OF(block); i++) {
            units[at + i] = block[i];
        }
    }
    for (; at < characters.length; at++) {
        units[at] = (uint8_t)characters.bytes[at];
    }
}

static bool compile_units(Matcher *matcher, Form form, const uint16_t *units, Tcl_Size length,
                          uint32_t options)
{
    Pattern *const pattern = matcher->pattern;
    pcre2_compile_context *const context = pcre2_compile_context_create(NULL);
    if (context == NULL) {
        matcher->error = PCRE2_ERROR_NOMEMORY;
        return false;
    }
    pcre2_set_newline(context, PCRE2_NEWLINE_LF);
    pcre2_set_parens_nest_limit(context,
                                pattern->dialect == DIALECT_MOO ? MOO_NESTING : PERL_NESTING);
    pcre2_code *const code = pcre2_compile(units, (PCRE2_SIZE)length, options, &matcher->error,
                                           &matcher->error_offset, context);
    pcre2_compile_context_free(context);
    if (code == NULL) {
        return false;
    }
    pattern->forms[form] = code;
    uint32_t groups = 0;
    pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &groups);
    pattern->group_count = groups > pattern->group_count ? groups : pattern->group_count;
    /* pcre2_jit_match() skips checks that a pattern in UTF mode needs. */
    uint32_t in_force = 0;
    size_t jitted_size = 0;
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE);
    pcre2_pattern_info(code, PCRE2_INFO_ALLOPTIONS, &in_force);
    pcre2_pattern_info(code, PCRE2_INFO_JITSIZE, &jitted_size);
    pattern->is_jitted[form] = jitted_size > 0 && (in_force & PCRE2_UTF) == 0;
    return true;
}

/* Compiles a form or, if the quick one would not do, the watched one. */
static bool compile(Matcher *matcher, Form form)
{
    const Pattern *const pattern = matcher->pattern;
    const Tcl_Size length = text_length(pattern->source);
    uint16_t *const units = memory_new(((size_t)length + 1) * sizeof *units);
    widen(pattern->source, units);
    bool is_compiled = false;
    if (pattern->dialect == DIALECT_PERL) {
        is_compiled =
            compile_units(matcher, form, units, length,
                          pattern->options | (form == FORM_WATCHED ? PCRE2_AUTO_CALLOUT : 0));
    } else {
        const Translated translated = translate_pattern(
            units, length, (pattern->options & PCRE2_CASELESS) == 0, form == FORM_WATCHED);
        matcher->problem = translated.problem;
        matcher->pattern->skips_end = translated.skips_end;
        if (translated.problem == NULL) {
            /* PCRE2 cannot see that its callouts make every way of backtracking count. */
            const uint32_t options =
                pattern->options | PCRE2_MULTILINE | PCRE2_ALT_CIRCUMFLEX |
                (translated.needs_watching ? PCRE2_NO_DOTSTAR_ANCHOR | PCRE2_NO_AUTO_POSSESS : 0);
            is_compiled = form == FORM_QUICK && translated.needs_watching
                              ? compile(matcher, FORM_WATCHED)
                              : compile_units(matcher, form, translated.units.items,
                                              translated.units.count, options);
        }
        free(translated.units.items);
    }
    free(units);
    return is_compiled;
}

static MatchResult find_pattern(Matcher *matcher, Dialect dialect, Tcl_Obj *source,
                                uint32_t options)
{
    matcher->pattern = cache_find(matcher->cache, dialect, source, options);
    if (matcher->pattern != NULL) {
        matcher->pattern->references++;
        return MATCH_FOUND;
    }
    const Tcl_Size length = text_length(source);
    if (length > LONGEST_PATTERN) {
        matcher->error = PCRE2_ERROR_PATTERN_TOO_LARGE;
        return MATCH_BROKE;
    }
    if (!meter_spend(matcher->meter, ((int64_t)length + 1) * COMPILING_WORK_PER_CHARACTER)) {
        return MATCH_STOPPED;
    }
    Pattern *const pattern = matcher->pattern = memory_new(sizeof *pattern);
    *pattern = (Pattern){.references = 1, .source = source, .dialect = dialect, .options = options};
    Tcl_IncrRefCount(source);
    if (!compile(matcher, length <= LONGEST_QUICK_PATTERN ? FORM_QUICK : FORM_WATCHED)) {
        return MATCH_BROKE;
    }
    cache_add(matcher->cache, pattern);
    return MATCH_FOUND;
}

static bool take_workspace(Matcher *matcher)
{
    Workspace *const spare = matcher->cache->spare;
    if (spare != NULL && spare->group_count >= matcher->pattern->group_count) {
        matcher->workspace = spare;
        matcher->cache->spare = NULL;
        return true;
    }
    matcher->workspace = workspace_new(matcher->pattern->group_count);
    return matcher->workspace != NULL || meter_out_of_memory(matcher->meter);
}

static bool take_subject(Matcher *matcher, Tcl_Obj *subject)
{
    matcher->length = text_length(subject);
    if (matcher->length > SHORT_SUBJECT) {
        const size_t bytes = (size_t)matcher->length * sizeof(uint16_t);
        if (!meter_charge(matcher->meter, bytes)) {
            return false;
        }
        matcher->subject = malloc(bytes);
        if (matcher->subject == NULL) {
            return meter_out_of_memory(matcher->meter);
        }
    }
    widen(subject, matcher->subject);
    return true;
}

MatchResult matcher_begin(Matcher *matcher, Meter *meter, PatternCache **cache, Dialect dialect,
                          Tcl_Obj *pattern, uint32_t options, Tcl_Obj *subject)
{
    matcher->meter = meter;
    matcher->cache = cache_of(cache);
    matcher->workspace = NULL;
    matcher->subject = matcher->short_subject;
    matcher->error_offset = 0;
    matcher->problem = NULL;
    const MatchResult result = find_pattern(matcher, dialect, pattern, options);
    if (result != MATCH_FOUND) {
        return result;
    }
    return take_workspace(matcher) && take_subject(matcher, subject) ? MATCH_FOUND : MATCH_STOPPED;
}

void matcher_end(Matcher *matcher)
{
    pattern_release(matcher->pattern);
    if (matcher->workspace != NULL) {
        workspace_free(matcher->cache->spare);
        matcher->cache->spare = matcher->workspace;
    }
    if (matcher->subject != matcher->short_subject) {
        free(matcher->subject);
    }
}

/* What a callout answers. */
enum {
    GO_ON = 0,
    BACKTRACK = 1,
    STOP_MATCHING = PCRE2_ERROR_CALLOUT
};

static int recall(Matcher *matcher, Extent group, Tcl_Size at)
{
    const Tcl_Size length = group.end - group.first;
    if (group.first < 0 || length < 0 || length > matcher->length - at) {
        return BACKTRACK;
    }
    const bool case_matters = (matcher->pattern->options & PCRE2_CASELESS) == 0;
    for (Tcl_Size i = 0; i < length; i++) {
        const unsigned old = matcher->subject[group.first + i];
        const unsigned next = matcher->subject[at + i];
        if (old != next && (case_matters || text_fold(old) != text_fold(next))) {
            return BACKTRACK;
        }
    }
    matcher->recalled_end = at + length;
    return GO_ON;
}

static int follow_callout(Matcher *matcher, const pcre2_callout_block *event)
{
    const Tcl_Size at = (Tcl_Size)event->current_position;
    const uint32_t number = event->callout_number;
    if (number > CALLOUT_RECALL) {
        return recall(matcher, matcher->groups[number - CALLOUT_RECALL], at);
    }
    if (number > CALLOUT_CLOSE) {
        matcher->groups[number - CALLOUT_CLOSE] =
            (Extent){matcher->opened[number - CALLOUT_CLOSE], at};
    } else if (number > CALLOUT_OPEN) {
        matcher->opened[number - CALLOUT_OPEN] = at;
    } else if (number == CALLOUT_RECALLED) {
        return at == matcher->recalled_end ? GO_ON : BACKTRACK;
    } else if (number == CALLOUT_TURN) {
        const PCRE2_SIZE *const turn = event->offset_vector + 2 * event->capture_last;
        return turn[0] == turn[1] ? PCRE2_ERROR_RECURSELOOP : GO_ON;
    } else if (number == CALLOUT_ATTEMPT) {
        for (int i = 1; i <= PATTERN_GROUPS; i++) {
            matcher->groups[i] = (Extent){-1, -1};
        }
    }
    return GO_ON;
}

/* From one callout to the next PCRE2 may go through the whole subject, or the whole pattern. */
static int64_t work_of_step(const Matcher *matcher)
{
    return 1 +
           ((int64_t)matcher->length + text_size(matcher->pattern->source)) / CHARACTERS_PER_WORK;
}

static int watch(pcre2_callout_block *event, void *data)
{
    Matcher *const matcher = data;
    if (!meter_spend(matcher->meter, work_of_step(matcher))) {
        return STOP_MATCHING;
    }
    return matcher->pattern->dialect == DIALECT_MOO ? follow_callout(matcher, event) : GO_ON;
}

static int run_form(const Matcher *matcher, Form form, Tcl_Size from)
{
    const Pattern *const pattern = matcher->pattern;
    return (pattern->is_jitted[form] ? pcre2_jit_match : pcre2_match)(
        pattern->forms[form], matcher->subject, (PCRE2_SIZE)matcher->length, (PCRE2_SIZE)from, 0,
        matcher->workspace->data, matcher->workspace->contexts[form]);
}

static int run_watched(Matcher *matcher, Tcl_Size from)
{
    if (matcher->pattern->forms[FORM_WATCHED] == NULL && !compile(matcher, FORM_WATCHED)) {
        /* It is too large with its callouts. */
        return PCRE2_ERROR_NOMEMORY;
    }
    Workspace *const workspace = matcher->workspace;
    pcre2_match_context *const context = workspace->contexts[FORM_WATCHED];
    if (workspace->stack == NULL) {
        workspace->stack = pcre2_jit_stack_create(FIRST_STACK_BYTES, MOST_STACK_BYTES, NULL);
        pcre2_jit_stack_assign(context, NULL, workspace->stack);
    }
    pcre2_set_callout(context, watch, matcher);
    return run_form(matcher, FORM_WATCHED, from);
}

MatchResult matcher_run(Matcher *matcher, Tcl_Size from)
{
    const bool is_quick =
        matcher->pattern->forms[FORM_QUICK] != NULL && matcher->length <= SHORT_SUBJECT;
    if (!meter_spend(matcher->meter, is_quick ? (matcher->length + 1) * QUICK_WORK_PER_CHARACTER
                                              : work_of_step(matcher))) {
        return MATCH_STOPPED;
    }
    int status = is_quick ? run_form(matcher, FORM_QUICK, from) : PCRE2_ERROR_MATCHLIMIT;
    matcher->was_watched = status < PCRE2_ERROR_NOMATCH;
    if (matcher->was_watched) {
        status = run_watched(matcher, from);
    }
    matcher->error = status;
    return status >= 0                     ? MATCH_FOUND
           : status == PCRE2_ERROR_NOMATCH ? MATCH_MISSED
           : status == STOP_MATCHING       ? MATCH_STOPPED
                                           : MATCH_BROKE;
}

MatchResult matcher_run_backward(Matcher *matcher)
{
    Tcl_Size from = matcher->length - (matcher->length > 0 && matcher->pattern->skips_end);
    MatchResult result = MATCH_MISSED;
    for (; from >= 0 && result == MATCH_MISSED; from--) {
        result = matcher_run(matcher, from);
    }
    return result;
}

Extent matcher_extent(const Matcher *matcher, Tcl_Size group)
{
    if (group > 0 && matcher->was_watched && matcher->pattern->dialect == DIALECT_MOO) {
        return matcher->groups[group];
    }
    /* After a match, `error` is one more than the last group that took part. */
    const PCRE2_SIZE *const offsets = matcher->workspace->offsets;
    if (group >= matcher->error || offsets[2 * group] == PCRE2_UNSET) {
        return (Extent){-1, -1};
    }
    return (Extent){(Tcl_Size)offsets[2 * group], (Tcl_Size)offsets[2 * group + 1]};
}

Tcl_Size matcher_group_count(const Matcher *matcher)
{
    return (Tcl_Size)matcher->pattern->group_count;
}

static void ask(const Matcher *matcher, uint32_t question, void *answer)
{
    pcre2_code *const *const forms = matcher->pattern->forms;
    pcre2_pattern_info(forms[forms[FORM_QUICK] != NULL ? FORM_QUICK : FORM_WATCHED], question,
                       answer);
}

Tcl_Size matcher_name_count(const Matcher *matcher)
{
    uint32_t count = 0;
    ask(matcher, PCRE2_INFO_NAMECOUNT, &count);
    return (Tcl_Size)count;
}

BORROWED const uint16_t *matcher_name(const Matcher *matcher, Tcl_Size index, Tcl_Size *group)
{
    const uint16_t *table = NULL;
    uint32_t entry_length = 0;
    ask(matcher, PCRE2_INFO_NAMETABLE, &table);
    ask(matcher, PCRE2_INFO_NAMEENTRYSIZE, &entry_length);
    const uint16_t *const entry = table + (size_t)index * entry_length;
    *group = entry[0];
    return entry + 1;
}

BORROWED Value matcher_unused_group(const Matcher *matcher)
{
    return matcher->cache->unused_group;
}

void matcher_explain(const Matcher *matcher, char message[MATCHER_MESSAGE_SIZE])
{
    uint16_t units[MATCHER_MESSAGE_SIZE] = {0};
    pcre2_get_error_message(matcher->error, units, MATCHER_MESSAGE_SIZE);
    for (int i = 0; i < MATCHER_MESSAGE_SIZE; i++) {
        message[i] = (char)units[i];
    }
}

#else

void pattern_cache_free(TAKEN PatternCache *cache)
{
    (void)cache;
}

#endif
