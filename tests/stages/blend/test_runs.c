#include "tests/support/support.h"

#include <stdlib.h>

/* The hull floats deep, so that the summary holds its whole volume. The STL is written only if it is watertight. */
static void check_real_hull(const char *name, const char *settings)
{
    outcome run = batten("run '%s/points.csv' -o out --set hull.draft=20 --set 'export.formats=[stl,step]' %s",
                         reference_hull(name), settings);
    cr_assert_eq(run.status, 0, "%s", run.err);
    cr_expect_lt(summary_number("out", "blends.0.max_gap"), 1e-6 * summary_number("out", "hull.lpp"));
    cr_expect_lt(summary_number("out", "blends.0.max_angle"), 0.05);
    cr_expect(exists(scratch("out/hull.stl")));
    if (shell("command -v occt-draw").status)
        cr_skip_test("needs occt-draw");
    const char *said = shell("occt-draw -b -c 'pload MODELING DATAEXCHANGE; stepread out/hull.step a *; "
                             "puts [whatis a_1]; puts [checkshape a_1]; puts [vprops a_1 1e-4]'")
                           .out;
    expect_contains(said, "SOLID");
    expect_contains(said, "seems to be valid");
    cr_assert(strstr(said, "Mass :"), "%s", said);
    expect_share(strtod(strstr(said, "Mass :") + 6, NULL) / 1e9, summary_number("out", "hydrostatics.volume"), 1e-3);
}

Test(blend, chine_of_a_stepped_planing_boat)
{
    check_real_hull("g5-planing", "--set 'blends=[{edge: chine-1, radius: 0.1}]'");
    cr_expect_gt(summary_number("out", "blends.0.length"), 17);
}

Test(blend, bilge_of_a_barge)
{
    check_real_hull("pias-barge", "--set 'blends=[{edge: chine-1, radius: 1}]'");
    expect_share(summary_number("out", "blends.0.volume_change"), -200 * (1 - M_PI / 4), 1e-3);
}

Test(blend, deck_edge_of_series_60)
{
    check_real_hull("s60-cb60", "--set 'blends=[{edge: deck, radius: [[0, 0.2], [100, 0.6]]}]'");
}

Test(blend, fin_on_a_yacht)
{
    check_real_hull("pdstrip-yacht", "--set 'blends=[{edge: fin, radius: 0.1}]' --set 'appendages=[{name: fin, "
                                     "root: [10, 0, 0.1], tip: [9.3, 0, -1.8], chord: 2.4, tip_chord: 1.5}]'");
}

Test(blend, example_is_the_same_at_any_thread_count_and_when_reused)
{
    const char *command = text("run '%s' --set 'export.formats=[step]'", example("blended-boat.yaml"));
    cr_assert_eq(batten("%s -o one --threads 1", command).status, 0);
    cr_assert_eq(batten("%s -o two --threads 3 --until blend", command).status, 0);
    cr_assert_eq(batten("%s -o two --threads 3", command).status, 0);
    cr_expect_eq(shell("cmp one/hydrostatics.csv two/hydrostatics.csv").status, 0);
    cr_expect_eq(summary_number("one", "blends.3.volume_change"), summary_number("two", "blends.3.volume_change"));
    cr_expect_eq(summary_number("two", "blends.2.corners"), 2);
    outcome info = batten("info two");
    expect_contains(info.out, "\nhydrostatics\n");
    expect_contains(info.out, "\nblended_hydrostatics\n");
}

Test(blend, refusal_exits_with_1_and_bad_config_with_2)
{
    const char *boat = example("chined-boat.yaml");
    outcome refused = batten("run '%s' -o out --set 'blends=[{edge: deck, radius: 5}]'", boat);
    cr_expect_eq(refused.status, 1);
    expect_contains(refused.err, "The largest radius that fits is");
    cr_expect_not(exists(scratch("out/hull.step")));
    cr_expect_eq(batten("run '%s' -o out --set 'blends=[{edge: gunwale, radius: 0.1}]'", boat).status, 2);
}

Test(blend, radius_varies_in_a_series)
{
    outcome series = batten("series '%s' -o out", example("chine-radii.yaml"));
    cr_assert_eq(series.status, 0, "%s", series.err);
    const char *rows = shell("awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next } "
                             "{ print $at[\"blend_volume_change\"] / $at[\"blends.0.radius\"] ^ 2 }' out/series.csv")
                           .out;
    char *rest;
    double first = strtod(rows, &rest);
    cr_expect_lt(first, 0);
    for (int k = 1; k < 8; k++) /* the area of a spandrel goes with the square of its radius */
        expect_share(strtod(rest, &rest), first, 0.02);
}
