#include "tests/support/blends.h"
#include "tests/support/shapes.h"
#include "tests/support/support.h"

#include <stdlib.h>

static double largest_that_fits(blended attempt)
{
    const char *const words = "The largest radius that fits is ";
    cr_assert_eq(attempt.status, BT_NOT_REACHED, "%s", test_error.message);
    cr_assert(strstr(test_error.message, " at x = ") && strstr(test_error.message, words), "%s", test_error.message);
    return strtod(strstr(test_error.message, words) + strlen(words), NULL);
}

Test(blend, too_large_a_radius_is_refused_with_the_largest_that_fits)
{
    expect_near(largest_that_fits(try_blend(box_hull(20, 8, 2.345), "blends: [{edge: chine-1, radius: 3}]")), 2.34,
                1e-9);
    expect_contains(test_error.message, "blends.0: a radius of 3 m does not fit the edge chine-1");
    expect_contains(test_error.message, "the ball runs over the edge deck");
    expect_near(largest_that_fits(try_blend(box_hull(20, 2.47, 9), "blends: [{edge: chine-1, radius: 1e300}]")), 1.23,
                1e-9);
    expect_near(largest_that_fits(try_blend(cylinder_hull(10, 1.005), "blends: [{edge: transom, radius: 2}]")), 1,
                0.011);
}

Test(blend, two_blends_do_not_overlap)
{
    blended b = try_blend(box_hull(20, 8, 3.005), "blends: [{edge: deck, radius: 1.5}, {edge: chine-1, radius: 2}]");
    expect_near(largest_that_fits(b), 1, 1e-9);
    expect_contains(test_error.message, "blends.0:");
}

/* The corner of the hold is 0.3 inside both plates, so the bilge reaches it at a radius of 0.3 / (1 - sqrt(1/2)). */
Test(blend, does_not_cut_through_the_other_side_of_a_plate)
{
    const double hold[][2] = {{4, 0}, {4, 5}, {3.7, 5}, {3.7, 0.3}};
    double largest =
        largest_that_fits(try_blend(ruled_hull(20, 4, hold, NULL), "blends: [{edge: chine-1, radius: 2, run_out: 9}]"));
    expect_contains(test_error.message, "cuts through");
    expect_near(largest, 0.3 / (1 - M_SQRT1_2), 0.01);
}

Test(blend, bad_options_name_their_key)
{
    static const char *const cases[][2] = {
        {"blends: [{edge: chine-2, radius: 1}]",
         "blends.0.edge: the hull has no edge chine-2. Choose one of transom, chine-1"},
        {"blends: [{edge: deck, radius: -1}]", "blends.0.radius is -1 m. Give at least 0.0002"},
        {"blends: [{edge: deck, radius: [1, 2]}]", "blends.0.radius is not a number"},
        {"blends: [{edge: deck, radius: []}]", "blends.0.radius is not a number"},
        {"blends: [{edge: deck, radius: [[5, 1], [2, 1]]}]", "has x = 2 after 5"},
        {"blends: [{edge: deck, radius: 1, between: [9, 3]}]", "blends.0.between is not a range"},
        {"blends: [{edge: deck, radius: 1, between: [30, 40]}]", "no corner to round in that range"},
        {"blends: [{edge: deck, radius: 1, tolerance: 1e-15}]", "blends.0.tolerance"},
        {"blends: [{edge: deck, radius: 1, tolerance: 0.005}]", "blends.0.tolerance"},
        {"blends: [{edge: deck, radius: 1}, {edge: deck, radius: 1}]", "blends.1: the edge deck has no corner"},
        {"appendages: [{name: a, root: [5, 0], tip: [5, 0, -1], chord: 1}]", "appendages.0.root needs three numbers"},
        {"appendages: [{name: a, root: [5, 0, 0], tip: [5, 0, -1], chord: 1, diameter: 1}]", "diameter means nothing"},
        {"appendages: [{name: a, root: [5, 0, 0], tip: [4, 0, 0], chord: 1}]", "it has no span"},
        {"appendages: [{name: a, root: [5, 0, -8], tip: [5, 0, -9], chord: 1}]", "does not cross the hull's surface"},
        {"appendages: [{name: a, root: [5, 0, 3], tip: [5, 0, 1], chord: 0.5}]", "does not cross the hull's surface"},
        {"appendages: [{name: deck, root: [5, 0, 0], tip: [5, 0, -1], chord: 1}]", "deck is taken"},
    };
    for (int k = 0; k < BT_LENGTH(cases); k++) {
        cr_expect_eq(try_blend(box_hull(20, 8, 5), "%s", cases[k][0]).status, BT_BAD_INPUT, "%s", cases[k][0]);
        expect_contains(test_error.message, cases[k][1]);
    }
}

Test(blend, appendage_that_meets_its_image_or_another_is_refused)
{
    static const char *const cases[] = {
        "[{name: a, shape: cylinder, root: [9, 0.2, 0], tip: [9, 0.2, -2], diameter: 1}]",
        "[{name: a, shape: cylinder, root: [9, 2, 0], tip: [9, 0.1, -3], diameter: 1}]",
        ("[{name: a, shape: cylinder, root: [9, 0, 0], tip: [9, 0, -4], diameter: 1},"
         " {name: b, shape: cylinder, root: [12, 0, 0], tip: [8.9, 0, -2], diameter: 1.2}]"),
    };
    for (int k = 0; k < BT_LENGTH(cases); k++) {
        cr_expect_neq(try_blend(box_hull(20, 8, 5), "appendages: %s", cases[k]).status, BT_OK, "%s", cases[k]);
        expect_contains(test_error.message, "appendages.");
    }
}

/* Radii from a micron to ten kilometres, on a twisted V hull, a box with a foil, and a Wigley hull. */
Test(blend, seeded_sweep_gives_only_verified_blends_and_clear_refusals)
{
    const double aft[][2] = {{0, 0}, {3, 0.5}, {3.2, 3}}, fore[][2] = {{0, 0}, {1.5, 1.5}, {2.2, 3}};
    const char *const fin = "appendages: [{name: fin, root: [12, 0, 0], tip: [11, 0, -3], chord: 2}]\n";
    const struct {
        bt_hull hull;
        const char *before, *edge;
    } cases[] = {{ruled_hull(30, 3, aft, fore), "", "chine-1"},
                 {ruled_hull(30, 3, aft, fore), "", "keel"},
                 {box_hull(20, 8, 5), "", "chine-1"},
                 {box_hull(20, 8, 5), fin, "fin"},
                 {wigley_hull(60, 6, 3.75), "", "deck"}};
    unsigned short seed[3] = {19, 9, 4};
    int made = 0, too_small = 0, too_large = 0;
    double largest[BT_LENGTH(cases)] = {0};
    for (int k = 0; k < 200; k++) {
        int c = k % BT_LENGTH(cases);
        double radius = pow(10, k < 150 ? 4.5 * erand48(seed) - 4 : 10 * erand48(seed) - 6);
        bt_mark mark = bt_arena_mark(&test_arena);
        const char *const yaml = "%sblends: [{edge: %s, radius: %.17g}]";
        blended b = try_blend(cases[c].hull, yaml, cases[c].before, cases[c].edge, radius);
        if (b.status == BT_OK) {
            made++;
            cr_expect((verified(b).result.blends[0].volume_change > 0) == (*cases[c].before != 0), "%d: %g", c, radius);
        } else if (b.status == BT_BAD_INPUT) {
            too_small++;
            cr_expect(radius < 1e-5 * 60 && strstr(test_error.message, "Give at least"), "%s", test_error.message);
        } else {
            too_large++;
            double fits = largest_that_fits(b);
            cr_expect(fits < radius && fits > 0.5, "%s", test_error.message);
            if (fits != largest[c])
                blend(cases[c].hull, yaml, cases[c].before, cases[c].edge, largest[c] = fits);
        }
        bt_arena_rewind(&test_arena, mark);
    }
    cr_expect(made > 100 && too_small > 10 && too_large > 10, "%d %d %d", made, too_small, too_large);
}
