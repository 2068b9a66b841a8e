/* What the tests share. */
#pragma once

#include "formats/data/arena.h"

#include <criterion/criterion.h>
#include <math.h>
#include <string.h>

/* Each test runs in a process of its own, so these belong to one test. */
extern bt_arena test_arena;
extern bt_error test_error;

#define assert_ok(call) cr_assert((call) == BT_OK, "%s: %s", #call, test_error.message)

/* NaN fails. */
#define expect_near(found, wanted, tolerance)                                                                          \
    do {                                                                                                               \
        double found_ = (found), wanted_ = (wanted);                                                                   \
        cr_expect(fabs(found_ - wanted_) <= (tolerance), "%s is %.15g, not %.15g", #found, found_, wanted_);           \
    } while (0)

/* Within a share of the wanted value. */
#define expect_share(found, wanted, share) expect_near(found, wanted, (share)*fabs((double)(wanted)))

#define expect_contains(text, part) cr_expect(strstr(text, part), "no \"%s\" in: %s", part, text)

/* A formatted string that lives as long as the test. */
const char *text(const char *format, ...) BT_PRINTF(1, 2);

/* A path in the test's own folder, which is removed when the test ends. */
const char *scratch(const char *name);

/* Writes a file in that folder and returns its path. */
const char *write_scratch(const char *name, const char *content);

/* The content of a file, which must exist. size may be NULL. */
const char *read_whole(const char *path, size_t *size);

int exists(const char *path);

typedef struct {
    int status; /* the exit status, or 128 + a signal */
    const char *out, *err;
} outcome;

/* Runs a shell command in the test's folder. */
outcome shell(const char *format, ...) BT_PRINTF(1, 2);

/* Runs the program with the given arguments in the test's folder. */
#define batten(...) shell("'%s' %s", BT_PROGRAM, text(__VA_ARGS__))

/* The number at a dotted path, such as "hydrostatics.volume" or "blends.0.max_gap", in a folder's summary.json. */
double summary_number(const char *output, const char *path);

/* The folder of a reference hull. Skips the test if BATTEN_REFERENCE_HULLS is not set. */
const char *reference_hull(const char *name);

/* A file in configs/. */
const char *example(const char *name);
