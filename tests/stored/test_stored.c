/* Files that a released batten wrote, a folder for each format version. They are never written again: every build must
 * open them whole. hull.h5 and series.h5 are of a box 20 x 6 x 3 m, and form.h5 of a generated ship. */
#include "tests/support/support.h"

static void copy_stored(int version)
{
    cr_assert_eq(
        shell("mkdir old && cd '%s/tests/stored/%d' && for f in *.gz; do gzip -dc $f >$OLDPWD/old/${f%%.gz}; done",
              BT_SOURCE_DIR, version)
            .status,
        0);
}

Test(stored, every_stage_of_a_version_1_hull_opens)
{
    static const char *const stages[] = {"ingest",
                                         "fit",
                                         "vary",
                                         "intersect",
                                         "hydrostatics",
                                         "blend",
                                         "blended_intersect",
                                         "blended_hydrostatics",
                                         "structure",
                                         "stability",
                                         "export"};
    copy_stored(1);
    outcome info = batten("info old/hull.h5"); /* which checks each stage against its hash */
    cr_assert_eq(info.status, 0, "%s", info.err);
    for (int i = 0; i < BT_LENGTH(stages); i++)
        expect_contains(text("\n%s", info.out), text("\n%s\n", stages[i]));
    expect_contains(batten("info old/form.h5").out, "form\n");
}

Test(stored, a_version_1_hull_runs_from_the_file_alone)
{
    copy_stored(1);
    outcome result = batten("run old/hull.h5 -o new");
    cr_assert_eq(result.status, 0, "%s", result.err);
    /* Stretched to 22 m, at 1.5 m draft, with bilges of 0.5 m. */
    expect_share(summary_number("new", "hydrostatics.volume"), 22 * (9 - 2 * 0.25 * (1 - M_PI / 4)), 1e-6);
    cr_assert_eq(batten("run old/form.h5 -o form").status, 0);
    expect_near(summary_number("form", "hydrostatics.cb"), 0.7, 1e-4);
}

Test(stored, a_version_1_series_gives_its_table_and_page)
{
    copy_stored(1);
    outcome result = batten("merge old");
    cr_assert_eq(result.status, 0, "%s", result.err);
    const char *table = read_whole(scratch("old/series.csv"), NULL);
    expect_contains(table, "\n0,ok,,1,1,120,123,10,");
    expect_contains(table, "\n1,failed,hull.draft is -1");
    expect_contains(table, "\n2,ok,,2,2,240,246,10,");
    expect_contains(read_whole(scratch("old/series.html"), NULL), "Hull 2");
}
