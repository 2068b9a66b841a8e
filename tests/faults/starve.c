/* Linked in front of the allocators. With STARVE_SITE=N, the first request from the N-th distinct place in the code
 * fails. With N = 0 none does, and the number of places is printed at the end. */
#include "formats/data/arena.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST_SITES = 1 << 14 };

static const void *sites[MOST_SITES];
static long site_count, doomed;

__attribute__((constructor)) static void choose_site(void)
{
    const char *text = getenv("STARVE_SITE");
    doomed = text ? strtol(text, NULL, 10) : -1;
}

__attribute__((destructor)) static void report_sites(void)
{
    if (doomed == 0)
        printf("%ld\n", site_count);
}

/* Not thread-safe: run with one thread. */
static int fails(const void *site)
{
    size_t slot = (size_t)site % MOST_SITES;
    while (sites[slot] && sites[slot] != site)
        slot = (slot + 1) % MOST_SITES;
    if (sites[slot])
        return 0;
    sites[slot] = site;
    return ++site_count == doomed;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names. */
#define WRAP(name, parameters, arguments)                                                                              \
    void *__real_##name parameters;                                                                                    \
    void *__wrap_##name parameters                                                                                     \
    {                                                                                                                  \
        return fails(__builtin_return_address(0)) ? NULL : __real_##name arguments;                                    \
    }

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *old, size_t size), (old, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
WRAP(bt_alloc, (bt_arena * arena, size_t count, size_t size), (arena, count, size))
WRAP(bt_reserve, (bt_arena * arena, size_t count, size_t size), (arena, count, size))
WRAP(bt_copy, (bt_arena * arena, const void *items, size_t count, size_t size), (arena, items, count, size))
WRAP(bt_grow, (bt_arena * arena, void *items, size_t count, size_t size), (arena, items, count, size))

char *__real_bt_format(bt_arena *arena, const char *format, ...);

char *__wrap_bt_format(bt_arena *arena, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = fails(__builtin_return_address(0)) ? -1 : vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0)
        return NULL;
    char *kept = __real_bt_format(arena, "%s", text);
    free(text);
    return kept;
}
/* NOLINTEND(bugprone-reserved-identifier) */
