#include "tests/support/ingesting.h"

#include "pipeline/run.h"
#include "tests/support/support.h"

static const char *joined(const bt_notes *notes)
{
    const char *all = "";
    for (int i = 0; i < notes->count; i++)
        all = text("%s%s\n", all, notes->lines[i]);
    return all;
}

ingested ingest_file(const char *path, const char *settings)
{
    bt_config config;
    bt_ingest result;
    bt_notes warnings = {0};
    assert_ok(bt_config_parse(settings, strlen(settings), "settings", NULL, &test_arena, &config, &test_error));
    assert_ok(bt_config_resolve(&config, &test_arena, &test_error));
    bt_ingest_options *options = config.options[BT_STEP_INGEST];
    options->file = path;
    test_error.message[0] = 0;
    bt_status status =
        bt_ingest_offsets(options, config.options[BT_STEP_HULL], &test_arena, &result, &warnings, &test_error);
    return (ingested){status, result.offsets, result.particulars, joined(&result.account), joined(&warnings)};
}

ingested ingest_text(const char *content, const char *settings)
{
    return ingest_file(write_scratch("hull.txt", content), settings);
}

const char *sample(const char *name)
{
    return text("%s/tests/samples/%s", BT_SOURCE_DIR, name);
}

const char *replaced(const char *whole, const char *part, const char *with)
{
    const char *at = strstr(whole, part);
    cr_assert(at, "no \"%s\" in: %s", part, whole);
    return text("%.*s%s%s", (int)(at - whole), whole, with, at + strlen(part));
}

void expect_station(const bt_station *station, const double *points, int count)
{
    cr_assert_eq(station->count, count, "%d points at x = %g, not %d", station->count, station->x, count);
    for (int k = 0; k < count; k++) {
        expect_near(station->y[k], points[2 * k], 1e-9);
        expect_near(station->z[k], points[2 * k + 1], 1e-9);
    }
}

void expect_same_offsets(const char *what, const bt_offsets *found, const bt_offsets *wanted, double tolerance)
{
    cr_assert_eq(found->count, wanted->count, "%s: %d stations. %s", what, found->count, test_error.message);
    cr_assert_eq(found->is_twin, wanted->is_twin, "%s", what);
    for (int i = 0; i < found->count; i++) {
        const bt_station *a = &found->stations[i], *b = &wanted->stations[i];
        cr_assert(a->count == b->count && fabs(a->x - b->x) <= tolerance, "%s: %d points at %g, not %d at %g", what,
                  a->count, a->x, b->count, b->x);
        for (int k = 0; k < a->count; k++)
            cr_assert(hypot(a->y[k] - b->y[k], a->z[k] - b->z[k]) <= tolerance, "%s: (%g, %g) at x = %g, not (%g, %g)",
                      what, a->y[k], a->z[k], a->x, b->y[k], b->z[k]);
    }
}

void expect_refusal(ingested result, const char *place, const char *remedy)
{
    cr_expect_eq(result.status, BT_BAD_INPUT, "not refused for %s: %s%s", place, result.warnings, result.account);
    expect_contains(test_error.message, place);
    expect_contains(test_error.message, remedy);
}
