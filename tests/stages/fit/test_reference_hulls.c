/* Real ships against the figures in their reference.json. */
#include "tests/support/support.h"

#include <glob.h>
#include <jansson.h>

static void check_hull(const char *folder)
{
    json_t *reference = json_load_file(text("%s/reference.json", folder), 0, NULL), *range;
    double lpp = json_number_value(json_object_get(reference, "lpp"));
    outcome result =
        batten("run '%s/points.csv' -o out --set hull.lpp=%.10g --set hull.draft=%.10g --set export.formats=[stl]",
               folder, lpp, json_number_value(json_object_get(reference, "draft")));
    cr_assert_eq(result.status, 0, "%s: %s", folder, result.err);
    cr_expect(summary_number("out", "fit.max_deviation") <= 1e-5 * lpp, "%s", folder);
    const char *name;
    json_object_foreach(json_object_get(reference, "expect"), name, range)
    {
        double found = summary_number("out", text("hydrostatics.%s", name));
        cr_expect(found >= json_number_value(json_array_get(range, 0)) &&
                      found <= json_number_value(json_array_get(range, 1)),
                  "%s: %s is %.7g", folder, name, found);
    }
    json_decref(reference);
}

Test(reference_hulls, meet_their_figures)
{
    glob_t found;
    cr_assert_eq(glob(reference_hull("*/points.csv"), 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        check_hull(text("%.*s", (int)(strrchr(found.gl_pathv[i], '/') - found.gl_pathv[i]), found.gl_pathv[i]));
    globfree(&found);
}
