/* Files that are wrong or ambiguous, and the assumptions that are made aloud. */
#include "tests/support/ingesting.h"
#include "tests/support/support.h"

static const char *table(void)
{
    return read_whole(sample("table-plain.csv"), NULL);
}

static const char *points(void)
{
    return read_whole(sample("points-plain.csv"), NULL);
}

Test(doubts, a_gross_outlier_stops_with_its_cell)
{
    expect_refusal(ingest_text(replaced(table(), "3.1496", "31.496"), ""), "cell D5", "offsets.outliers");
    expect_refusal(ingest_text(replaced(table(), "4.0132", "0.40132"), ""), "cell E6", "offsets.outliers");
    expect_refusal(ingest_text(replaced(table(), "3.1496", "-3.1496"), ""), "cell D5", "negative");
    expect_refusal(ingest_text(replaced(table(), "3.8608\n", "38.608\n"), ""), "cell G5", "38.608");
    expect_refusal(ingest_text(replaced(table(), "1.2192", "12.192"), ""), "cell B5", "12.192");
    expect_refusal(ingest_text(replaced(points(), "3.1496,1.27", "31.496,1.27"), ""), "cell B22", "31.496");
    expect_refusal(ingest_text(replaced(points(), "3.1496,1.27", "3.1496,12.7"), ""), "cell C22", "height 12.7");
    expect_refusal(ingest_text(replaced(points(), "8.128,3.1496", "81.28,3.1496"), ""), "cell A22", "81.28");
    expect_refusal(ingest_text(replaced(points(), "40.64,0.3556", "406.4,0.3556"), ""), "cell A85", "406.4");
}

Test(doubts, an_outlier_may_be_dropped_or_kept)
{
    const char *mistyped = replaced(table(), "3.1496", "31.496");
    ingested dropped = ingest_text(mistyped, "offsets: {outliers: drop}");
    assert_ok(dropped.status);
    expect_points(&dropped.offsets.stations[3], 1.2192, 0, 2.54, 0.635, 3.556, 1.905, 3.7592, 2.54, 3.8608, 3.175);
    expect_contains(dropped.warnings, "cell D5");
    ingested kept = ingest_text(mistyped, "offsets: {outliers: keep}");
    assert_ok(kept.status);
    expect_near(kept.offsets.stations[3].y[2], 31.496, 0);
    expect_contains(kept.warnings, "cell D5");
}

Test(doubts, a_milder_suspect_is_a_warning)
{
    ingested read = ingest_text(replaced(table(), "4.0132", "3.0132"), COASTER);
    assert_ok(read.status);
    expect_contains(read.warnings, "cell E6");
}

Test(doubts, a_bulb_and_a_step_are_neither)
{
    ingested read = ingest_text("x,0m,1m,2m,3m,4m,5m\n0,0,0,0,2,4,4.5\n10,0,0,0,2,4,4.5\n10.01,3,5,5,5,5,5\n"
                                "30,3,5,5,5,5,5\n38,0,2,2.2,1,1.5,3\n40,0,1.6,1.8,0,0,1.5\n42,0,0.8,1,0,0,0\n",
                                "hull: {lpp: 40, draft: 3}");
    assert_ok(read.status);
    cr_expect_str_empty(read.warnings);
}

Test(doubts, positions_change_unit_only_aloud)
{
    const char *box = "x,y,z\n0,10,0\n0,10,12\n100,10,0\n100,10,12\n";
    ingested feet = ingest_text(box, "offsets: {units: ft}\nhull: {lpp: 100}");
    assert_ok(feet.status);
    expect_near(feet.offsets.stations[1].x - feet.offsets.stations[0].x, 30.48, 1e-9);
    expect_contains(feet.warnings, "check hull.lpp");
    ingested mixed = ingest_text("x,y,z\n0,9000,0\n0,9000,8000\n100,9000,0\n100,9000,8000\n",
                                 "offsets: {units: mm}\nhull: {lpp: 100}");
    assert_ok(mixed.status);
    expect_near(mixed.offsets.stations[1].x, 100, 1e-9);
    expect_contains(mixed.warnings, "positions are taken as metres");
}

Test(doubts, a_sketch_of_a_few_points_is_not_suspect)
{
    assert_ok(ingest_text("x,y,z\n0,0,0\n0,0,2\n10,0,0\n10,4,2\n20,0,0\n20,0,2\n", "").status);
}

Test(doubts, waterlines_may_be_shares_of_the_draft)
{
    ingested read = ingest_text("x,0%,0.5T,125%\n0,0,1,2\n10,2,3,3\n20,0,0,1\n", "hull: {draft: 2}");
    assert_ok(read.status);
    expect_points(&read.offsets.stations[1], 2, 0, 3, 1, 3, 2.5);
}

Test(doubts, a_gap_is_no_hull_only_where_the_hull_is_narrow)
{
    ingested read = ingest_text("x,0m,1m,2m,3m\n0,-,0.5,-,3\n10,4,5,,5\n20,4,5,5,\n30,1,2,3,0\n", "");
    assert_ok(read.status);
    expect_points(&read.offsets.stations[0], 0, 0, 0.5, 1, 0, 2, 3, 3);
    expect_points(&read.offsets.stations[1], 4, 0, 5, 1, 5, 3);
    expect_points(&read.offsets.stations[2], 4, 0, 5, 1, 5, 2);
    expect_points(&read.offsets.stations[3], 1, 0, 2, 1, 3, 2);
    expect_contains(read.warnings, "cell D3");
}

Test(doubts, a_table_above_the_baseline_runs_on_to_the_keel)
{
    ingested read = ingest_text("x,0.5m,1m\n0,1,2\n10,2,3\n20,0,1\n", "");
    assert_ok(read.status);
    expect_points(&read.offsets.stations[1], 0, 0, 2, 0.5, 3, 1);
    expect_contains(read.warnings, "run on to the keel");
}

Test(doubts, ambiguity_names_the_setting)
{
    const char *body = "0,0,1,2\n1,1,3,4\n2,2,4,4\n3,1,3,4\n4,0,0,1\n", *lpp = "hull: {lpp: 40}";
    expect_refusal(ingest_text(text("St,0m,1m,2m\n%s", body), ""), "numbered", "hull.lpp");
    expect_refusal(ingest_text(text("St,WL 0,WL 1,WL 2\n%s", body), lpp), "numbered", "offsets.waterline_spacing");
    expect_refusal(ingest_text(text("St,0,1,2\n%s", body), lpp), "numbered", "offsets.waterline_spacing");
    expect_refusal(ingest_text("x,y,z\n0,0,0\n0,4000,3000\n40000,0,0\n40000,900,3000\n", ""), "metres",
                   "offsets.units");
    expect_refusal(ingest_text(points(), "hull: {lpp: 12.4}"), "ft", "offsets.units");
    expect_refusal(ingest_file(sample("table-fractions.csv"), lpp), "fractions", "hull.beam");
    expect_refusal(ingest_text(",0,0.5,1\n0,0,0.1,0.4\n5,0.8,1,1\n10,0,0,0.1\n", "hull: {lpp: 100}"), "fraction",
                   "offsets.units");
    expect_refusal(ingest_text(",0,5,9\n0,1,2,3\n4,2,3,4\n8,3,4,5\n", ""), "stations", "offsets.stations_in");
    expect_refusal(ingest_text("0 0 0 0\n0 0 2 3\n5 9 0 0\n5 9 1 3\n", ""), "header", "offsets.columns");
}

Test(doubts, the_settings_decide)
{
    const char *numbered = "St,WL 0,WL 1,WL 2\n0,0,1,2\n1,1,3,4\n2,2,4,4\n4,0,0,1\n";
    ingested read = ingest_text(numbered, "offsets: {station_spacing: 3, waterline_spacing: 0.5, first_station: bow}");
    assert_ok(read.status);
    expect_near(read.offsets.stations[1].x, 6, 1e-12);
    expect_points(&read.offsets.stations[3], 0, 0, 1, 0.5, 2, 1);
    read = ingest_text("0 0 0 0\n0 0 2 3\n5 9 0 0\n5 9 1 3\n", "offsets: {columns: _xzy, units: ft}");
    assert_ok(read.status);
    expect_points(&read.offsets.stations[0], 0, 0, 3 * 0.3048, 2 * 0.3048);
    expect_refusal(ingest_file(sample("table-workbook.xlsx"), "offsets: {sheet: Plans}"), "Plans", "offsets.sheet");
}

Test(doubts, bad_input_names_its_place)
{
    expect_refusal(ingest_file(scratch("absent.csv"), ""), "absent.csv", "Check the path");
    expect_refusal(ingest_text("", ""), "hull.txt", "empty");
    expect_refusal(ingest_text("x,y,z\n", ""), "hull.txt", "no points");
    expect_refusal(ingest_text("x,y,z\n0,0,0\n0,1,1\n", ""), "one station", "two stations");
    expect_refusal(ingest_text("x,y,z\n0,0,0\n0,0,1\n5,0,0\n5,0,1\n", ""), "hull.txt", "every half-breadth is 0");
    static const char *const wrong[] = {"NaN", "inf", "1e999", "3.1.496", "abc", "", "#N/A", "0x10"};
    for (int i = 0; i < BT_LENGTH(wrong); i++) {
        expect_refusal(ingest_text(replaced(points(), "3.1496", wrong[i]), ""), "cell B22", "number");
        expect_refusal(ingest_text(replaced(points(), "8.128,3.1496", text("%s,3.1496", wrong[i])), ""), "cell A22",
                       "");
        if (*wrong[i])
            expect_refusal(ingest_text(replaced(table(), "3.1496", wrong[i]), ""), "cell D5", "number");
    }
    expect_refusal(ingest_text(replaced(points(), "3.1496", "3,1496"), ""), "line 22", "decimals");
    expect_refusal(ingest_text(replaced(table(), "\n8.128", "\n4.064"), ""), "cell A5", "same station");
    expect_refusal(ingest_text(replaced(table(), "\n8.128", "\n8.I28"), ""), "cell A5", "station");
    expect_refusal(ingest_text(replaced(table(), "3.1496", "\"3.1496"), ""), "line 5", "quotation");
}

Test(doubts, a_file_cut_short_is_refused)
{
    static const char *const files[] = {"shipx.mgf", "pias.txt", "pdstrip.out",
                                        "vsl.vsl",   "ghs.gf",   "table-workbook.xlsx"};
    for (int i = 0; i < BT_LENGTH(files); i++) {
        cr_assert_eq(shell("head -c 540 '%s' > short", sample(files[i])).status, 0);
        expect_refusal(ingest_file(scratch("short"), ""), "short", "");
    }
    cr_assert_eq(shell("gzip -c '%s' | head -c 200 > short", sample("pias.txt")).status, 0);
    expect_refusal(ingest_file(scratch("short"), ""), "short", "gzip");
}

Test(doubts, another_origin_is_moved_with_a_warning)
{
    const char *centred = "x,y,z\n-52,0,-4\n-52,3,2\n0,0,-5\n0,6,-4\n0,6,2\n53,0,-4\n53,1,2\n";
    ingested read = ingest_text(centred, "hull: {lpp: 100}");
    assert_ok(read.status);
    expect_near(read.offsets.stations[0].x, -2, 0);
    expect_points(&read.offsets.stations[1], 0, 0, 6, 1, 6, 7);
    expect_near(read.particulars.draft, 5, 0);
    expect_contains(read.warnings, "offsets.aft_perpendicular");
    expect_contains(read.warnings, "offsets.baseline");
    read = ingest_text(centred, "hull: {lpp: 100, draft: 3}\noffsets: {aft_perpendicular: -49, baseline: -4}");
    expect_near(read.offsets.stations[0].x, -3, 0);
    expect_near(read.offsets.stations[1].z[0], -1, 0);
    cr_expect_str_empty(read.warnings);
}

Test(doubts, a_fin_keel_and_a_long_overhang_stay_where_they_are)
{
    ingested read =
        ingest_text("x,y,z\n-9,0,0.5\n-9,1,2\n5,0,-2\n5,0.2,0\n5,2,2\n10,0,0\n10,0.2,2\n", "hull: {lpp: 10, draft: 1}");
    assert_ok(read.status);
    expect_near(read.offsets.stations[0].x, -9, 0);
    expect_near(read.offsets.stations[1].z[0], -2, 0);
}

Test(doubts, columns_and_heights_are_told_by_the_shape)
{
    static const char *const edits[] = {"awk -F, 'NR>1 {print $3, $1, $2}'", "awk -F, 'NR>1 {print $1, $2, -$3}'",
                                        "awk -F, 'NR>1 {print NR, $1, -$2, $3}'",
                                        "awk 'NR>1 {print NR * 37 % 85, $0}' | sort -n | cut -d' ' -f2"};
    ingested plain = ingest_text(points(), COASTER);
    for (int i = 0; i < BT_LENGTH(edits); i++) {
        cr_assert_eq(shell("cat '%s' | %s > saved", sample("points-plain.csv"), edits[i]).status, 0);
        ingested read = ingest_file(scratch("saved"), COASTER);
        if (i == 1)
            expect_contains(read.warnings, "offsets.z_axis");
        expect_same_offsets(edits[i], &read.offsets, &plain.offsets, 1e-9);
    }
}

Test(doubts, limits_refuse_what_is_far_too_large)
{
    cr_assert_eq(shell("truncate -s 65M large; head -c 1M /dev/zero | gzip > part; "
                       "for i in $(seq 70); do cat part; done > packed; yes 0,0,0 | head -n 1300000 > long")
                     .status,
                 0);
    expect_refusal(ingest_file(scratch("large"), ""), "large", "limit of 64 MB");
    expect_refusal(ingest_file(scratch("packed"), ""), "unpacks", "limit of 64 MB");
    expect_refusal(ingest_file(scratch("long"), ""), "long", "limit");
    expect_refusal(ingest_text("2\n0\n2000000000\n0 0 1\n", ""), "line 3", "count of points");
}

Test(doubts, check_says_what_it_understood)
{
    outcome run = batten("check '%s'", sample("table-plain.csv"));
    cr_expect_eq(run.status, 0);
    expect_contains(run.out, "a row for each station");
    expect_contains(run.out, "Units: metres, assumed");
    expect_contains(run.out, "Stations: 14, with 84 points");
    expect_contains(run.err, "no draft is given");
    cr_expect_str_empty(batten("check '%s' --quiet", sample("table-plain.csv")).out);
    expect_contains(batten("check '%s'", example("container-ship.yaml")).out, "form parameters");
    expect_contains(batten("check '%s'", example("series.yaml")).out, "A series of");
    run = batten("check '%s'", write_scratch("none.yaml", "hull: {lpp: 10}\n"));
    cr_expect_eq(run.status, 2);
    expect_contains(run.err, "no hull");
}
