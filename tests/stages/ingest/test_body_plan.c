#include "stages/ingest/body_plan.h"
#include "tests/support/support.h"

static bt_status read_text(const char *content, bt_offsets *offsets, bt_particulars *found)
{
    return bt_read_body_plan("body.dat", content, strlen(content), &test_arena, offsets, found, &test_error);
}

Test(body_plan, takes_curves_in_any_order_and_finds_their_knuckles)
{
    bt_offsets offsets;
    bt_particulars found;
    assert_ok(read_text("\xEF\xBB\xBF# plan: body\r\n# name: 배\r\n# lpp: 9\r\n\r\n"
                        "# x: 9\r\n0 2\r\n1 3\r\n\r\n"
                        "# x: 0\r\n0 0\r\n2 0.5\r\n2 0.5\r\n2 0.5 # the chine\r\n2 3\r\n\r\n"
                        "# x: 9\r\n0 0\r\n1 0.5 2\r\n0 1",
                        &offsets, &found));
    cr_expect(strcmp(found.name, "배") == 0 && found.lpp == 9 && isnan(found.draft));
    cr_assert(offsets.count == 2 && offsets.stations[0].x == 0);
    const bt_station *chined = &offsets.stations[0], *bulbed = &offsets.stations[1];
    int knuckles = 0, gaps = 0;
    for (int k = 0; k < chined->count; k++) {
        knuckles += chined->knuckle[k] == 1;
        if (chined->knuckle[k] == 1)
            expect_near(hypot(chined->y[k] - 2, chined->z[k] - 0.5), 0, 1e-12);
    }
    for (int k = 1; k < bulbed->count; k++)
        gaps += bulbed->y[k - 1] == 0 && bulbed->y[k] == 0 && bulbed->z[k - 1] == 1 && bulbed->z[k] == 2;
    cr_expect(knuckles == 1 && gaps == 1);
}

Test(body_plan, names_the_place_of_a_fault)
{
    static const char *const cases[][2] = {
        {"# x: 1\n0 0\n1 two\n", "line 9: \"two\""},
        {"# x: 1\n0 0\n1 nan\n", "line 9: \"nan\""},
        {"# x: 1\n0 0\n1 1 0\n", "line 9: the weight is 0"},
        {"# x: 1\n0 0\n1 1 1 1\n", "line 9: a control point has 4"},
        {"# x: 1\n0 0\n", "line 8: the curve has one"},
        {"0 0\n1 1\n", "line 7: the station has no position"},
        {"# x: 1\n0 0\n1 1\n# x: 2\n", "line 10: the curve has a second x"},
        {"# x: 1\n# knots: 0 0 1\n0 0\n1 1\n", "line 8: 3 knots"},
        {"# x: 1\n# knots: 0 0 2 1 1\n0 0\n1 1\n2 2\n", "line 8: with 3 control points"},
        {"# x: 1\n0 0\n-1 1\n", "x = 1 crosses the centre plane"},
        {"# x: 1\n1 1\n0 0\n", "x = 1 runs downward"},
        {"# x: 0\n0 0\n2 1\n\n# x: 1\n0 0\n1 1\n", "x = 0 has two curves"},
        {"", "fewer than two stations"},
    };
    bt_offsets offsets;
    bt_particulars found;
    for (int i = 0; i < BT_LENGTH(cases); i++) {
        cr_expect(read_text(text("# plan: body\n\n# x: 0\n0 0\n1 1\n\n%s", cases[i][0]), &offsets, &found) ==
                  BT_BAD_INPUT);
        expect_contains(test_error.message, cases[i][1]);
    }
    cr_expect(read_text("# plan: sheer\n\n0 0\n1 1\n", &offsets, &found) == BT_BAD_INPUT);
    expect_contains(test_error.message, "Give body.dat");
}
