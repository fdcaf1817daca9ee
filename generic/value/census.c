#include "value/census.h"

#include "value/waif.h"

Value anon_new(int64_t serial)
{
    Anon *const anon = memory_new(sizeof *anon);
    *anon = (Anon){.references = 1, .serial = serial};
    return value_anon(anon);
}

void census_add(Census *census, Value member)
{
    if (member.type == TYPE_WAIF) {
        member.waif->census = census;
        member.waif->place = census->waifs.count;
        ARRAY_PUSH(census->waifs, member.waif);
        return;
    }
    if (census->vacancies.count == 0) {
        ARRAY_PUSH(census->vacancies, census->anons.count);
        ARRAY_PUSH(census->anons, NULL);
    }
    member.anon->census = census;
    member.anon->place = census->vacancies.items[--census->vacancies.count];
    census->anons.items[member.anon->place] = member.anon;
}

void census_remove(Census *census, Value member)
{
    if (member.type == TYPE_WAIF) {
        Waif *const last = census->waifs.items[--census->waifs.count];
        census->waifs.items[member.waif->place] = last;
        last->place = member.waif->place;
        member.waif->census = NULL;
    } else {
        census->anons.items[member.anon->place] = NULL;
        ARRAY_PUSH(census->vacancies, member.anon->place);
        member.anon->census = NULL;
    }
}

void census_free(Census *census)
{
    for (Tcl_Size i = 0; i < census->waifs.count; i++) {
        census->waifs.items[i]->census = NULL;
    }
    for (Tcl_Size i = 0; i < census->anons.count; i++) {
        Anon *const anon = census->anons.items[i];
        if (anon != NULL && anon->references == 0) {
            free(anon); /* a clone's copy of one that only a task held */
        } else if (anon != NULL) {
            anon->census = NULL;
        }
    }
    for (Tcl_Size i = 0; i < census->dropped.count; i++) {
        value_release(census->dropped.items[i]);
    }
    for (Tcl_Size i = census->next_pending; i < census->pending.count; i++) {
        value_release(census->pending.items[i]);
    }
    free(census->anons.items);
    free(census->vacancies.items);
    free(census->waifs.items);
    free(census->dropped.items);
    free(census->pending.items);
}
