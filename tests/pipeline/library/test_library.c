#include "pipeline/batten.h"
#include "tests/support/support.h"

#include <locale.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#define assert_done(hull, call) cr_assert_eq(call, BATTEN_OK, "%s", batten_message(hull))

static batten_hull *wigley(void)
{
    batten_hull *hull;
    assert_done(hull, batten_open(example("wigley.yaml"), &hull));
    assert_done(hull, batten_run(hull, NULL));
    return hull;
}

static double number(batten_hull *hull, const char *name)
{
    double value;
    assert_done(hull, batten_get(hull, name, &value));
    return value;
}

/* Of the example Wigley hull, up to a draft within its parabolic part. */
static double wigley_volume(double draft)
{
    double share = draft / 3.75;
    return 2.0 / 3 * 60 * 6 * 3.75 * (share * share - share * share * share / 3);
}

Test(library, gives_results_by_name_and_writes_nothing)
{
    cr_assert_eq(chdir(scratch("")), 0);
    batten_hull *hull = wigley();
    expect_share(number(hull, "hydrostatics.volume"), 600, 1e-4);
    expect_near(number(hull, "hull.beam"), 6, 1e-9);
    assert_done(hull, batten_set(hull, "hydrostatics.drafts", "[1, 2, 3]"));
    assert_done(hull, batten_run(hull, NULL));
    double volumes[2];
    size_t count;
    assert_done(hull, batten_get_array(hull, "hydrostatics/table/volume", volumes, 2, &count));
    cr_expect_eq(count, 3);
    expect_share(volumes[1], wigley_volume(2), 3e-4);
    batten_close(hull);
    cr_expect_str_eq(shell("ls").out, "");
}

Test(library, evaluates_the_surface_and_any_waterplane)
{
    batten_hull *hull = wigley();
    double point[3], normal[3];
    assert_done(hull, batten_evaluate(hull, 0.25, 0.3, point, normal));
    expect_near(point[0], 15, 1e-9);
    expect_near(point[1], 2.25 * (1 - pow(1 - point[2] / 3.75, 2)), 2e-3);
    cr_expect(normal[0] < 0 && normal[1] > 0 && normal[2] < 0);
    assert_done(hull, batten_waterplane(hull, 3, 0, 0));
    expect_share(number(hull, "waterplane.volume"), wigley_volume(3), 2e-4);
    assert_done(hull, batten_waterplane(hull, 4.5, 0, 5));
    expect_share(number(hull, "waterplane.volume"), 600 + 0.75 * 240, 2e-4);
    cr_expect(number(hull, "waterplane.tcb") < 0);
    batten_close(hull);
}

Test(library, reports_bad_input_and_recovers)
{
    batten_hull *hull;
    cr_expect_eq(batten_open("missing.yaml", &hull), BATTEN_BAD_INPUT);
    cr_expect_eq(batten_run(hull, NULL), BATTEN_BAD_INPUT);
    expect_contains(batten_message(hull), "missing.yaml");
    batten_close(hull);

    hull = wigley();
    double value;
    cr_expect_eq(batten_get(hull, "hydrostatics.volum", &value), BATTEN_BAD_INPUT);
    assert_done(hull, batten_set_number(hull, "hull.draft", -1));
    cr_expect_eq(batten_get(hull, "hydrostatics.volume", &value), BATTEN_BAD_INPUT, "a stale result was given");
    cr_expect_eq(batten_run(hull, NULL), BATTEN_BAD_INPUT);
    expect_contains(batten_message(hull), "hull.draft");
    assert_done(hull, batten_set_number(hull, "hull.draft", 9));
    assert_done(hull, batten_run(hull, NULL));
    expect_contains(batten_warning(hull, 0), "under water");
    cr_expect_null(batten_warning(hull, 9));
    batten_close(hull);
}

typedef struct {
    const char *path;
    double volumes[8];
} errand;

static void *sweep_drafts(void *context)
{
    errand *task = context;
    batten_hull *hull;
    batten_open(task->path, &hull);
    for (int i = 0; i < BT_LENGTH(task->volumes); i++) {
        batten_set_number(hull, "hull.draft", 2 + 0.2 * i);
        batten_run(hull, NULL);
        batten_get(hull, "hydrostatics.volume", &task->volumes[i]);
    }
    batten_close(hull);
    return NULL;
}

Test(library, handles_work_side_by_side)
{
    pthread_t threads[3];
    errand tasks[3];
    for (int t = 0; t < 3; t++) {
        tasks[t].path = example("wigley.yaml");
        cr_assert_eq(pthread_create(&threads[t], NULL, sweep_drafts, &tasks[t]), 0);
    }
    for (int t = 0; t < 3; t++) {
        pthread_join(threads[t], NULL);
        for (int i = 0; i < BT_LENGTH(tasks[t].volumes); i++) {
            expect_share(tasks[t].volumes[i], wigley_volume(2 + 0.2 * i), 3e-4);
            cr_expect_eq(tasks[t].volumes[i], tasks[0].volumes[i]);
        }
    }
}

Test(library, memory_does_not_grow_in_a_loop)
{
    batten_hull *hull = wigley();
    size_t settled = 0;
    for (int i = 0; i < 60; i++) {
        assert_done(hull, batten_set_number(hull, i % 3 ? "hydrostatics.trim" : "hull.draft", 1 + 0.01 * i));
        assert_done(hull, batten_run(hull, NULL));
        struct mallinfo2 heap = mallinfo2();
        settled = i == 10 ? heap.uordblks + heap.hblkhd : settled;
        cr_assert(i <= 10 || heap.uordblks + heap.hblkhd <= settled + (1 << 20));
    }
    batten_close(hull);
}

Test(library, ignores_a_locale_with_decimal_commas)
{
    cr_assert_eq(shell("localedef -i de_DE -f ISO-8859-1 ./de_DE").status, 0);
    setenv("LOCPATH", scratch(""), 1);
    cr_assert(setlocale(LC_NUMERIC, "de_DE"));
    batten_hull *hull = wigley();
    assert_done(hull, batten_set_number(hull, "hull.draft", 2.5));
    assert_done(hull, batten_run(hull, NULL));
    expect_share(number(hull, "hydrostatics.volume"), wigley_volume(2.5), 3e-4);
    assert_done(hull, batten_set(hull, "export.formats", "[step]"));
    assert_done(hull, batten_write(hull, scratch("out")));
    batten_close(hull);
    setlocale(LC_NUMERIC, "C");
    unsetenv("LOCPATH"); /* with it glibc leaks, which the sanitizer would blame on the next run */
    cr_assert_eq(
        batten("run %s -o plain --set hull.draft=2.5 --set export.formats=[step]", example("wigley.yaml")).status, 0);
    cr_expect_eq(shell("cmp out/hydrostatics.csv plain/hydrostatics.csv && cmp out/hull.step plain/hull.step").status,
                 0);
}

Test(library, exports_only_the_public_calls)
{
    outcome symbols = shell("nm -D --defined-only '%s/libbatten.so' | awk '{ print $3 }' | sort", BT_BUILD_DIR);
    expect_contains(symbols.out, "batten_run");
    cr_expect_str_eq(
        symbols.out,
        shell("grep ^BATTEN_API '%s/pipeline/batten.h' | grep -o 'batten_[a-z_]*(' | tr -d '(' | sort", BT_SOURCE_DIR)
            .out);
}

Test(library, the_example_finds_its_beam)
{
    expect_contains(shell("'%s/batten_example'", BT_BUILD_DIR).out, "gives KMt 9.000 m");
}
